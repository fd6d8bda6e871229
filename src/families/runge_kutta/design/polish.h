/* Newton's method continued in many digits. A point at which this stalls is not a solution, however small its
 * residual in doubles. It is not Levenberg-Marquardt, since a damped step could not gain digits at this rate.
 */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_POLISH_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_POLISH_H

#include "families/runge_kutta/design/equations.h"

/* Solves the system's equations from s->x until they are under 10^-digits. If that converged, *solution is x
 * in many digits, which the caller frees. After a stall or a stop it is NULL. */
completed rk_polish(rk_system *s, size_t digits, mpfr_ptr *solution);

#endif
