/* Small convex problems in doubles, by a logarithmic barrier (Boyd and Vandenberghe, Convex Optimization,
 * section 11.3). The last unknown is the one to minimise, unless the objective is a distance. */
#ifndef NUMERICS_CONVEX_H
#define NUMERICS_CONVEX_H

#include "base/stop.h"

#include <stddef.h>

/* A row holds one coefficient for each unknown and then a constant: its value is coefficients . y + constant.
 */
typedef struct convex_problem {
    size_t unknowns;
    const double *constraints; /* rows whose values must stay positive */
    size_t constraint_count;
    const double
        *cones; /* groups of `cone_rows` rows, the norm of whose values must stay under the last unknown */
    size_t cone_count;
    size_t cone_rows;
    const double *nearest; /* if not NULL, the objective is the distance from this point */
    double gap;            /* how far from optimal the objective may end */
    /* If not NULL, rows whose values' norm is added to the last unknown in the objective. */
    const double *charges;
    size_t charge_count;
    stop_hook *stop; /* may be NULL */
} convex_problem;

typedef struct convex_outcome {
    bool out_of_memory;
    bool converged; /* to the gap asked for. Rounding, or the hook, can end it sooner. */
    double gap;     /* that was reached; infinite if none was */
} convex_outcome;

/* Starts from a y that is strictly inside, and stays inside however it ends. */
convex_outcome convex_solve(const convex_problem *p, double *y);

#endif
