#include "families/runge_kutta/dense/interpolant.h"

const number *dense_row(const evs_scheme *tableau, size_t stage, size_t *length) {
    const size_t stages = tableau_stages(tableau);
    *length = stage < dense_first_extra(tableau) ? stages : stage;
    if (stage < stages)
        return tableau_entry(tableau, stage, 0);
    if (stage < dense_first_extra(tableau))
        return tableau->array[RK_B].at;
    return numbers_row(&tableau->array[RK_A_DENSE], stage - dense_first_extra(tableau));
}

completed dense_spell_out(evs_scheme *tableau) {
    if (!dense_has_implied_stage(tableau))
        return true;
    const size_t own = tableau_stages(tableau), extra = dense_stages(tableau) - own;
    numbers rows = {0}, nodes = {0};
    if (!numbers_make_matrix(&rows, extra, own + extra) || !numbers_resize(&nodes, extra)) {
        numbers_free(&rows);
        numbers_free(&nodes);
        return false;
    }
    mpq_set_ui(nodes.at[0].value, 1, 1);
    for (size_t i = 0, length = 0; i < extra; i++) {
        const number *row = dense_row(tableau, own + i, &length);
        for (size_t j = 0; j < length; j++)
            number_set(&numbers_row(&rows, i)[j], &row[j]);
        if (i)
            number_set(&nodes.at[i], &tableau->array[RK_C_DENSE].at[i - 1]);
    }
    numbers_free(&tableau->array[RK_A_DENSE]);
    numbers_free(&tableau->array[RK_C_DENSE]);
    tableau->array[RK_A_DENSE] = rows;
    tableau->array[RK_C_DENSE] = nodes;
    return true;
}

evs_scheme *dense_whole_tableau(const evs_scheme *tableau) {
    if (!tableau_has_interpolant(tableau))
        return scheme_copy(tableau);
    assert(!dense_has_implied_stage(tableau));
    const size_t own = tableau_stages(tableau), stages = dense_stages(tableau);
    evs_scheme *whole = tableau_new(stages);
    if (!whole || !numbers_copy(&whole->array[RK_B_THETA], &tableau->array[RK_B_THETA]) ||
        !numbers_resize(&whole->array[RK_BHAT], tableau_is_pair(tableau) ? stages : 0)) {
        evs_scheme_free(whole);
        return NULL;
    }
    for (size_t i = 0, length = 0; i < stages; i++) {
        const number *row = dense_row(tableau, i, &length);
        for (size_t j = 0; j < length; j++)
            number_set(tableau_entry(whole, i, j), &row[j]);
        if (i >= own)
            number_set(&whole->array[RK_C].at[i], &tableau->array[RK_C_DENSE].at[i - own]);
    }
    for (size_t array = RK_B; array <= RK_BHAT; array++)
        for (size_t i = 0; i < tableau->array[array].count; i++)
            number_set(&whole->array[array].at[i], &tableau->array[array].at[i]);
    return whole;
}

void dense_remove(evs_scheme *tableau) {
    for (size_t array = RK_B_THETA; array <= RK_C_DENSE; array++)
        numbers_free(&tableau->array[array]);
}

static bool next_stage_is_at_solution(const evs_scheme *tableau) {
    const size_t own = tableau_stages(tableau);
    if (dense_stages(tableau) == own)
        return false;
    size_t length = 0;
    const number *row = dense_row(tableau, own, &length);
    for (size_t j = 0; j < own; j++)
        if (number_to_double(&row[j]) != number_to_double(&tableau->array[RK_B].at[j]))
            return false;
    return true;
}

completed dense_copy_to_closed(evs_scheme *closed, const evs_scheme *tableau) {
    if (!tableau_has_interpolant(tableau))
        return true;
    assert(!dense_has_implied_stage(tableau));
    const size_t own = tableau_stages(tableau), first = tableau_stages(closed),
                 degree = dense_degree(tableau);
    const size_t gap = first > own && !next_stage_is_at_solution(tableau); /* a stage that it does not use */
    const size_t stages = dense_stages(tableau) + gap;
    if (!numbers_make_matrix(&closed->array[RK_B_THETA], stages, degree) ||
        (stages > first && !numbers_make_matrix(&closed->array[RK_A_DENSE], stages - first, stages)) ||
        !numbers_resize(&closed->array[RK_C_DENSE], stages - first))
        return false;
    for (size_t i = 0, length = 0; i < dense_stages(tableau); i++) {
        const size_t stage = i < own ? i : i + gap;
        for (size_t k = 0; k < degree; k++)
            number_set(&numbers_row(&closed->array[RK_B_THETA], stage)[k],
                       &numbers_row(&tableau->array[RK_B_THETA], i)[k]);
        if (stage < first)
            continue;
        const number *row = dense_row(tableau, i, &length);
        for (size_t j = 0; j < length; j++)
            number_set(&numbers_row(&closed->array[RK_A_DENSE], stage - first)[j < own ? j : j + gap],
                       &row[j]);
        number_set(&closed->array[RK_C_DENSE].at[stage - first], &tableau->array[RK_C_DENSE].at[i - own]);
    }
    return true;
}
