/* The nodes that an attempt starts from. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_NODES_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_NODES_H

#include "families/runge_kutta/design/assumptions.h"

/* At high orders the stages before this one climb the stage orders, and find their own nodes. */
enum { RK_FIRST_HELD = 6 };

/* Here few starts lead anywhere, and each step is dear. */
static inline bool rk_is_high_order(const rk_goal *goal) {
    return goal->order > 8;
}

/* Draws the row sums of A, and nodes[stages] for b. Says whether to hold them at first. */
bool rk_draw_nodes(double *nodes, const rk_goal *goal, const rk_assumptions *assumptions, bool stretches,
                   random_stream *stream);

#endif
