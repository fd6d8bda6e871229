/* Finds a spectrum: a list of eigenvalues, a scheme in space, or one that is built in. */
#include "base/file.h"
#include "base/host.h"
#include "formats/catalogue.h"
#include "formats/read/decode.h"
#include "formats/spectrum/built_in.h"
#include "formats/spectrum/list.h"
#include "scheme/family.h"
#include "scheme/spectrum/spectrum.h"

#include <evoscheme/read.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A million lines of NumPy's savetxt take 53 MB. */
enum { MAX_SPECTRUM_BYTES = 128 * 1024 * 1024 };

/* Two columns may be offsets and weights. They are taken for those only if they make a consistent scheme,
 * which eigenvalues do not by chance. */
static bool is_consistent(const evs_scheme *scheme) {
    analysis found = {0};
    const bool consistent = scheme->family->spectrum && !scheme->kind_is_assumed &&
                            analysis_run(&found, scheme, NULL, NULL) == EVS_OK && found.main.order > 0;
    analysis_free(&found);
    return consistent;
}

evs_status evs_spectrum_parse(const void *bytes, size_t length, const char *name, evs_spectrum **spectrum,
                              evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(spectrum, error);
    if (!bytes && length)
        return REFUSE(error, "the text of a spectrum is NULL");
    const source from = source_named(name ? name : "the spectrum", error);
    text plain = {0};
    eigenvalue_list list = {0};
    evs_status status = length ? source_decode(&from, bytes, length, &plain) : EVS_OK;
    if (status == EVS_OK)
        status = eigenvalue_list_read(&from, text_string(&plain), &list);
    text_free(&plain);
    evs_scheme *scheme = NULL;
    if (length && length <= MAX_SCHEME_BYTES && list.found.count <= 4 * (size_t)MAX_OFFSETS)
        evs_scheme_parse(bytes, length, from.name, &scheme, NULL);
    if (scheme && (!list.found.count || is_consistent(scheme))) {
        status = evs_spectrum_of_scheme(scheme, spectrum, error);
    } else if (status == EVS_OK) {
        status = spectrum_new(&from, list.found, list.lines, spectrum);
        list.found.points = NULL;
    }
    evs_scheme_free(scheme);
    free(list.found.points);
    free(list.lines);
    return status;
}

static evs_status load_named(const char *name, evs_spectrum **spectrum, evs_error *error) {
    eigenvalues given = {0};
    if (!built_in_curve(name, &given.curve))
        return OUT_OF_MEMORY(error);
    const source from = source_named(name, error);
    if (given.curve.at)
        return spectrum_new(&from, given, NULL, spectrum);
    evs_scheme *scheme = NULL;
    evs_error cause;
    evs_status status = catalogue_load(name, &scheme, &cause);
    status = status == EVS_OK
                 ? evs_spectrum_of_scheme(scheme, spectrum, error)
                 : FAIL(error, status, "%s (the built-in spectra are " BUILT_IN_SPECTRA ")", cause.message);
    evs_scheme_free(scheme);
    return status;
}

evs_status evs_spectrum_load(const char *file_or_name, evs_spectrum **spectrum, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(spectrum, error);
    if (!file_or_name)
        return REFUSE(error, "a file or the name of a spectrum is needed");
    const bool piped = strcmp(file_or_name, "-") == 0;
    struct stat facts;
    if (!piped && (stat(file_or_name, &facts) != 0 || S_ISDIR(facts.st_mode)))
        return load_named(file_or_name, spectrum, error);
    text contents = {0};
    TRY(file_read(file_or_name, MAX_SPECTRUM_BYTES, &contents, error));
    const evs_status status = evs_spectrum_parse(contents.data, contents.length,
                                                 piped ? "standard input" : file_or_name, spectrum, error);
    text_free(&contents);
    return status;
}
