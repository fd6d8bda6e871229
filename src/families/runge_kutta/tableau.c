#include "families/runge_kutta/tableau.h"

#include "base/bounds.h"
#include "base/error.h"

#include <math.h>

evs_scheme *tableau_new(size_t stages) {
    evs_scheme *tableau = scheme_new(&tableau_family);
    if (tableau && numbers_make_matrix(&tableau->array[RK_A], stages, stages) &&
        numbers_resize(&tableau->array[RK_B], stages) && numbers_resize(&tableau->array[RK_C], stages))
        return tableau;
    evs_scheme_free(tableau);
    return NULL;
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
    for (size_t j = 0; j < row; j++)
        mpq_add(sum, sum, tableau->array[RK_A].at[row * tableau_stages(tableau) + j].value);
}

void tableau_fill_nodes(evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    for (size_t i = 0; i < stages; i++) {
        number *node = &tableau->array[RK_C].at[i];
        tableau_row_sum(tableau, i, node->value);
        node->form = NUMBER_FRACTION;
        bool doubles = false;
        long digits = 0;
        for (const number *a = tableau_entry(tableau, i, 0); a < tableau_entry(tableau, i, i); a++) {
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

const char *tableau_undo_differences(evs_scheme *tableau) {
    double sum = 0;
    double size = 0;
    for (size_t i = 0; i < tableau->array[RK_BHAT].count; i++) {
        sum += number_to_double(&tableau->array[RK_BHAT].at[i]);
        size += fabs(number_to_double(&tableau->array[RK_BHAT].at[i]));
    }
    /* Loose enough that a row of differences with a typo is still seen for what it is. */
    if (!(size > 0 && size < 1e300 && fabs(sum) < 0.1))
        return NULL;
    for (size_t i = 0; i < tableau->array[RK_BHAT].count; i++)
        subtract_from(&tableau->array[RK_B].at[i], &tableau->array[RK_BHAT].at[i]);
    return "The second row of weights sums to 0, so it was read as the differences b - bhat.";
}
