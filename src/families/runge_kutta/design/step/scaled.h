/* The condition |R(z)| <= 1, in a form that keeps its meaning near 0.
 *
 * There |R| - 1 vanishes like w = |Re z| + |z|^m / m!, where m is the first even power above the order, so a
 * margin or a tolerance would swamp it. With R exp(-i Im z) = 1 + e, the value that must lie in the unit disk
 * is therefore 1 + Re e / w + i Im e / sqrt(w). That implies the condition, and is as convex in R. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_STEP_SCALED_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_STEP_SCALED_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct scaling {
    double width;        /* w, with room to spare; at 1, the value is R itself */
    double complex turn; /* exp(-i Im z) */
    double complex base; /* the value if R is the Taylor polynomial of the order */
} scaling;

bool scaling_is_needed(double complex z, size_t order);

/* z must not be 0. */
scaling scaling_at(double complex z, size_t order);

/* What a change in R adds to the value. */
double complex scaled_change(const scaling *s, double complex change);

#endif
