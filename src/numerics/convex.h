/* Small convex problems in doubles, by a logarithmic barrier. The last unknown is the one to minimise, unless
 * the objective is a distance. */
#ifndef NUMERICS_CONVEX_H
#define NUMERICS_CONVEX_H

#include "base/stop.h"

#include <stddef.h>

/* A row holds one slope for each unknown and then a constant: its value is slopes . y + constant. */
typedef struct convex_problem {
    size_t unknowns;
    const double *limits; /* rows whose values must stay positive */
    size_t limit_count;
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

/* Starts from a y that is strictly inside, and stays inside, also if the hook stops it. False when memory ran
 * out. */
bool convex_solve(const convex_problem *p, double *y);

#endif
