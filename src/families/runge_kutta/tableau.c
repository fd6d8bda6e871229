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

void tableau_fill_node(number *node, const number *row, size_t count) {
    mpq_set_ui(node->value, 0, 1);
    node->form = NUMBER_FRACTION;
    bool doubles = false;
    long digits = 0;
    for (const number *a = row; a < row + count; a++) {
        if (!number_is_zero(a))
            mpq_add(node->value, node->value, a->value);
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

void tableau_fill_nodes(evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    for (size_t i = 0; i < stages; i++)
        tableau_fill_node(&tableau->array[RK_C].at[i], tableau_entry(tableau, i, 0), stages);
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
