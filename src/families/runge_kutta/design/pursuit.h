/* The descents that an attempt is made of. Each returns its cost, and leaves the system at the point reached.
 */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_PURSUIT_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_PURSUIT_H

#include "families/runge_kutta/design/system.h"

/* Under this cost the equations hold to rounding, even with large coefficients. */
#define RK_SOLVED 1e-23

static inline double rk_first_log_radius(rk_objective objective) {
    return objective == OBJECTIVE_SSP ? -1 : 0;
}

/* Onto the conditions and limits, with no pull. */
double rk_solve(rk_system *s, double damping);

/* Towards the system's objective, and then onto the conditions and limits. */
double rk_pursue(rk_system *s, random_stream *stream);

/* The same from a random vector, with or without an objective. False when memory ran out. */
bool rk_pursue_from_start(rk_system *s, bool holds_nodes, random_stream *stream, double *cost);

/* From a solution near the largest radius, gains the radius's last digits. */
double rk_sharpen(rk_system *s);

/* From a solution, lowers the error norm by a pull of that strength, which then fades. */
double rk_lower_error(rk_system *s, double pull);

/* The principal error norm at the point reached. */
double rk_error_norm(rk_system *s);

#endif
