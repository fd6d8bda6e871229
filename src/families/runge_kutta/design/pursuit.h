/* The minimisations that an attempt is made of. An objective is pursued by a penalty method: its terms join
 * the equations with a weight that falls to zero. A plain bool says whether the last one converged. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_PURSUIT_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_PURSUIT_H

#include "families/runge_kutta/design/equations.h"

static inline double rk_first_log_radius(rk_objective objective) {
    return objective == OBJECTIVE_SSP ? -1 : 0;
}

/* From an x near a solution onto the conditions and constraints, with no objective. Drops any pins. */
bool rk_return_to(rk_system *s, const double *x);

/* The same from the point reached, keeping the pins. */
bool rk_settle(rk_system *s);

/* Towards the system's objective, and then onto the conditions and constraints. */
bool rk_pursue(rk_system *s, random_stream *stream);

/* The same from a random vector, with or without an objective. See s->lm.converged. */
completed rk_pursue_from_start(rk_system *s, bool holds_nodes, random_stream *stream);

/* How that begins at high orders: with only the conditions that the assumptions leave open. */
completed rk_approach(rk_system *s, bool holds_nodes);

/* From a solution near the largest radius, gains the radius's last digits. */
bool rk_sharpen(rk_system *s);

/* From a solution, lowers the error norm, starting at that penalty weight. */
bool rk_lower_error(rk_system *s, double weight);

/* The same in a few steps, for a start that is to evolve. */
bool rk_lower_error_roughly(rk_system *s);

/* The principal error norm at the point reached. */
double rk_error_norm(rk_system *s);

#endif
