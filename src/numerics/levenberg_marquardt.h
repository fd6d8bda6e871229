/* The library's one solver of nonlinear least squares in doubles. It minimises the cost
 * |f(x)|^2 + |max(g(x), 0)|^2 of equations f = 0 and inequality constraints g <= 0, by steps that solve
 * (J'J + damping I) step = -J'f (Nocedal and Wright, Numerical Optimization, section 10.3). */
#ifndef NUMERICS_LEVENBERG_MARQUARDT_H
#define NUMERICS_LEVENBERG_MARQUARDT_H

#include "base/completed.h"

#include <stddef.h>

/* A Jacobian has a row for each term, and in it an entry for each unknown. */
typedef struct lm_terms {
    size_t equations;    /* always the same ones, within one minimisation */
    size_t inequalities; /* those that are violated or close to it */
    /* Rows of `jacobian` after the equations', with no residuals. Their squares add the curvature of a
     * violated constraint to the model. They count towards `most_equations`. */
    size_t curvature_rows;
    double *residuals, *jacobian;              /* f; the Jacobian is NULL when only values are wanted */
    double *constraints, *constraint_jacobian; /* g */
} lm_terms;

typedef struct lm_solver {
    size_t unknowns, most_equations, most_inequalities;
    double tolerance; /* the largest cost that counts as a solution */
    void (*evaluate)(void *context, const double *x, lm_terms *out);
    bool (*should_stop)(void *context); /* asked before each factorisation; may be NULL */
    void *context;

    double cost, damping;      /* as the last minimisation left them */
    bool converged;            /* whether that cost is within the tolerance */
    size_t evaluations, steps; /* these count up */
    lm_terms here, trial;
    double *memory;
} lm_solver;

typedef struct lm_rule {
    double damping; /* to start with; 0 keeps the last one */
    size_t most_steps;
    size_t patience; /* it gives up when this many steps have not multiplied the cost by `gain` or less */
    double gain;
    double enough; /* a cost to stop at */
} lm_rule;

/* Allocates for the sizes that are filled in; `unknowns` may be lowered afterwards. */
completed lm_start(lm_solver *d);
void lm_free(lm_solver *d);
double lm_bytes(const lm_solver *d);

/* Improves x, and says whether it converged. */
bool lm_minimise(lm_solver *d, double *x, lm_rule rule);

#endif
