/* A scheme's error on the paper's unseen problems (its Appendix III) over a range of steps, and its slope. */
#ifndef STUDY_CURVE_H
#define STUDY_CURVE_H

#include "scheme/scheme.h"

enum { CURVE_POINTS = 29 };

typedef enum bend_cause { BEND_NONE, BEND_ROUNDING, BEND_BIAS } bend_cause;

typedef struct curve {
    double step[CURVE_POINTS]; /* falling */
    double error[CURVE_POINTS];
    double slope;
    bend_cause cause;
    size_t bend; /* the first point that has left the fitted line, unless the cause is BEND_NONE */
} curve;

/* Relative errors: of a stencil on 2 exp(18 x) at 0; of Adams-Bashforth weights integrating its derivative
 * from 0 to 1, from exact starting values; of a tableau on y' = 1 - x + 4 y from y(0) = 1 to x = 1. */
curve curve_measure(const evs_scheme *scheme);

/* Whether the fitted slope is within 0.3 of an order. */
bool curve_has_order(const curve *c, size_t order);

#endif
