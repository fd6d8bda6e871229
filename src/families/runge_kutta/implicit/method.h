/* A tableau with one of its rows of weights, as a method whose entries are known to so many digits. */
#ifndef FAMILIES_RUNGE_KUTTA_IMPLICIT_METHOD_H
#define FAMILIES_RUNGE_KUTTA_IMPLICIT_METHOD_H

#include "families/runge_kutta/tableau.h"

typedef struct rk_method {
    size_t stages, order;
    numbers rows; /* of A, and then the weights */
    double *values,
        *uncertainty; /* of those entries: how far each may be from the value that it stands for */
    double noise;     /* what any condition may miss by, whatever the digits */
    bool is_exact;    /* its entries are fractions that meet the order exactly, so no solver made them */
    stop_hook *stop;
} rk_method;

/* The method of b, or of bhat, without the stages that these weights do not depend on. `found` has
 * the orders. Call method_free in any case. */
completed method_start(rk_method *m, const evs_scheme *tableau, size_t weights, const rounding *r,
                       const analysis *found);
void method_free(rk_method *m);

/* The largest q, up to the order, such that A c^(k-1) = c^k / k for every k up to q. */
size_t method_stage_order(const rk_method *m);

/* Whether the weights are a row of A, so that the step ends on a stage. */
bool method_is_stiffly_accurate(const rk_method *m);

/* Whether b_i a_ij + b_j a_ji = b_i b_j (Lasagni, Sanz-Serna and Suris, each 1988). */
bool method_is_symplectic(const rk_method *m);

/* The radius of absolute monotonicity, which may be infinite. NaN if the work was not completed. */
double method_ssp(const rk_method *m, double slack);

#endif
