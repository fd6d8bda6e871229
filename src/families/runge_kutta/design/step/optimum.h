/* The stability polynomial of a given degree and order that allows the largest step on a spectrum. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_STEP_OPTIMUM_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_STEP_OPTIMUM_H

#include "base/bounds.h"
#include "base/stop.h"
#include "families/runge_kutta/design/goal.h"
#include "families/runge_kutta/design/step/rim.h"

/* One part of R at one point. */
typedef struct step_probe {
    double complex z;
    bool is_imaginary;
    double value;
} step_probe;

/* What the attempts of a design on a spectrum share. A reach is a step times the spectral radius. */
typedef struct step_optimum {
    rim rim;
    double reach; /* 0 if no polynomial is stable */
    double coefficients[MAX_SEARCH_STAGES + 1];
    /* One for each coefficient above the order. They fix the polynomial without the cancellation that the
     * coefficients have. */
    step_probe probes[MAX_SEARCH_STAGES];
} step_optimum;

/* How far |R| is kept under 1. */
static inline double step_margin(const rk_goal *goal) {
    return 100 * rk_margin(goal);
}

/* Above 1 the spectrum counts as long: the optimum reaches further than any disk or wave allows. */
static inline double step_length(const rk_goal *goal) {
    return goal->optimum->reach / (2.5 * (double)rk_main_stages(goal));
}

/* Needs BLAS. After a stop it holds the best so far. Call rim_free in any case. */
completed step_optimum_find(step_optimum *best, const rk_goal *goal, stop_hook *stop);

#endif
