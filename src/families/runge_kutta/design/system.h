/* A goal and a shape as equations and limits on a tableau's free entries.
 *
 * The full vector is (a21, a31, a32, ..., b, e, log r), where e is the error estimator's row, bhat - b up to
 * a factor, and r is the stability interval or SSP coefficient that is being maximised. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_SYSTEM_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_SYSTEM_H

#include "base/stop.h"
#include "families/runge_kutta/design/assumptions.h"
#include "families/runge_kutta/tableau.h"
#include "kernels/kernels.h"
#include "numerics/levenberg_marquardt.h"
#include "scheme/trees.h"

enum { MOST_ENTRIES = MAX_SEARCH_STAGES * (MAX_SEARCH_STAGES + 3) / 2 + 1, FIXED = -1 };

static inline size_t rk_vector_length(size_t stages) {
    return tableau_dimensions(stages) + stages + 1;
}

/* What threads share. Start from {0}. */
typedef struct rk_task {
    rk_goal goal;
    const kernel_set *kernels;
    forest forest;
    kernel_tree *trees;
    double *condition_weights;
} rk_task;

/* False when memory ran out. */
bool rk_task_start(rk_task *task, const rk_goal *goal, const kernel_set *kernels);
void rk_task_free(rk_task *task);

/* Node i is held at `value` plus, unless `other` is 0, that node. */
typedef struct node_pin {
    size_t i, other;
    double value;
} node_pin;

/* The stable intervals that a system must keep; 0 for any. */
typedef struct rk_floors {
    double real, imaginary;
    uint64_t tight; /* nonzero for a far smaller margin, which a floor at the optimum has no room for */
} rk_floors;

typedef struct rk_system {
    const rk_task *task;
    size_t stages, b, e, radius, length; /* the middle three are places in the full vector */
    rk_assumptions assumptions;
    int unknown_of[MOST_ENTRIES]; /* or FIXED */
    node_pin pins[MAX_SEARCH_STAGES];
    size_t pin_count;

    /* These start as the goal's, and differ while an attempt stretches towards a floor. */
    rk_objective objective;
    rk_floors floors;
    double radius_cap; /* where the radius stops growing; 0 for nowhere */

    double error_weight;  /* the weight of the next order's error terms; 0 leaves them out */
    double radius_weight; /* the weight of 1 / r */
    bool constrained;     /* whether the limits apply */

    double x[MOST_ENTRIES];
    double c[MAX_SEARCH_STAGES];
    double gradient[MOST_ENTRIES]; /* the slopes of the term being built, which are zero between terms */
    double worst[DEMANDS];         /* how far the last evaluation missed each */
    struct worker *worker;         /* asked between steps whether to stop; may be NULL */
    stop_hook *stop;               /* likewise */
    lm_terms *out;
    lm_solver lm;
    double *g, *images, *jacobian[2], *scratch;
    size_t stride;
} rk_system;

/* NULL when memory ran out. */
rk_system *rk_system_new(const rk_task *task);
void rk_system_free(rk_system *s);
double rk_system_bytes(const rk_task *task);

/* Takes a shape and a full vector, dropping any pins and the entries that the shape makes zero. */
void rk_system_set(rk_system *s, const rk_assumptions *assumptions, const double *x);

/* Holds the entries from `first` up to `end` where they are, until the system is set again. */
void rk_system_hold(rk_system *s, size_t first, size_t end);

/* An estimator's row that is held takes no part in the equations. */
static inline bool rk_system_estimates(const rk_system *s) {
    return s->unknown_of[s->e] != FIXED;
}

/* Holds the entries and nodes that lie on their bounds exactly there. Says whether there were any. */
bool rk_system_pin(rk_system *s);

/* Descends from s->x, and leaves it and s->worst at the point reached. Returns the cost. */
double rk_minimise(rk_system *s, lm_rule rule);

static inline double rk_evaluate(rk_system *s) {
    return rk_minimise(s, (lm_rule){0});
}

/* The error norm that an estimator's row e is scaled to while it is sought. */
double rk_estimator_norm(size_t order);

/* After an evaluation: the sum of the absolute misses of b's conditions, and the norm of a row's error terms
 * at an order, which for b may be the next one only if the error is pulled on. */
double rk_system_residual(const rk_system *s);
double rk_system_norm(const rk_system *s, size_t row, size_t order);

/* For the files that add terms. Each takes its slopes from s->gradient, and clears it. */
void rk_add_inequality(rk_system *s, rk_demand demand, double value);
void rk_add_curvature(rk_system *s); /* only when slopes are wanted, and after the last equation */
void rk_add_bounds(rk_system *s);
void rk_add_stability(rk_system *s);
void rk_add_real_axis(rk_system *s, double radius, bool radius_is_free);
void rk_add_imaginary_axis(rk_system *s, double radius, bool radius_is_free);
void rk_add_monotonicity(rk_system *s);

/* Limits that are not pinned are kept by this much, so that polishing and rounding cannot break them. */
double rk_margin(const rk_goal *goal);

/* How far |R| is kept under 1. */
double rk_stability_margin(const rk_system *s);

/* Stability limits swing with high powers of the radius, so they get less weight than the order conditions.
 */
#define STABILITY_WEIGHT 0.03

#endif
