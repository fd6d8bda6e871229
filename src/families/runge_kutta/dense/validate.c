/* From the arrays of a file to an interpolant. */
#include "families/runge_kutta/dense/interpolant.h"
#include "formats/read/ascii.h"

#include <math.h>

/* Wide enough for coefficients of four decimals. */
static const double NEAR = 2e-3;

static double column_sum(const draft_array *given, size_t column) {
    double sum = 0;
    for (size_t i = 0; i < given->row_count; i++)
        sum += number_to_double(&given->rows[i].values.at[column]);
    return sum;
}

static bool starts_with_constants(const draft_array *given) {
    for (size_t i = 0; i < given->row_count; i++)
        if (!number_is_zero(given->rows[i].values.at) || given->rows[i].values.at->illegible)
            return false;
    return given->rows->values.count > 1 && fabs(column_sum(given, 1) - 1) < NEAR;
}

static evs_status check_shape(const draft *d, const draft_array *given, size_t stages) {
    const size_t width = given->rows->values.count;
    if (given->row_count != stages && given->row_count != stages + 1)
        return REFUSE_ARRAY(d, "b_theta",
                            "b_theta has %zu row%s, and should have one for each of the %zu stages, or one "
                            "more for the slope at the end of the step%s",
                            given->row_count, given->row_count == 1 ? "" : "s", stages,
                            width == stages || width == stages + 1 ? ": is it transposed?" : "");
    if (given->row_count > MAX_CHECK_STAGES)
        return REFUSE_ARRAY(d, "b_theta", "the limit is %d stages, with those of the interpolant",
                            MAX_CHECK_STAGES);
    for (size_t i = 0; i < given->row_count; i++)
        if (!given->rows[i].values.count || given->rows[i].values.count != width)
            return REFUSE_AT(d->from, given->rows[i].line,
                             "row %zu of b_theta has %zu entries, but every row needs one for each power of "
                             "theta, and the first has %zu",
                             i + 1, given->rows[i].values.count, width);
    return EVS_OK;
}

static evs_status place_weights(const draft *d, const draft_array *given, evs_scheme *tableau) {
    const size_t skipped = starts_with_constants(given), degree = given->rows->values.count - skipped;
    if (degree > MOST_DENSE_DEGREE)
        return REFUSE_ARRAY(d, "b_theta", "the limit on the degree of b_theta is %d", MOST_DENSE_DEGREE);
    if (!skipped && fabs(column_sum(given, 0)) < NEAR && degree > 1 &&
        (fabs(column_sum(given, degree - 1) - 1) < NEAR || fabs(column_sum(given, degree - 2) - 1) < NEAR))
        return REFUSE_ARRAY(d, "b_theta",
                            "the columns of b_theta seem to run from the highest power of theta down: the "
                            "first must be that of theta itself, which sums to 1");
    numbers *weights = &tableau->array[RK_B_THETA];
    if (!numbers_make_matrix(weights, given->row_count, degree))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < given->row_count; i++)
        for (size_t k = 0; k < degree; k++)
            number_set(&numbers_row(weights, i)[k], &given->rows[i].values.at[k + skipped]);
    if (skipped)
        text_printf(&tableau->passed_over,
                    "%sThe first column of b_theta is all zeros, so it was read as the constant terms.",
                    tableau->passed_over.length ? " " : "");
    return EVS_OK;
}

static evs_status place_rows(const draft *d, const draft_array *given, evs_scheme *tableau) {
    const size_t stages = dense_stages(tableau);
    numbers *rows = &tableau->array[RK_A_DENSE];
    if (!numbers_make_matrix(rows, given->row_count, stages))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < given->row_count; i++) {
        const numbers *row = &given->rows[i].values;
        const size_t stage = dense_first_extra(tableau) + i, line = given->rows[i].line;
        if (row->count < stage || row->count > stages)
            return REFUSE_AT(d->from, line,
                             "row %zu of A_dense, which is stage %zu, has %zu entries, and should have from "
                             "%zu to %zu",
                             i + 1, stage + 1, row->count, stage, stages);
        for (size_t j = 0; j < row->count; j++)
            if (j < stage)
                number_set(&numbers_row(rows, i)[j], &row->at[j]);
            else if (!number_is_zero(&row->at[j]))
                return REFUSE_AT(
                    d->from, line,
                    "an interpolant's stages are explicit: A_dense[%zu,%zu] is %g, and must be 0", i + 1,
                    j + 1, number_to_double(&row->at[j]));
    }
    return EVS_OK;
}

static evs_status place_nodes(const draft *d, evs_scheme *tableau) {
    const numbers *rows = &tableau->array[RK_A_DENSE];
    numbers *nodes = &tableau->array[RK_C_DENSE];
    if (nodes->count && nodes->count != numbers_rows(rows))
        return REFUSE_ARRAY(d, "c_dense", "c_dense has %zu entries, but A_dense has %zu rows", nodes->count,
                            numbers_rows(rows));
    if (nodes->count)
        return EVS_OK;
    if (!numbers_resize(nodes, numbers_rows(rows)))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < nodes->count; i++) {
        if (!isfinite(numbers_sum(numbers_row(rows, i), rows->columns)))
            return REFUSE_ARRAY(d, "A_dense", "the sum of row %zu of A_dense is too large", i + 1);
        tableau_fill_node(&nodes->at[i], numbers_row(rows, i), rows->columns);
    }
    return EVS_OK;
}

evs_status dense_validate(const draft *d, evs_scheme *tableau) {
    const draft_array *weights = draft_find(d, "b_theta"), *rows = draft_find(d, "A_dense");
    const char *orphan = rows->row_count ? "A_dense" : tableau->array[RK_C_DENSE].count ? "c_dense" : NULL;
    const bool is_order = weights->row_count == 1 && is_one_of(weights->label[0], "pP");
    if (is_order)
        text_printf(&tableau->passed_over, "%sThe numbers of %c were not used: one row is no interpolant.",
                    tableau->passed_over.length ? " " : "", weights->label[0]);
    if (!weights->row_count || is_order)
        return orphan
                   ? REFUSE_ARRAY(d, orphan, "%s belongs to an interpolant, but b_theta is missing", orphan)
                   : EVS_OK;
    TRY(check_shape(d, weights, tableau_stages(tableau) + rows->row_count));
    TRY(place_weights(d, weights, tableau));
    if (rows->row_count)
        TRY(place_rows(d, rows, tableau));
    return place_nodes(d, tableau);
}
