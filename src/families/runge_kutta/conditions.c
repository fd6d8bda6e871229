/* A tableau as a system of order conditions. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/storage/storage.h"

/* The highest order that is not ruled out for so many stages. */
static size_t order_limit(size_t stages, rk_structure structure) {
    size_t order = MAX_CHECK_ORDER;
    if (structure != RK_EXPLICIT) {
        /* Gauss's methods reach 2s. With real poles, R(z) has order s + 1 at most (Norsett and Wolfbrandt,
         * 1977). */
        const size_t barrier = structure == RK_FULLY_IMPLICIT ? 2 * stages : stages + 1;
        return barrier < order ? barrier : order;
    }
    while (tableau_check_barrier(stages, order, NULL) != EVS_OK)
        order--;
    return order;
}

static void add_weights(tree_system *s, size_t row, int sign, size_t array) {
    for (size_t i = 0; i < s->stages; i++)
        system_add(s, system_weights(s, row, 0) + i, sign, (entry_place){.array = array, .index = i});
}

static void add_estimator(tree_system *s, size_t row, size_t array) {
    const bool differences = tableau_holds_differences(s->scheme, &s->scheme->array[array]);
    if (differences)
        add_weights(s, row, 1, RK_B);
    if (s->scheme->array[array].count)
        add_weights(s, row, differences ? -1 : 1, array);
}

completed tableau_pose(tree_system *s) {
    const evs_scheme *tableau = s->scheme;
    const rk_structure structure = tableau_structure(tableau);
    s->identity_count = s->stages = tableau_stages(tableau);
    s->row_count = 1 + (size_t)tableau_is_pair(tableau) + (tableau->array[RK_BHAT2].count > 0);
    s->solutions[RK_EMBEDDED2].name = "second embedded order";
    for (size_t row = 0; row < s->row_count; row++) {
        s->rows[row].solution = row;
        s->solutions[row].order_limit = order_limit(s->stages, structure);
    }
    if (!system_start(s))
        return false;
    for (size_t i = 0; i < s->stages; i++) {
        s->identities[i] =
            (identity){.blamed = {.array = RK_C, .index = i}, .reason = "is the sum of its row"};
        system_add(s, system_gap(s, i), 1, s->identities[i].blamed);
        for (size_t j = 0; j < structure_row_length(structure, i, s->stages); j++) {
            const entry_place a = {.array = RK_A, .index = i * s->stages + j};
            system_add(s, system_matrix(s, 0, i) + j, 1, a);
            system_add(s, system_gap(s, i), -1, a);
        }
    }
    add_weights(s, RK_MAIN, 1, RK_B);
    add_estimator(s, RK_EMBEDDED, RK_BHAT);
    add_estimator(s, RK_EMBEDDED2, RK_BHAT2);
    return (!tableau->form || storage_relink(s)) && dense_pose(s);
}
