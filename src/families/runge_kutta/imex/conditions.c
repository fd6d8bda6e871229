/* A pair as a system of order conditions: one for each tree whose vertices have two colours (Kennedy and
 * Carpenter, Additive Runge-Kutta schemes for convection-diffusion-reaction equations, 2003). */
#include "families/runge_kutta/imex/imex.h"

static void add_weights(tree_system *s, size_t row, imex_group half, int sign, size_t part) {
    for (size_t i = 0; i < s->stages; i++)
        system_add(s, system_weights(s, row, half) + i, sign,
                   (entry_place){.array = imex_source(s->scheme, half, part), .index = i});
}

static void add_stages(tree_system *s, imex_group half) {
    /* The implicit half has a diagonal even if it was all mistyped as 0. */
    rk_structure structure = matrix_structure(imex_part(s->scheme, half, RK_A));
    if (half == IMEX_IMPLICIT && structure == RK_EXPLICIT)
        structure = RK_DIAGONALLY_IMPLICIT;
    for (size_t i = 0; i < s->stages; i++) {
        const size_t k = half * s->stages + i;
        s->identities[k] = (identity){.blamed = {.array = imex_source(s->scheme, half, RK_C), .index = i},
                                      .reason = "is the sum of its row"};
        system_add(s, system_gap(s, k), 1, s->identities[k].blamed);
        for (size_t j = 0; j < structure_row_length(structure, i, s->stages); j++) {
            const entry_place a = {.array = imex_index(half, RK_A), .index = i * s->stages + j};
            system_add(s, system_matrix(s, half, i) + j, 1, a);
            system_add(s, system_gap(s, k), -1, a);
        }
    }
}

static completed add_embedded(tree_system *s, imex_group half) {
    evs_scheme *tableau = imex_half(s->scheme, half);
    if (!tableau)
        return false;
    const bool differences = tableau_holds_differences(tableau, &tableau->array[RK_BHAT]);
    evs_scheme_free(tableau);
    if (differences)
        add_weights(s, 1, half, 1, RK_B);
    add_weights(s, 1, half, differences ? -1 : 1, RK_BHAT);
    return true;
}

completed imex_pose(tree_system *s) {
    s->colouring.count = IMEX_HALVES;
    s->stages = imex_size(s->scheme);
    s->identity_count = IMEX_HALVES * s->stages;
    s->row_count = 1 + imex_has_embedded(s->scheme);
    size_t limit = IMEX_MAX_ORDER;
    while (tableau_check_barrier(s->stages, limit, NULL) != EVS_OK)
        limit--;
    for (size_t row = 0; row < s->row_count; row++) {
        s->rows[row].solution = row;
        s->solutions[row].order_limit = limit;
    }
    if (!system_start(s))
        return false;
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        add_stages(s, half);
        add_weights(s, 0, half, 1, RK_B);
        if (imex_has_embedded(s->scheme) && !add_embedded(s, half))
            return false;
    }
    return true;
}
