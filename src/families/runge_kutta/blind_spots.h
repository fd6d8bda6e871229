/* What `check` and `export` say of an error estimate that a solver cannot rely on. */
#ifndef FAMILIES_RUNGE_KUTTA_BLIND_SPOTS_H
#define FAMILIES_RUNGE_KUTTA_BLIND_SPOTS_H

#include "families/runge_kutta/sight.h"
#include "scheme/analysis.h"
#include "scheme/result.h"

/* Of an explicit pair whose b and bhat have these orders. */
pair_sight tableau_sight(const evs_scheme *tableau, size_t order, size_t embedded_order);

/* These take any tableau, but judge only an explicit pair whose rows both converge. The first needs the
 * orders to have been found. */
void tableau_add_blind_spots(const evs_scheme *tableau, analysis *found);
void tableau_warn_of_blind_spots(evs_result *result, size_t order, size_t embedded_order);

#endif
