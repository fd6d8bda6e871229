/* From the arrays of a file to a tableau. */
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/estimators.h"
#include "families/runge_kutta/storage/storage.h"

#include <math.h>

/* Wide enough for coefficients of four decimals. */
static const double NEAR = 2e-3;

recognition tableau_recognise(const draft *d) {
    if (d->form)
        return storage_recognise(d);
    return draft_find(d, "A")->row_count || draft_list(d, "b")->count ? CERTAIN : NOT_RECOGNISED;
}

static bool is_near(double value, double target) {
    return fabs(value - target) < NEAR;
}

/* The weights of the position sum to 1/2, but so may mistyped ones. The second sign is that the rows of A sum
 * to c^2/2, or that the weights of the velocity take those sums to 1/6, where a tableau's give 1/2. */
static bool is_nystrom(const evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    const bool position_first = is_near(numbers_sum(tableau->array[RK_B].at, stages), 0.5);
    if (!position_first &&
        !is_near(numbers_sum(tableau->array[RK_BHAT].at, tableau->array[RK_BHAT].count), 0.5))
        return false;
    const numbers *velocity = position_first ? &tableau->array[RK_BHAT] : &tableau->array[RK_B];
    bool half_squares = true;
    bool row_sums = true;
    double moment = 0;
    for (size_t i = 0; i < stages; i++) {
        const double sum = numbers_sum(tableau_entry(tableau, i, 0), stages);
        const double c = number_to_double(&tableau->array[RK_C].at[i]);
        half_squares &= is_near(sum, c * c / 2);
        row_sums &= is_near(sum, c);
        moment += velocity->count ? number_to_double(&velocity->at[i]) * sum : 0;
    }
    return (half_squares && !row_sums) ||
           (is_near(numbers_sum(velocity->at, velocity->count), 1) && is_near(moment, 1.0 / 6));
}

/* The rows may be square or triangular, with or without the diagonal and an empty first row. */
static evs_status place_rows(const draft *d, evs_scheme *tableau) {
    const draft_array *given = draft_find(d, "A");
    const numbers *first = draft_list(d, "A");
    const size_t stages = tableau_stages(tableau);
    /* If the rows given start with the empty one, it is some other row that is missing. */
    const size_t skipped = given->row_count + 1 == stages && (!given->row_count || !numbers_all_zero(first));
    if (given->row_count + skipped != stages)
        return REFUSE_ARRAY(d, "b", "b has %zu entries, but A has %zu rows", stages, given->row_count);
    if (!numbers_make_matrix(&tableau->array[RK_A], stages, stages))
        return OUT_OF_MEMORY(d->from->error);
    size_t above_diagonal = 0;
    for (size_t i = skipped; i < stages; i++) {
        const numbers *row = &given->rows[i - skipped].values;
        const size_t line = given->rows[i - skipped].line;
        if (row->count < i || row->count > stages)
            return REFUSE_AT(d->from, line, "row %zu of A has %zu entries, and should have from %zu to %zu",
                             i + 1, row->count, i, stages);
        for (size_t j = 0; j < row->count; j++) {
            if (j >= i && number_is_zero(&row->at[j]) && !row->at[j].illegible)
                continue;
            number_set(tableau_entry(tableau, i, j), &row->at[j]);
            above_diagonal += j > i;
        }
    }
    /* One such entry may be a typo. More make a full matrix, of which any row may be the missing one. */
    if (skipped && above_diagonal > 1)
        return REFUSE_ARRAY(d, "b", "b has %zu entries, but A has %zu rows", stages, given->row_count);
    return EVS_OK;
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
    TRY(place_rows(d, tableau));
    TRY(place_nodes(d, tableau));
    TRY(tableau_place_estimators(d, tableau));
    TRY(dense_validate(d, tableau));
    if (is_nystrom(tableau))
        return REFUSE_ARRAY(
            d, "b",
            "this is a Runge-Kutta-Nystrom method, for y'' = f(t, y), which this version does "
            "not read: a row of weights sums to 1/2, and A fits c^2/2 rather than c");
    return EVS_OK;
}
