/* The interpolant that an export gives a solver. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_SOLVERS_H
#define FAMILIES_RUNGE_KUTTA_DENSE_SOLVERS_H

#include "families/runge_kutta/dense/interpolant.h"

/* These are a format's `adapt`. They keep the tableau's own interpolant if the solver can use it and its
 * order is at most one below the method's, and otherwise derive one. The first is for a solver that evaluates
 * extra stages when it needs them, and the second for one that has only a step's, with the slope at its end.
 */
completed dense_adapt_with_extra_stages(evs_result *result, description *about);
completed dense_adapt_to_own_stages(evs_result *result, description *about);

/* Warns if that order is more than one below the method's. `remedy` may be empty. */
void dense_warn_of_order(evs_result *result, const description *about, size_t order, const char *remedy);

#endif
