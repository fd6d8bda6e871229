/* Minimisation in doubles by the BFGS method, with a line search for the weak Wolfe conditions. That search
 * also copes with kinks (Lewis and Overton, Nonsmooth optimization via quasi-Newton methods, 2013). */
#ifndef NUMERICS_BFGS_H
#define NUMERICS_BFGS_H

#include "base/stop.h"

#include <stddef.h>

typedef struct bfgs_problem {
    size_t unknowns;
    /* The value and the gradient. Outside its domain the value is infinite or NaN. */
    double (*evaluate)(void *context, const double *x, double *gradient);
    void *context;
    size_t most_steps;
    double tolerance; /* it has converged when several steps together gain less, or no step gains at all */
    stop_hook *stop;  /* may be NULL */
} bfgs_problem;

typedef struct bfgs_outcome {
    bool out_of_memory, converged;
    double value;
    size_t evaluations;
} bfgs_outcome;

/* Starts from an x inside the domain, and leaves the best that it found. */
bfgs_outcome bfgs_minimise(const bfgs_problem *p, double *x);

#endif
