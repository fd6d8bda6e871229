/* The step that makes the largest error, plus the norm of any charges, least, by the linear model in `waves`.
 */
#ifndef FAMILIES_WEIGHTS_DESIGN_MINIMAX_H
#define FAMILIES_WEIGHTS_DESIGN_MINIMAX_H

#include "families/weights/design/waves.h"
#include "numerics/convex.h"

/* Rows of `constraints` have freedom + 1 coefficients, the last 0. y holds multiples of the orthonormal
 * columns, in units of `scale`, to be added to the last column; it starts within the constraints and has room
 * for one more. A stop leaves the best so far. The gap is a share of the error. */
convex_outcome minimax_step(const waves *w, mpfr_srcptr scale, const double *constraints,
                            size_t constraint_count, stop_hook *stop, double *y);

/* The largest modulus of the last column, between the points too. NaN when memory ran out. */
double minimax_largest(const waves *w);

#endif
