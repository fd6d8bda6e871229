/* Recognises the form of a scheme, and hands it to that reader. */
#include <evoscheme/read.h>

#include "base/bounds.h"
#include "base/host.h"
#include "base/settings.h"
#include "formats/read/ascii.h"
#include "formats/read/decode.h"
#include "formats/read/headed.h"
#include "formats/read/inventory.h"
#include "formats/read/json_scheme.h"
#include "formats/read/texts.h"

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

/* What looks like headings may be remarks, so a text whose parts are refused is still read as a whole. */
static evs_status read_whole_or_parts(const source *from, const char *plain,
                                      const evs_read_settings *settings, evs_scheme **scheme) {
    const dialect d = dialect_recognise(from->name, plain);
    const bool may_have_parts = (d.language == PLAIN || d.language == MATLAB) && !settings->select;
    const evs_status parts = may_have_parts ? headed_read(from, plain, settings->kind, scheme) : EVS_OK;
    if (*scheme || parts == EVS_SYSTEM_ERROR)
        return parts;
    evs_error unheard;
    source whole = *from;
    whole.error = parts == EVS_OK ? from->error : &unheard;
    const evs_status status = text_read(&whole, plain, &d, settings, scheme, NULL);
    return status == EVS_OK || parts == EVS_OK ? status : parts;
}

/* JSON in some other program's layout is read as that program's source would be. */
static evs_status read_json(const source *from, char *plain, const evs_read_settings *settings,
                            evs_scheme **scheme) {
    tally account = {0};
    text whole = {0};
    text_add(&whole, plain);
    blank_wrapping(plain, &account);
    bool foreign = false;
    evs_status status = read_json_text(from, plain, settings->kind, &account, scheme, &foreign);
    if (status == EVS_OK && (whole.failed || !tally_report(&account, &(*scheme)->passed_over)))
        status = OUT_OF_MEMORY(from->error);
    if (status == EVS_OK && settings->select)
        status = REFUSE_AT(from, 0, NOTHING_TO_SELECT, settings->select);
    if (status != EVS_OK) {
        evs_scheme_free(*scheme);
        *scheme = NULL;
    }
    if (status == EVS_BAD_INPUT && foreign && !whole.failed) {
        const evs_error as_json = *from->error;
        const dialect d = dialect_of(SCRIPT);
        bool found = false;
        status = text_read(from, whole.data, &d, settings, scheme, &found);
        if (!found)
            *from->error = as_json;
    }
    text_free(&whole);
    tally_free(&account);
    return status;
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
    if (!bytes && length)
        return REFUSE_AT(&from, 0, "the bytes to read are NULL");
    if (length > MAX_SCHEME_BYTES)
        return REFUSE_AT(&from, 0, "the limit for a scheme is 16 MiB");
    text plain = {0};
    evs_status status = source_decode(&from, bytes ? bytes : "", length, &plain);
    if (status == EVS_OK)
        status = is_json(plain.data) ? read_json(&from, plain.data, &settings, scheme)
                                     : read_whole_or_parts(&from, plain.data, &settings, scheme);
    text_free(&plain);
    return status;
}
