/* Finds a scheme: in a file, on standard input or in the catalogue. */
#include <evoscheme/read.h>

#include "base/bounds.h"
#include "base/error.h"
#include "base/file.h"
#include "base/host.h"
#include "formats/catalogue.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

evs_status evs_scheme_load(const char *file_or_name, evs_scheme **scheme, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(scheme, error);
    if (!file_or_name)
        return REFUSE(error, "a file or the name of a scheme is needed");
    const bool piped = strcmp(file_or_name, "-") == 0;
    struct stat facts;
    if (!piped && stat(file_or_name, &facts) != 0 && errno == ENOENT)
        return catalogue_load(file_or_name, scheme, error);
    /* A folder of results named after a scheme must not hide it. */
    if (!piped && stat(file_or_name, &facts) == 0 && S_ISDIR(facts.st_mode) &&
        catalogue_load(file_or_name, scheme, NULL) == EVS_OK)
        return EVS_OK;
    text contents = {0};
    TRY(file_read(file_or_name, MAX_SCHEME_BYTES, &contents, error));
    const evs_status status = evs_scheme_parse(contents.data, contents.length,
                                               piped ? "standard input" : file_or_name, scheme, error);
    text_free(&contents);
    return status;
}
