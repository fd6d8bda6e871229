/* The member of a space of weights with the least error on a band. For an explicit stencil that is one convex
 * problem; with a left side it is a sequence of them, from a start that the caller gives. */
#ifndef FAMILIES_WEIGHTS_DESIGN_FIT_H
#define FAMILIES_WEIGHTS_DESIGN_FIT_H

#include "families/weights/design/deadlines.h"
#include "families/weights/design/waves.h"

/* A compact stencil's left side stays this far from 0 at every wavenumber, with its centre weight at 1. */
#define LEAST_LEFT_SIDE 1e-4

typedef struct band_fit {
    waves waves;
    deadlines *deadlines;
    wave_error error;   /* of the member that band_fit_improve left */
    mpfr_ptr multiples; /* of the space's directions: the current member */
    mpfr_ptr step, tried, vector;
    mpfr_ptr kept; /* a member put aside */
    size_t evaluations;
    double gap;  /* that the last convex problem was left with, as a share of the error; 0 if it converged */
    bool failed; /* memory ran out */
} band_fit;

/* Call band_fit_free in any case. */
completed band_fit_start(band_fit *fit, const weight_space *f, deadlines *d, double widest, charging c);
void band_fit_free(band_fit *fit);

/* Fits the right side to the present left side, in least squares. */
void band_fit_right_side(band_fit *fit);

/* Improves the current member, and returns its largest error, or the root of its mean square, with what
 * rounding adds. That is infinite if its left side is not invertible, or if it was stopped before it knew. */
double band_fit_improve(band_fit *fit, bool largest);

/* Goes on from an improved member to the optimum in many digits, if that is no worse once rounded. The fit
 * can improve nothing afterwards. */
void band_fit_sharpen(band_fit *fit, bool largest);

void band_fit_keep(band_fit *fit);
void band_fit_restore(band_fit *fit);

#endif
