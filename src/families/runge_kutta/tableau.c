#include "families/runge_kutta/tableau.h"

#include "base/bounds.h"
#include "base/error.h"

#include <math.h>

/* A row that sums to less than this holds differences, even with a typo. */
static const double nearly_zero = 0.1;

/* Wide enough for weights of six digits. */
static const double moments_tolerance = 1e-5;

evs_scheme *tableau_new(size_t stages) {
    evs_scheme *tableau = scheme_new(&tableau_family);
    if (tableau && numbers_make_matrix(&tableau->array[RK_A], stages, stages) &&
        numbers_resize(&tableau->array[RK_B], stages) && numbers_resize(&tableau->array[RK_C], stages))
        return tableau;
    evs_scheme_free(tableau);
    return NULL;
}

rk_structure matrix_structure(const numbers *matrix) {
    rk_structure structure = RK_EXPLICIT;
    for (size_t i = 0; i < numbers_rows(matrix); i++)
        for (size_t j = i; j < matrix->columns; j++) {
            const number *entry = &numbers_row(matrix, i)[j];
            if (number_is_zero(entry) && !entry->illegible)
                continue;
            if (j > i)
                return RK_FULLY_IMPLICIT;
            structure = RK_DIAGONALLY_IMPLICIT;
        }
    return structure;
}

evs_scheme *tableau_from_vector(const double *vector, size_t stages) {
    evs_scheme *tableau = tableau_new(stages);
    if (!tableau)
        return NULL;
    for (size_t i = 0; i < stages; i++) {
        for (size_t j = 0; j < i; j++)
            number_set_double(tableau_entry(tableau, i, j), vector[tableau_index(i, j)]);
        number_set_double(&tableau->array[RK_B].at[i], vector[tableau_index(stages, i)]);
    }
    tableau_fill_nodes(tableau);
    return tableau;
}

void tableau_to_vector(const evs_scheme *tableau, double *vector) {
    const size_t stages = tableau_stages(tableau);
    for (size_t i = 0; i < stages; i++) {
        for (size_t j = 0; j < i; j++)
            vector[tableau_index(i, j)] = number_to_double(tableau_entry(tableau, i, j));
        vector[tableau_index(stages, i)] = number_to_double(&tableau->array[RK_B].at[i]);
    }
}

void tableau_row_sum(const evs_scheme *tableau, size_t row, mpq_ptr sum) {
    mpq_set_ui(sum, 0, 1);
    for (size_t j = 0; j < tableau_stages(tableau); j++)
        if (!number_is_zero(tableau_entry(tableau, row, j)))
            mpq_add(sum, sum, tableau_entry(tableau, row, j)->value);
}

void tableau_fill_nodes(evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    for (size_t i = 0; i < stages; i++) {
        number *node = &tableau->array[RK_C].at[i];
        tableau_row_sum(tableau, i, node->value);
        node->form = NUMBER_FRACTION;
        bool doubles = false;
        long digits = 0;
        for (const number *a = tableau_entry(tableau, i, 0); a < tableau_entry(tableau, i, stages); a++) {
            node->illegible |= a->illegible;
            doubles |= a->form == NUMBER_DOUBLE;
            if (a->form == NUMBER_DECIMAL && a->digits > digits)
                digits = a->digits;
        }
        if (doubles)
            number_set_double(node, number_to_double(node));
        else if (digits)
            number_as_decimal(node, (size_t)digits + 17);
    }
}

size_t tableau_best_known_order(size_t stages) {
    static const size_t fewest_known[] = {1, 2, 3, 4, 6, 7, 9, 11, 13, 15};
    size_t order = 0;
    while (order < COUNT_OF(fewest_known) && fewest_known[order] <= stages)
        order++;
    return order;
}

evs_status tableau_check_barrier(size_t stages, size_t order, evs_error *error) {
    /* Butcher's barriers: one stage more than the order from order 5, two from 7, three from 8. */
    const size_t fewest = order + (order >= 5) + (order >= 7) + (order >= 8);
    if (stages < fewest)
        return REFUSE(
            error, "no explicit Runge-Kutta method has order %zu in %zu stage%s: it takes at least %zu%s",
            order, stages, stages == 1 ? "" : "s", fewest, order >= 5 ? " (Butcher's barrier)" : "");
    return EVS_OK;
}

/* The difference is as precise as the coarser of two decimals. */
static void subtract_from(const number *b, number *difference) {
    if (number_is_zero(difference)) {
        number_set(difference, b);
        return;
    }
    mpq_sub(difference->value, b->value, difference->value);
    if (b->form == NUMBER_FRACTION && difference->form == NUMBER_FRACTION)
        return;
    if (b->form == NUMBER_DOUBLE || difference->form == NUMBER_DOUBLE) {
        number_set_double(difference, number_to_double(difference));
        return;
    }
    /* A short decimal is taken as exact, so it sets no limit. */
    const number *coarser = difference;
    if (b->form == NUMBER_DECIMAL &&
        (difference->form != NUMBER_DECIMAL || 2 * difference->digits <= b->digits ||
         (b->last_place > difference->last_place && 2 * b->digits > difference->digits)))
        coarser = b;
    number_round_to_place(difference, coarser->last_place);
}

/* Whether one wrong entry would explain how a row's moments differ from these: it moves the sum by some
 * amount, and the sum of row[i] c[i] by that times its node. */
static bool is_one_entry_from(const evs_scheme *tableau, const numbers *row, double sum, double moment) {
    for (size_t i = 0; i < row->count; i++) {
        sum -= number_to_double(&row->at[i]);
        moment -= number_to_double(&row->at[i]) * number_to_double(&tableau->array[RK_C].at[i]);
    }
    for (size_t i = 0; i < row->count; i++)
        if (fabs(moment - sum * number_to_double(&tableau->array[RK_C].at[i])) < moments_tolerance)
            return true;
    return false;
}

bool tableau_holds_differences(const evs_scheme *tableau, const numbers *row) {
    const double sum = numbers_sum(row->at, row->count), size = numbers_largest(row);
    if (!(size > 0 && isfinite(size * (double)row->count)))
        return false;
    /* In a shorter row, two moments are too easily met by chance. */
    enum { TELLING_STAGES = 4 };
    return fabs(sum) < nearly_zero ||
           (row->count >= TELLING_STAGES && fabs(sum - 1) > moments_tolerance &&
            is_one_entry_from(tableau, row, 0, 0) && !is_one_entry_from(tableau, row, 1, 0.5));
}

const char *tableau_undo_differences(evs_scheme *tableau) {
    if (!tableau_holds_differences(tableau, &tableau->array[RK_BHAT]))
        return NULL;
    const bool sums_to_zero =
        fabs(numbers_sum(tableau->array[RK_BHAT].at, tableau_stages(tableau))) < moments_tolerance;
    for (size_t i = 0; i < tableau->array[RK_BHAT].count; i++)
        subtract_from(&tableau->array[RK_B].at[i], &tableau->array[RK_BHAT].at[i]);
    return sums_to_zero ? "The second row of weights sums to 0, so it was read as the differences b - bhat."
                        : "The second row of weights was read as the differences b - bhat, although it does "
                          "not sum to 0.";
}
