#include "io/export/closed.h"

#include "schemes/tableau.h"

static bool ends_with_its_solution(const evs_scheme *tableau) {
    const size_t stages = tableau->b.count;
    for (size_t j = 0; j < stages; j++)
        if (number_to_double(&tableau->a.at[(stages - 1) * stages + j]) !=
            number_to_double(&tableau->b.at[j]))
            return false;
    return stages > 1;
}

evs_scheme *closed_tableau(const evs_scheme *tableau) {
    const size_t given = tableau->b.count;
    const size_t stages = given + !ends_with_its_solution(tableau);
    evs_scheme *closed = tableau_new(stages);
    if (!closed || !numbers_resize(&closed->bhat, tableau->bhat.count ? stages : 0)) {
        evs_scheme_free(closed);
        return NULL;
    }
    for (size_t i = 0; i < given; i++) {
        for (size_t j = 0; j < i; j++)
            number_set(&closed->a.at[i * stages + j], &tableau->a.at[i * given + j]);
        number_set(&closed->a.at[(stages - 1) * stages + i], &tableau->b.at[i]);
        number_set(&closed->b.at[i], &tableau->b.at[i]);
        number_set(&closed->c.at[i], &tableau->c.at[i]);
        if (tableau->bhat.count)
            number_set(&closed->bhat.at[i], &tableau->bhat.at[i]);
    }
    if (stages > given)
        mpq_set_ui(closed->c.at[given].value, 1, 1);
    return closed;
}

evs_scheme *closed_tableau_with_differences(const evs_scheme *tableau) {
    evs_scheme *closed = closed_tableau(tableau);
    if (!closed || !numbers_resize(&closed->bhat, closed->b.count)) {
        evs_scheme_free(closed);
        return NULL;
    }
    for (size_t i = 0; i < tableau->bhat.count; i++) {
        mpq_sub(closed->bhat.at[i].value, closed->b.at[i].value, closed->bhat.at[i].value);
        closed->bhat.at[i].form = NUMBER_FRACTION;
    }
    return closed;
}
