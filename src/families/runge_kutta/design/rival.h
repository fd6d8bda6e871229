/* What a design is compared with. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_RIVAL_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_RIVAL_H

#include "scheme/scheme.h"

/* The published tableau of that order to compare a design with: the one with the least error norm among those
 * of at most `stages` stages, or else among those with the fewest. With `embedded` only pairs count, if the
 * order has any. *scheme is NULL when no entry has that order. */
evs_status rk_published_rival(size_t order, size_t stages, bool embedded, evs_scheme **scheme,
                              evs_error *error);

#endif
