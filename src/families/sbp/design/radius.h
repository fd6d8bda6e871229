/* A smooth stand-in for the spectral radius, from Gelfand's formula: the p-th root of |M^p| in Frobenius's
 * norm, which falls to the radius as p grows. M is H^-1/2 (Q + e0 e0') H^-1/2 with one boundary, cut off
 * inside. Unlike the radius it has no kinks where eigenvalues tie or merge, and for p = 1 it is convex in S.
 */
#ifndef FAMILIES_SBP_DESIGN_RADIUS_H
#define FAMILIES_SBP_DESIGN_RADIUS_H

#include "families/sbp/design/model.h"

enum { SBP_MOST_SQUARINGS = 12 };

/* The doubles of work that it takes. */
size_t sbp_radius_work(const sbp_model *m);

/* Returns its logarithm for p = 2^squarings, and adds the gradient of that to `partials`. Calls BLAS. */
double sbp_add_radius(const sbp_model *m, const sbp_corner *c, size_t squarings, double *work,
                      sbp_corner *partials);

#endif
