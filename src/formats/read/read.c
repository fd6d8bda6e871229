/* Recognises the form of a scheme, and hands it to that reader. */
#include <evoscheme/read.h>

#include "base/bounds.h"
#include "base/host.h"
#include "base/settings.h"
#include "formats/read/ascii.h"
#include "formats/read/cells.h"
#include "formats/read/decode.h"
#include "formats/read/forms.h"
#include "formats/read/headed.h"
#include "formats/read/inventory.h"
#include "formats/read/json_scheme.h"
#include "formats/read/markup.h"

static bool is_wrapping(const char *line) {
    return starts_with(line, "```") || starts_with(line, "//") || *line == '#';
}

/* JSON often arrives in a Markdown fence, or under a comment. */
static void blank_wrapping(char *plain, tally *account) {
    size_t line = 1;
    for (char *at = plain; *at; at += *at == '\n', line++) {
        const size_t length = strcspn(at, "\n");
        if (is_wrapping(at + strspn(at, " \t"))) {
            tally_set_aside(account, line, at, length);
            memset(at, ' ', length);
        }
        at += length;
    }
}

static bool is_json(const char *plain) {
    const char *at = plain;
    while (is_wrapping(at += strspn(at, " \t\n")))
        at += strcspn(at, "\n");
    if (*at == '[')
        at += 1 + strspn(at + 1, " \t\n");
    return *at == '{' && !is_one_of(at[1 + strspn(at + 1, " \t\n")], "\\{0123456789");
}

static evs_status read_text(const source *from, const char *plain, const char *kind, tally *account,
                            evs_scheme **scheme) {
    text bare = {0};
    reading d = reading_start(from);
    d.tally = account;
    d.kind = kind;
    const char *stage = strstr(plain, "#stage");
    const bool rk_opt = stage && starts_with(stage + 6 + strspn(stage + 6, " \t"), "order");
    evs_status status = markup_strip(from, plain, &bare, account);
    if (status == EVS_OK)
        status = cells_settle_commas(from, bare.data);
    if (status == EVS_OK) {
        tally_open(account, bare.data);
        if (!rk_opt)
            status = labelled_read(bare.data, &d, scheme);
    }
    if (status == EVS_OK && !*scheme) {
        status =
            listing_recognised(bare.data) ? listing_read(bare.data, &d) : rows_read(bare.data, rk_opt, &d);
    }
    if (status == EVS_OK && !*scheme)
        status = reading_finish(&d, scheme);
    reading_free(&d);
    text_free(&bare);
    return status;
}

/* What looks like headings may be remarks, so a text whose parts are refused is still read as a whole. */
static evs_status read_whole_or_parts(const source *from, const char *plain, const char *kind, tally *account,
                                      evs_scheme **scheme) {
    const evs_status parts = headed_read(from, plain, kind, scheme);
    if (*scheme || parts == EVS_SYSTEM_ERROR)
        return parts;
    evs_error unheard;
    source whole = *from;
    whole.error = parts == EVS_OK ? from->error : &unheard;
    const evs_status status = read_text(&whole, plain, kind, account, scheme);
    return status == EVS_OK || parts == EVS_OK ? status : parts;
}

static evs_status check_kind(const char *kind, evs_error *error) {
    if (!kind || inventory_state_kind(&(inventory){0}, kind, strlen(kind)))
        return EVS_OK;
    text kinds = {0};
    family_list_kinds(&kinds);
    error_format(error, "the kind must be %s, not '%.40s'", text_string(&kinds), kind);
    text_free(&kinds);
    return EVS_BAD_INPUT;
}

evs_status evs_scheme_parse(const void *bytes, size_t length, const char *name, evs_scheme **scheme,
                            evs_error *error) {
    return evs_scheme_parse_with(bytes, length, name, NULL, scheme, error);
}

evs_status evs_scheme_parse_with(const void *bytes, size_t length, const char *name,
                                 const evs_read_settings *given, evs_scheme **scheme, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(scheme, error);
    evs_read_settings settings = EVS_READ_SETTINGS_DEFAULTS;
    TRY(settings_read(&settings, given, error));
    TRY(check_kind(settings.kind, error));
    evs_error unheard;
    const source from = source_named(name, error ? error : &unheard);
    if (settings.select)
        return REFUSE_AT(&from, 0, "there is no scheme named '%.60s' here", settings.select);
    if (!bytes && length)
        return REFUSE_AT(&from, 0, "the bytes to read are NULL");
    if (length > MAX_SCHEME_BYTES)
        return REFUSE_AT(&from, 0, "the limit for a scheme is 16 MiB");
    text plain = {0};
    tally account = {0};
    evs_status status = source_decode(&from, bytes ? bytes : "", length, &plain);
    if (status == EVS_OK && is_json(plain.data)) {
        blank_wrapping(plain.data, &account);
        status = read_json_text(&from, plain.data, settings.kind, &account, scheme);
    } else if (status == EVS_OK) {
        status = read_whole_or_parts(&from, plain.data, settings.kind, &account, scheme);
    }
    if (status == EVS_OK && !tally_report(&account, &(*scheme)->passed_over)) {
        evs_scheme_free(*scheme);
        *scheme = NULL;
        status = OUT_OF_MEMORY(error);
    }
    tally_free(&account);
    text_free(&plain);
    return status;
}
