/* What a designed tableau must be, and what is to be made best. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_GOAL_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_GOAL_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum rk_objective {
    OBJECTIVE_NONE,
    OBJECTIVE_ERROR,
    OBJECTIVE_WORK,
    OBJECTIVE_REAL,
    OBJECTIVE_IMAGINARY,
    OBJECTIVE_SSP,
    OBJECTIVE_STEP
} rk_objective;
typedef enum rk_nodes { NODES_UNIT, NODES_FREE, NODES_SORTED } rk_nodes;

/* The ways to miss a goal. */
typedef enum rk_demand {
    DEMAND_ORDER,
    DEMAND_COEFFICIENTS,
    DEMAND_NODES,
    DEMAND_REAL,
    DEMAND_IMAGINARY,
    DEMAND_SSP,
    DEMAND_ESTIMATOR,
    DEMAND_CERTIFICATE,
    DEMAND_STEP,
    DEMANDS
} rk_demand;

typedef struct rk_goal {
    size_t order;
    size_t stages; /* with the first-same-as-last row */
    bool embedded;
    bool fsal;
    bool two_registers;
    rk_objective objective;
    rk_nodes nodes;
    double max_coefficient;
    double min_real;
    double min_imaginary;
    size_t digits;
    const struct evs_spectrum *spectrum; /* for OBJECTIVE_STEP or `min_step`; else NULL */
    double min_step;
    const struct step_optimum *optimum; /* on that spectrum: see step/optimum.h */
} rk_goal;

/* The stages that b uses. */
static inline size_t rk_main_stages(const rk_goal *goal) {
    return goal->stages - goal->fsal;
}

static inline bool rk_has_radius(rk_objective objective) {
    return objective > OBJECTIVE_WORK;
}

static inline bool rk_goal_has_floor(const rk_goal *goal) {
    return goal->min_real > 0 || goal->min_imaginary > 0;
}

/* Constraints that are not pinned are kept by this much, so that polishing and rounding cannot break them. */
static inline double rk_margin(const rk_goal *goal) {
    return fmax(1e-9, pow(10, 3 - (double)goal->digits));
}

#endif
