/* Newton's method continued in many digits. A point at which this stalls is not a solution, however small its
 * residual in doubles. */
#ifndef DESIGN_RK_POLISH_H
#define DESIGN_RK_POLISH_H

#include "design/rk/system.h"
#include "schemes/reals.h"

typedef enum polish_outcome { POLISH_CONVERGED, POLISH_STALLED, POLISH_NO_MEMORY } polish_outcome;

/* Solves the system's equations from s->x until they are under 10^-digits. On convergence *solution, unless
 * that is NULL, gets the full vector, which the caller frees. A stop counts as a stall. */
polish_outcome rk_polish(rk_system *s, size_t digits, mpfr_ptr *solution);

#endif
