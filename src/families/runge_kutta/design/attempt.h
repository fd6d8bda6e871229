/* One attempt: from a starting vector onto the order conditions, along them towards the objective, and
 * through a first certification. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_ATTEMPT_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_ATTEMPT_H

#include "families/runge_kutta/design/system.h"

/* It holds no pointers, so it can be copied as bytes. rk_attempt_fields in search.c names its parts for
 * checkpoints. */
typedef struct rk_attempt {
    double score; /* lower is better; infinite unless the goal was met */
    /* From meeting the goal: the root of the solver's cost. For a method that only falls short of a floor,
     * it is minus its progress (see floors.h). */
    double distance;
    double residual;
    uint64_t missed; /* one bit for each rk_demand that is not met */
    uint64_t steps;
    uint64_t evaluations;
    uint64_t holds_nodes; /* whether it starts by fitting the other entries to its nodes */
    uint64_t stop;        /* a stop_reason, set by the search */
    rk_assumptions assumptions;
    double x[]; /* the full vector, and after it an rk_stretch */
} rk_attempt;

typedef struct rk_stretch {
    uint64_t
        used; /* whether the attempt grows its intervals towards the floors, or has them imposed at once */
    rk_floors held;
} rk_stretch;

static inline rk_stretch *rk_attempt_stretch(const rk_attempt *a, const rk_goal *goal) {
    return (rk_stretch *)(a->x + rk_vector_length(goal->stages));
}

/* Whether it is a method that meets all of the goal but a floor. */
static inline bool rk_attempt_falls_short(const rk_attempt *a) {
    return a->distance < 0;
}

static inline size_t rk_attempt_bytes(const rk_goal *goal) {
    return sizeof(rk_attempt) + rk_vector_length(goal->stages) * sizeof(double) + sizeof(rk_stretch);
}

static inline bool rk_attempt_is_better(const rk_attempt *first, const rk_attempt *second) {
    return first->score < second->score ||
           (first->score == second->score && first->distance < second->distance);
}

/* Draws assumptions and a vector. No entry comes from a known method, but orders 9 and 10 start from
 * published node patterns (see nodes.c): without them, order 10 certified 0 of 314 attempts. */
void rk_attempt_draw(rk_attempt *a, const rk_task *task, random_stream *stream);

/* Carries the attempt's vector as far as it goes, and fills in the rest. */
completed rk_attempt_run(rk_attempt *a, rk_system *s, random_stream *stream);

/* Fills in the attempt from the point that the last minimisation reached. */
completed rk_attempt_judge(rk_attempt *a, rk_system *s);

/* Puts a successful attempt back into the system, ready to be polished. */
void rk_attempt_restore(const rk_attempt *a, rk_system *s);

#endif
