/* An attempt at a design on a spectrum. It first tries to take on the optimal polynomial. Where the form, the
 * order or the bounds do not let it, it grows its step from a short one, as far as that goes. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_STEP_PURSUIT_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_STEP_PURSUIT_H

#include "families/runge_kutta/design/floors.h"

/* As rk_climb_floors. */
completed step_pursue(rk_system *s, bool holds_nodes, random_stream *stream, rk_climb *climb);

/* Minus the step that is held. Of equal steps, it is lower for less error, entries and amplification. */
double step_score(rk_system *s);

/* The least step that counts as meeting the floor, which may lie at the optimum. */
static inline double step_floor_tolerated(const rk_goal *goal) {
    return goal->min_step * (1 - 1e4 * rk_margin(goal));
}

#endif
