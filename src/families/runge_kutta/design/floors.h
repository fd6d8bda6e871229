/* Reaching floors on the stable intervals by stretching.
 *
 * Far out on an axis a random tableau's |R| is huge, and a floor that is imposed from the start drags the
 * solver away from the order conditions. So each interval is grown from a short one, as if it were the
 * objective, until it passes its floor. An interval that stops short shows how much can be had. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_FLOORS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_FLOORS_H

#include "families/runge_kutta/design/system.h"

/* A radius that is held at its optimum gives up this share of rk_margin, as room for the rest to move in. */
#define RK_ROOM 0.2

typedef struct rk_climb {
    uint64_t missed; /* the demands that the climb ended at, as bits; 0 if it is not known to have failed */
    uint64_t blameless; /* demands that were not yet imposed when it ended */
    double progress;    /* the floors met, plus the share reached of the next */
} rk_climb;

/* From a random vector to each floor in turn, and then to the goal's objective. Leaves in s->floors what is
 * held, which for a floor that was missed is the interval reached. See s->lm.converged. */
completed rk_climb_floors(rk_system *s, bool holds_nodes, random_stream *stream, rk_climb *climb);

/* Its last part, with the floors held. The error is never left worse than it was, but a radius may have no
 * value at all. */
void rk_pursue_goal(rk_system *s, random_stream *stream, rk_climb *climb);

/* The least interval that counts as meeting a floor. At the optimum |R| touches 1, and no margin is left for
 * rounding but this. */
static inline double rk_floor_tolerated(const rk_goal *goal, double floor) {
    return floor * (1 - rk_margin(goal));
}

#endif
