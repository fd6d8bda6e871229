#include <evoscheme/read.h>

#include "base/bounds.h"
#include "io/file.h"
#include "io/read/json_scheme.h"

#include <string.h>

evs_status evs_scheme_parse(const void *bytes, size_t length, const char *name, evs_scheme **scheme,
                            evs_error *error) {
    *scheme = NULL;
    const source from = source_named(name, error);
    if (length > MAX_SCHEME_BYTES)
        return REFUSE_AT(&from, 0, "the limit for a scheme is 16 MiB");
    text plain = {0};
    evs_status status = source_decode(&from, bytes, length, &plain);
    if (status == EVS_OK)
        status = read_json_text(&from, plain.data, scheme);
    text_free(&plain);
    return status;
}

evs_status evs_scheme_load(const char *file_or_name, evs_scheme **scheme, evs_error *error) {
    *scheme = NULL;
    if (!file_or_name)
        return REFUSE(error, "a file or the name of a scheme is needed");
    const bool piped = strcmp(file_or_name, "-") == 0;
    text contents = {0};
    TRY(file_read(file_or_name, MAX_SCHEME_BYTES, &contents, error));
    const evs_status status = evs_scheme_parse(contents.data, contents.length,
                                               piped ? "standard input" : file_or_name, scheme, error);
    text_free(&contents);
    return status;
}
