/* From the arrays of a file to a tableau. */
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/estimators.h"
#include "families/runge_kutta/storage/storage.h"

#include <math.h>

/* Weights that sum to about 1/2 may be those of a method for second-order equations. */
recognition tableau_recognise(const draft *d) {
    if (d->form)
        return storage_recognise(d);
    const numbers *b = draft_list(d, "b"), *bhat = draft_list(d, "bhat");
    if (!draft_find(d, "A")->row_count && !b->count)
        return NOT_RECOGNISED;
    const bool halves = fabs(numbers_sum(b->at, b->count) - 0.5) < 0.25 ||
                        fabs(numbers_sum(bhat->at, bhat->count) - 0.5) < 0.25;
    /* One row as long as b is the 2N form's A. So is [0 -1], sooner than a row with a negative diagonal. */
    const numbers *row = draft_list(d, "A");
    const bool is_list = draft_find(d, "A")->row_count == 1 && row->count == b->count && row->count > 1 &&
                         number_is_zero(row->at) && (row->count > 2 || mpq_sgn(row->at[1].value) < 0);
    return halves || is_list ? LIKELY : CERTAIN;
}

/* The first node, if it is 0, may be left out, and so may all. */
static evs_status place_nodes(const draft *d, evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    const numbers *given = draft_list(d, "c");
    const size_t skipped = given->count && given->count + 1 == stages && !number_is_zero(given->at) &&
                           numbers_sum(tableau_entry(tableau, 0, 0), stages) == 0;
    if (given->count && !skipped)
        TRY(draft_check_lengths(d, "c", "b"));
    if (!numbers_resize(&tableau->array[RK_C], 0) || !numbers_resize(&tableau->array[RK_C], stages))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < given->count; i++)
        number_set(&tableau->array[RK_C].at[i + skipped], &given->at[i]);
    if (given->count)
        return EVS_OK;
    for (size_t i = 0; i < stages; i++) {
        tableau_row_sum(tableau, i, tableau->array[RK_C].at[i].value);
        if (!isfinite(number_to_double(&tableau->array[RK_C].at[i])))
            return REFUSE_AT(d->from, 0, "the sum of row %zu of A is too large", i + 1);
    }
    tableau_fill_nodes(tableau);
    return EVS_OK;
}

evs_status tableau_validate(const draft *d, evs_scheme *tableau) {
    if (d->form) {
        TRY(storage_validate(d, tableau));
        return dense_validate(d, tableau);
    }
    const draft_array *a = draft_find(d, "A");
    if (!tableau_stages(tableau))
        return REFUSE_AT(d->from, a->row_count ? a->rows[a->row_count - 1].line : 0,
                         "the weights b are missing");
    if (tableau_stages(tableau) > MAX_CHECK_STAGES)
        return REFUSE_ARRAY(d, "b", "the limit is %d stages", MAX_CHECK_STAGES);
    TRY(draft_place_stages(d, &tableau->array[RK_A]));
    TRY(place_nodes(d, tableau));
    TRY(tableau_place_estimators(d, tableau));
    return dense_validate(d, tableau);
}
