/* Peaks and crossings of a function of one real variable, in doubles. A scan can miss two that lie between
 * the same samples; for a polynomial, polynomial_sign_changes cannot. */
#ifndef NUMERICS_PEAK_H
#define NUMERICS_PEAK_H

#include <stdbool.h>
#include <stddef.h>

typedef struct real_function {
    double (*at)(const void *state, double x);
    const void *state;
} real_function;

typedef struct graph_point {
    double x, value;
} graph_point;

static inline graph_point graph_at(real_function f, double x) {
    return (graph_point){.x = x, .value = f.at(f.state, x)};
}

/* Of two points, in either order, just one lies above `level`. Returns an x that does not, within `tolerance`
 * of one that does. With a tolerance of 0 they are neighbouring doubles. f need not be continuous. */
double crossing_between(real_function f, double level, graph_point a, graph_point b, double tolerance);

/* Fill the settings by name, leave the rest zero, and call one of the two functions until it says false. */
typedef struct scan {
    real_function f;
    double end; /* of [0, end], which is cut into `intervals` */
    size_t intervals;
    bool crowded;     /* towards both ends, as the extrema of a polynomial are */
    double tolerance; /* in x, as a share of `end` */

    size_t taken; /* samples so far */
    graph_point before, now;
} scan;

/* The next local maximum, which may be an end. One whose sample is under `floor` is left at that sample. */
bool scan_next_peak(scan *s, double floor, graph_point *peak);

/* The next x at which f passes 0. It rose there if s->now.value is positive. */
bool scan_next_zero(scan *s, double *x);

#endif
