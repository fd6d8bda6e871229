/* The interpolant that an export gives a solver. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_SOLVERS_H
#define FAMILIES_RUNGE_KUTTA_DENSE_SOLVERS_H

#include "families/runge_kutta/dense/interpolant.h"

/* These serve as a format's `adapt`, and warn if dense output is more than one order below the method. The
 * first two keep a given interpolant unless it is that low, and otherwise derive one. */

/* SciPy evaluates extra stages only when it needs them. */
completed dense_adapt_to_scipy(evs_result *result, description *about);

/* For a solver that would pay for extra stages on every step, so that none are derived. A method that is not
 * explicit keeps the solver's own interpolant, of `stiff_order`; 0 if it has none. */
completed dense_adapt_to_every_step(evs_result *result, description *about, size_t stiff_order);

completed dense_adapt_to_sundials(evs_result *result, description *about);

/* The same warning for the interpolant that the tableau came with. */
void dense_warn_of_carried(evs_result *result, const description *about);

#endif
