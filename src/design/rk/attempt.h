/* One attempt: from a starting vector onto the order conditions, along them towards the objective, and
 * through a first certification. */
#ifndef DESIGN_RK_ATTEMPT_H
#define DESIGN_RK_ATTEMPT_H

#include "design/rk/system.h"

/* It holds no pointers, so it can be copied as bytes. */
typedef struct rk_attempt {
    double score;    /* lower is better; infinite unless the goal was met */
    double distance; /* from meeting the goal: the root of the descent's cost */
    double residual;
    uint64_t missed; /* one bit for each rk_demand that is not met */
    uint64_t steps;
    uint64_t evaluations;
    uint64_t holds_nodes; /* whether it starts by fitting the other entries to its nodes */
    uint64_t stop;        /* a stop_reason, set by the search */
    rk_shape shape;
    double x[]; /* the full vector */
} rk_attempt;

static inline size_t rk_attempt_bytes(const rk_goal *goal) {
    return sizeof(rk_attempt) + rk_vector_length(goal->stages) * sizeof(double);
}

static inline bool rk_attempt_is_better(const rk_attempt *first, const rk_attempt *second) {
    return first->score < second->score ||
           (first->score == second->score && first->distance < second->distance);
}

/* Draws a shape and a vector that owe nothing to any known method. */
void rk_attempt_draw(rk_attempt *a, const rk_goal *goal, random_stream *stream);

/* Carries the attempt's vector as far as it goes, and fills in the rest. False when memory ran out. */
bool rk_attempt_run(rk_attempt *a, rk_system *s, random_stream *stream);

/* Puts a successful attempt back into the system, ready to be polished. */
void rk_attempt_restore(const rk_attempt *a, rk_system *s);

#endif
