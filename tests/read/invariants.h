/* What must hold for any bytes at all. The mutation test and the fuzzer share this. */
#ifndef READ_INVARIANTS_H
#define READ_INVARIANTS_H

#include "families/stencil/stencil.h"
#include "formats/read/json_scheme.h"
#include "formats/read/samples.h"

#include <evoscheme/read.h>
#include <evoscheme/spectrum.h>
#include <string.h>

static inline bool same_scheme(const evs_scheme *a, const evs_scheme *b) {
    bool same = a->family == b->family;
    for (size_t i = 0; same && i < a->family->array_count; i++) {
        same = a->array[i].count == b->array[i].count;
        for (size_t k = 0; same && k < a->array[i].count; k++)
            same = number_to_double(&a->array[i].at[k]) == number_to_double(&b->array[i].at[k]);
    }
    return same;
}

static inline bool is_named_refusal(evs_status status, const evs_error *error) {
    return status == EVS_BAD_INPUT && strncmp(error->message, "in:", 3) == 0;
}

/* Either the bytes are refused by name, or they give a scheme that survives being written and read again. */
static inline bool readers_behave(const void *bytes, size_t length) {
    static const char *const endings[] = {".c", ".rs", ".f90", ".f", ".py", ".jl", ".m", ".wl", ".R", ".js"};
    /* The length picks a language to be read as, beside the one that the text suggests. */
    char name[16];
    snprintf(name, sizeof name, "in:%s", endings[length % (sizeof endings / sizeof *endings)]);
    evs_error refusal = {{0}};
    evs_scheme *in_language = NULL;
    const evs_status outcome = evs_scheme_parse(bytes, length, name, &in_language, &refusal);
    const bool behaves = in_language ? outcome == EVS_OK : is_named_refusal(outcome, &refusal);
    evs_scheme_free(in_language);
    if (!behaves)
        return false;

    evs_error error = {{0}};
    evs_scheme *scheme = NULL;
    evs_status status = evs_scheme_parse(bytes, length, "in", &scheme, &error);
    bool sound = !scheme && is_named_refusal(status, &error);
    if (status == EVS_OK && scheme) {
        scheme_normalise(scheme); /* as all that writes a scheme does */
        json_t *written = json_from_scheme(scheme, true);
        json_object_set_new(written, "kind", json_string(scheme->family->kind));
        if (scheme->family == &stencil_family)
            json_object_set_new(written, "derivative", json_count(stencil_derivative(scheme)));
        evs_scheme *again = NULL;
        status = read_json_scheme(written, "in", &again, &error);
        /* Exact sums of very large and very small entries may outgrow the limit on digits. */
        sound = status == EVS_OK ? same_scheme(scheme, again)
                                 : strstr(error.message, "digits") || strstr(error.message, "e-");
        evs_scheme_free(again);
        json_decref(written);
    }
    evs_scheme_free(scheme);
    samples table;
    status = samples_parse(bytes, length, "in", &table, &error);
    sound &= status == EVS_OK ? table.count > 1 && table.step > 0 : is_named_refusal(status, &error);
    samples_free(&table);
    evs_spectrum *spectrum = NULL;
    status = evs_spectrum_parse(bytes, length, "in", &spectrum, &error);
    sound &=
        status == EVS_OK ? spectrum != NULL : status == EVS_BAD_INPUT && strncmp(error.message, "in", 2) == 0;
    evs_spectrum_free(spectrum);
    return sound;
}

#endif
