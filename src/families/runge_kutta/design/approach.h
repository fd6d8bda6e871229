/* How attempts begin above order 8, where few starts lead anywhere and each step is dear. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_APPROACH_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_APPROACH_H

#include "families/runge_kutta/design/system.h"

static inline bool rk_needs_approach(const rk_goal *goal) {
    return goal->order > 8;
}

/* Replaces the nodes of the main stages with ones that suit the shape. Says whether to hold them at first. */
bool rk_approach_nodes(double *nodes, const rk_goal *goal, const rk_assumptions *assumptions,
                       random_stream *stream);

/* Descends on the conditions that the system's shape leaves open, and gives the cost on those. False when
 * memory ran out. */
bool rk_approach(rk_system *s, bool holds_nodes, double *cost);

#endif
