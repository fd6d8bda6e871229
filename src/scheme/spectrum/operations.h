/* What a family hands over for the largest stable step: a scheme in space its eigenvalues, and a time stepper
 * its growth on y' = lambda y. */
#ifndef SCHEME_SPECTRUM_OPERATIONS_H
#define SCHEME_SPECTRUM_OPERATIONS_H

#include <complex.h>
#include <math.h>
#include <stddef.h>

/* The leading term, factor * y^power, of a function on the imaginary axis z = iy. Both are 0 if it has none.
 */
typedef struct axis_term {
    double factor;
    size_t power;
} axis_term;

/* The eigenvalues of a periodic grid, which fill a curve as it is refined. */
typedef struct spectral_curve {
    double complex (*at)(const void *state, double t); /* for t from 0 to 1; NULL if there is no curve */
    void *state;                                       /* released with free */
    axis_term
        damping; /* -Re lambda, as the curve leaves 0. The power is 1 if it is no tangent of the axis. */
} spectral_curve;

/* Near 0 a curve's real part is lost in its uncertainty, and its leading term is the better value. */
static inline double damped_real_part(axis_term damping, double y, double computed, double uncertainty) {
    const double leading = -damping.factor * pow(y, (double)damping.power);
    return fabs(computed - leading) <= uncertainty ? leading : computed;
}

/* Points, a curve, or both, on a grid of spacing 1. Conjugates are implied. */
typedef struct eigenvalues {
    double complex *points; /* released with free */
    size_t count;
    spectral_curve curve;
    double rounding; /* what a part of a point that is given as 0 may really be; 0 for a double's own */
} eigenvalues;

/* The factor by which one step multiplies a solution, at z = h lambda: |R(z)|, or a largest root. */
typedef struct amplification {
    double (*at)(void *state, double complex z);
    double (*uncertainty)(void *state, double complex z); /* of that, from the digits and from rounding */
    /* May be NULL. The most by which an error made inside the step is multiplied. */
    double (*internal)(void *state, double complex z);
    void *state;        /* released with free */
    size_t degree;      /* it has about this many peaks along a ray */
    size_t evaluations; /* of f in one step; 0 for an implicit method */
    axis_term growth;   /* of the factor over 1 */
} amplification;

#endif
