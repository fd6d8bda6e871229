#include "families/runge_kutta/export/closed.h"

static bool ends_with_its_solution(const evs_scheme *tableau) {
    const size_t stages = tableau_stages(tableau);
    for (size_t j = 0; j < stages; j++)
        if (number_to_double(tableau_entry(tableau, stages - 1, j)) !=
            number_to_double(&tableau->array[RK_B].at[j]))
            return false;
    return stages > 1;
}

evs_scheme *closed_tableau(const evs_scheme *tableau) {
    const size_t given = tableau_stages(tableau);
    const size_t stages = given + !ends_with_its_solution(tableau);
    evs_scheme *closed = tableau_new(stages);
    if (!closed || !numbers_resize(&closed->array[RK_BHAT], tableau_is_pair(tableau) ? stages : 0)) {
        evs_scheme_free(closed);
        return NULL;
    }
    for (size_t i = 0; i < given; i++) {
        for (size_t j = 0; j < i; j++)
            number_set(tableau_entry(closed, i, j), tableau_entry(tableau, i, j));
        number_set(tableau_entry(closed, stages - 1, i), &tableau->array[RK_B].at[i]);
        number_set(&closed->array[RK_B].at[i], &tableau->array[RK_B].at[i]);
        number_set(&closed->array[RK_C].at[i], &tableau->array[RK_C].at[i]);
        if (tableau_is_pair(tableau))
            number_set(&closed->array[RK_BHAT].at[i], &tableau->array[RK_BHAT].at[i]);
    }
    if (stages > given)
        mpq_set_ui(closed->array[RK_C].at[given].value, 1, 1);
    return closed;
}

evs_scheme *closed_tableau_with_differences(const evs_scheme *tableau) {
    evs_scheme *closed = closed_tableau(tableau);
    if (!closed || !numbers_resize(&closed->array[RK_BHAT], tableau_stages(closed))) {
        evs_scheme_free(closed);
        return NULL;
    }
    for (size_t i = 0; i < tableau->array[RK_BHAT].count; i++) {
        mpq_sub(closed->array[RK_BHAT].at[i].value, closed->array[RK_B].at[i].value,
                closed->array[RK_BHAT].at[i].value);
        closed->array[RK_BHAT].at[i].form = NUMBER_FRACTION;
    }
    return closed;
}
