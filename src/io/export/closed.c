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
    if (!closed || !numbers_resize(&closed->bhat, stages)) {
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
            mpq_sub(closed->bhat.at[i].value, tableau->b.at[i].value, tableau->bhat.at[i].value);
    }
    if (stages > given)
        mpq_set_ui(closed->c.at[given].value, 1, 1);
    return closed;
}
