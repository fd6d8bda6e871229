/* Coordinates on the family of pairs that a solution lies in.
 *
 * They run along the family's tangent plane at an origin, and Newton's method goes from there, at right
 * angles, onto the order conditions. Lengths count the relative changes of the entries, and the changes of
 * the nodes. So the steps can shrink with the gap between two nodes, and no chart has a fold, as one made of
 * nodes has. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_WORK_CHART_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_WORK_CHART_H

#include "families/runge_kutta/design/equations.h"

typedef struct rk_chart {
    rk_system *system;
    size_t dimensions;
    double origin[MOST_ENTRIES];
    /* Rows with an entry for each of the system's unknowns. The first only scales e, and has no coordinate.
     * The tangents are orthonormal, and a dual's plain product with a vector is its tangent's inner product.
     */
    double *tangents, *duals;
    double *matrix;
} rk_chart;

/* At the solution that the system holds, which has no pins. It has no dimensions if they cannot be found, or
 * would be more than `most`. Free the chart even if it was not completed. */
completed rk_chart_start(rk_chart *chart, rk_system *s, size_t most);
void rk_chart_free(rk_chart *chart);

/* Puts the solution with these coordinates into the system's x, and says whether that converged. */
bool rk_chart_solve(const rk_chart *chart, const double *coordinates);

/* Makes the system's solution the origin. The tangents turn as little as they can, so that what was learnt
 * about each direction still holds. */
void rk_chart_move(rk_chart *chart);

#endif
