/* Finds a scheme: in a file, on standard input or in the catalogue. */
#include <evoscheme/read.h>

#include "base/bounds.h"
#include "base/error.h"
#include "base/file.h"
#include "base/host.h"
#include "base/settings.h"
#include "formats/catalogue.h"
#include "formats/read/inventory.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* A scheme of the catalogue leaves nothing to settle, so the settings can only agree with it. */
static evs_status check_listed(const evs_read_settings *settings, evs_scheme **scheme, evs_error *error) {
    const evs_scheme *s = *scheme;
    inventory stated = {0};
    evs_status status = EVS_OK;
    if (settings->select)
        status = REFUSE(error, "%s is one scheme of the catalogue, so there is nothing to select", s->name);
    else if (settings->kind &&
             (!inventory_state_kind(&stated, settings->kind, strlen(settings->kind)) ||
              stated.family != s->family || (stated.form && (!s->form || strcmp(stated.form, s->form) != 0))))
        status = REFUSE(error, "%s is of kind %s, not '%.40s'", s->name, s->family->kind, settings->kind);
    if (status != EVS_OK) {
        evs_scheme_free(*scheme);
        *scheme = NULL;
    }
    return status;
}

evs_status evs_scheme_load(const char *file_or_name, evs_scheme **scheme, evs_error *error) {
    return evs_scheme_load_with(file_or_name, NULL, scheme, error);
}

evs_status evs_scheme_load_with(const char *file_or_name, const evs_read_settings *given, evs_scheme **scheme,
                                evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(scheme, error);
    evs_read_settings settings = EVS_READ_SETTINGS_DEFAULTS;
    TRY(settings_read(&settings, given, error));
    if (!file_or_name)
        return REFUSE(error, "a file or the name of a scheme is needed");
    const bool piped = strcmp(file_or_name, "-") == 0;
    struct stat facts;
    if (!piped && stat(file_or_name, &facts) != 0 && errno == ENOENT) {
        TRY(catalogue_load(file_or_name, scheme, error));
        return check_listed(&settings, scheme, error);
    }
    /* A folder of results named after a scheme must not hide it. */
    if (!piped && stat(file_or_name, &facts) == 0 && S_ISDIR(facts.st_mode) &&
        catalogue_load(file_or_name, scheme, NULL) == EVS_OK)
        return check_listed(&settings, scheme, error);
    text contents = {0};
    TRY(file_read(file_or_name, MAX_SCHEME_BYTES, &contents, error));
    const evs_status status = evs_scheme_parse_with(
        contents.data, contents.length, piped ? "standard input" : file_or_name, &settings, scheme, error);
    text_free(&contents);
    return status;
}
