/* A tableau's interpolant, or dense output: u(t + theta h) = u + h sum of b_i(theta) f_i, where b_i(theta) is
 * the sum over k >= 0 of b_theta[i][k] theta^(k + 1) (Hairer, Norsett and Wanner, Solving Ordinary
 * Differential Equations I, II.6).
 *
 * Its stages are the tableau's, then possibly an implied one, then the rows of A_dense. The implied stage is
 * the slope at the new solution: its row is b, and only the height of b_theta shows that it is there. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_INTERPOLANT_H
#define FAMILIES_RUNGE_KUTTA_DENSE_INTERPOLANT_H

#include "families/runge_kutta/tableau.h"
#include "scheme/order/judge.h"

enum { DENSE_SOLUTION = MOST_SOLUTIONS - 1, MOST_DENSE_DEGREE = MAX_TREE_ORDER };

static inline bool tableau_has_interpolant(const evs_scheme *tableau) {
    return tableau->array[RK_B_THETA].count;
}

static inline size_t dense_stages(const evs_scheme *tableau) {
    return numbers_rows(&tableau->array[RK_B_THETA]);
}

static inline size_t dense_degree(const evs_scheme *tableau) {
    return tableau->array[RK_B_THETA].columns;
}

/* The stage of the first row of A_dense. */
static inline size_t dense_first_extra(const evs_scheme *tableau) {
    return dense_stages(tableau) - numbers_rows(&tableau->array[RK_A_DENSE]);
}

static inline bool dense_has_implied_stage(const evs_scheme *tableau) {
    return dense_first_extra(tableau) > tableau_stages(tableau);
}

/* The row of any of the interpolant's stages. Entries beyond `length` are 0. */
const number *dense_row(const evs_scheme *tableau, size_t stage, size_t *length);

/* Makes an implied stage the first row of A_dense. */
completed dense_spell_out(evs_scheme *tableau);

/* A copy in which the interpolant's stages are the tableau's own, with weight 0. NULL when memory ran out. */
evs_scheme *dense_whole_tableau(const evs_scheme *tableau);

void dense_remove(evs_scheme *tableau);

/* The rest do nothing to a tableau without an interpolant. */

/* Gives the interpolant to a copy of the tableau that ends with the slope at the new solution, whether or not
 * that stage had to be added. */
completed dense_copy_to_closed(evs_scheme *closed, const evs_scheme *tableau);

/* Takes the draft's interpolant into a tableau that is otherwise finished. */
evs_status dense_validate(const draft *d, evs_scheme *tableau);

/* Widens the system of a tableau by the interpolant's stages, weights and identities. */
completed dense_pose(tree_system *s);

/* Adds the order that was found, the continuity, and the error norms. */
completed dense_analyse(judge *j, const order_verdict *v, analysis *found);

void dense_print(text *out, const evs_scheme *tableau);

/* Adds to the description of the result's tableau, whose interpolant has that order. */
completed dense_describe(evs_result *result, size_t order, description *out);

#endif
