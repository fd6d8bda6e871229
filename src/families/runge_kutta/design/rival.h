/* What a design is compared with. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_RIVAL_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_RIVAL_H

#include "families/runge_kutta/design/goal.h"
#include "scheme/scheme.h"

/* The published tableau of that order to compare a design with: the one with the least error norm among those
 * of at most `stages` stages, or else among those with the fewest. With `embedded` only pairs count, if the
 * order has any. *scheme is NULL when no entry has that order. */
evs_status rk_published_rival(size_t order, size_t stages, bool embedded, evs_scheme **scheme,
                              evs_error *error);

/* The same for any goal. A 2N design meets 2N methods, and one on a spectrum the method with the largest step
 * for each evaluation, in place of the least error. */
evs_status rk_fitting_rival(const rk_goal *goal, evs_scheme **scheme, evs_error *error);

#endif
