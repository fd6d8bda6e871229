/* Levenberg-Marquardt on equations and limits: it minimises the sum of the squares of the equations' values
 * and of the limits' positive parts. Damping keeps it sound where the Jacobian is rank deficient. */
#ifndef NUMERICS_DESCENT_H
#define NUMERICS_DESCENT_H

#include <stdbool.h>
#include <stddef.h>

/* Slopes are rows of one entry for each unknown. */
typedef struct terms {
    size_t equations; /* always the same ones, within one descent */
    size_t limits;    /* those that are broken or close to it */
    /* Rows of slopes after the equations', with no values. Their squares add the curvature of a broken limit
     * to the model, which would otherwise take it for flat. They count towards `most_equations`. */
    size_t bends;
    double *values;
    double *slopes; /* NULL when only values are wanted */
    double *limit_values;
    double *limit_slopes;
} terms;

typedef struct descent {
    size_t unknowns;
    size_t most_equations;
    size_t most_limits;
    void (*evaluate)(void *context, const double *x, terms *out);
    bool (*should_stop)(void *context); /* asked before each factorisation; may be NULL */
    void *context;

    double damping;     /* carried from one run to the next */
    size_t evaluations; /* counts up */
    size_t steps;
    terms here, trial;
    double *memory;
} descent;

typedef struct descent_rule {
    size_t most_steps;
    size_t patience; /* it gives up when this many steps have not multiplied the cost by `gain` or less */
    double gain;
    double enough; /* a cost to stop at */
} descent_rule;

/* Allocates for the sizes that are filled in; `unknowns` may be lowered afterwards. False when memory ran
 * out. */
bool descent_start(descent *d);
void descent_free(descent *d);
double descent_bytes(const descent *d);

/* Improves x, and returns its cost. */
double descent_run(descent *d, double *x, descent_rule rule);

#endif
