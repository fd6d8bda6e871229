/* Levenberg-Marquardt on equations and limits: it minimises the sum of the squares of the equations' values
 * and of the limits' positive parts. Damping keeps it sound where the Jacobian is rank deficient. */
#ifndef NUMERICS_LEVENBERG_MARQUARDT_H
#define NUMERICS_LEVENBERG_MARQUARDT_H

#include <stdbool.h>
#include <stddef.h>

/* Slopes are rows of one entry for each unknown. */
typedef struct lm_terms {
    size_t equations;    /* always the same ones, within one descent */
    size_t inequalities; /* those that are broken or close to it */
    /* Rows of slopes after the equations', with no values. Their squares add the curvature of a broken limit
     * to the model, which would otherwise take it for flat. They count towards `most_equations`. */
    size_t curvature_rows;
    double *residuals;
    double *jacobian; /* NULL when only values are wanted */
    double *constraints;
    double *constraint_jacobian;
} lm_terms;

typedef struct lm_solver {
    size_t unknowns;
    size_t most_equations;
    size_t most_inequalities;
    void (*evaluate)(void *context, const double *x, lm_terms *out);
    bool (*should_stop)(void *context); /* asked before each factorisation; may be NULL */
    void *context;

    double damping;     /* carried from one run to the next */
    size_t evaluations; /* counts up */
    size_t steps;
    lm_terms here, trial;
    double *memory;
} lm_solver;

typedef struct lm_rule {
    size_t most_steps;
    size_t patience; /* it gives up when this many steps have not multiplied the cost by `gain` or less */
    double gain;
    double enough; /* a cost to stop at */
} lm_rule;

/* Allocates for the sizes that are filled in; `unknowns` may be lowered afterwards. False when memory ran
 * out. */
bool lm_start(lm_solver *d);
void lm_free(lm_solver *d);
double lm_bytes(const lm_solver *d);

/* Improves x, and returns its cost. */
double lm_minimise(lm_solver *d, double *x, lm_rule rule);

#endif
