/* Newton's method continued in many digits. A point at which this stalls is not a solution, however small its
 * residual in doubles. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_POLISH_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_POLISH_H

#include "families/runge_kutta/design/system.h"
#include "numerics/reals.h"

typedef enum polish_outcome { POLISH_CONVERGED, POLISH_STALLED, POLISH_NO_MEMORY } polish_outcome;

/* Solves the system's equations from s->x until they are under 10^-digits. On convergence *solution, unless
 * that is NULL, gets the full vector, which the caller frees. A stop counts as a stall. */
polish_outcome rk_polish(rk_system *s, size_t digits, mpfr_ptr *solution);

#endif
