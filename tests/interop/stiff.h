/* The problem of stiff.py, whose drivers take and print what those of problem.h do. They are compiled with
 * ADDITIVE set to 1 for a pair, and to 0 for one tableau. */
#ifndef INTEROP_STIFF_H
#define INTEROP_STIFF_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define END 4.0
#define DECAY 1e4

static inline void nonstiff_slope(double t, const double *y, double *dy) {
    const double speed = y[0] * y[0] + y[1] * y[1] + cos(t) - sin(2 * t);
    dy[0] = -speed * y[1];
    dy[1] = speed * y[0];
    dy[2] = 0;
}

static inline void stiff_slope(double t, const double *y, double *dy) {
    const double pull = 1 - y[0] * y[0] - y[1] * y[1];
    dy[0] = pull * y[0] - sin(2 * t) * y[1];
    dy[1] = pull * y[1] + sin(2 * t) * y[0];
    dy[2] = -DECAY * (1 + y[0] * y[0]) * y[2];
}

static inline void report(const double *y, long steps) {
    printf("%.17g %.17g %.17g %ld\n", y[0], y[1], y[2], steps);
}

#endif
