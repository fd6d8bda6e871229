/* A pair as two tableaux. */
#include "families/runge_kutta/imex/imex.h"

#include <string.h>

size_t imex_size(const evs_scheme *pair) {
    return imex_part(pair, IMEX_EXPLICIT, RK_B)->count;
}

evs_scheme *imex_half(const evs_scheme *pair, imex_group half) {
    evs_scheme *tableau = scheme_new(&tableau_family);
    completed whole = tableau;
    for (size_t part = 0; whole && part < IMEX_PARTS; part++)
        whole = numbers_copy(&tableau->array[part], imex_part(pair, half, part));
    if (whole)
        return tableau;
    evs_scheme_free(tableau);
    return NULL;
}

const char *imex_normalise(evs_scheme *pair) {
    const char *remark = NULL;
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        evs_scheme *view = scheme_new(&tableau_family);
        pair->passed_over.failed |= !view;
        for (size_t part = 0; part < IMEX_PARTS; part++) {
            const numbers *shared = &pair->array[imex_index(IMEX_PLAIN, part)];
            numbers *own = &pair->array[imex_index(half, part)];
            for (size_t i = 0; i < shared->count; i++)
                number_set(&own->at[i], &shared->at[i]);
        }
        if (!view)
            continue;
        /* The view borrows the half's arrays, which change in place. */
        memcpy(view->array, &pair->array[imex_index(half, 0)], IMEX_PARTS * sizeof *view->array);
        const char *said = tableau_undo_differences(view);
        remark = said ? said : remark;
        memset(view->array, 0, IMEX_PARTS * sizeof *view->array);
        evs_scheme_free(view);
    }
    for (size_t part = 0; part < IMEX_PARTS; part++)
        numbers_free(&pair->array[imex_index(IMEX_PLAIN, part)]);
    return remark;
}

void imex_print(text *out, const evs_scheme *pair) {
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        evs_scheme *tableau = imex_half(pair, half);
        out->failed |= !tableau;
        text_printf(out, "%s  %s\n", half ? "\n" : "", imex_half_name(half));
        if (tableau)
            tableau_print(out, tableau);
        evs_scheme_free(tableau);
    }
}
