/* The problem of problem.py. A driver takes requests as arguments: a number of fixed steps or, below 1, a
 * tolerance. For each it prints the final state and the steps taken. */
#ifndef INTEROP_PROBLEM_H
#define INTEROP_PROBLEM_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define END 4.0

static inline void slope(double t, const double *y, double *dy) {
    const double speed = y[0] * y[0] + y[1] * y[1] + cos(t);
    dy[0] = -speed * y[1];
    dy[1] = speed * y[0];
}

static inline void report(const double *y, long steps) {
    printf("%.17g %.17g %ld\n", y[0], y[1], steps);
}

#endif
