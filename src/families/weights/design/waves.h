/* The symbol of a space of weights at Gauss-Legendre points of a band, in many digits.
 *
 * The weights that fit a narrow band are extremely ill-conditioned. So the directions are made orthonormal
 * here, and only then handed to doubles, in which the problem is well conditioned.
 *
 * The exact optimum on many points has weights so large that rounding them undoes it. So each weight is also
 * charged the error that its rounding causes, as in Tikhonov's regularisation. A weight of 0 costs nothing,
 * so a design is still open to any larger set of offsets, at the same total. */
#ifndef FAMILIES_WEIGHTS_DESIGN_WAVES_H
#define FAMILIES_WEIGHTS_DESIGN_WAVES_H

#include "base/stop.h"
#include "families/weights/design/space.h"

/* What the weights are charged for. With no digits, nothing. */
typedef struct charging {
    size_t digits; /* to which they will be rounded */
    double share;  /* of the bound on that rounding's error */
} charging;

/* Roundings are independent, so the bound is about eight times their deviation. A promise needs all of it,
 * but the least error comes from charging what is likely in its norm. */
#define SHARE_OF_BOUND 1.0
#define SHARE_OF_PEAK 0.2
#define SHARE_OF_MEAN 0.1

/* Complex values are kept as two blocks of `points`: the real parts, then the imaginary ones. */
typedef struct waves {
    const weight_space *space;
    size_t points;
    size_t parts;  /* of the error: 1 for a symmetric space, whose other part is always 0 */
    size_t height; /* of a column: parts * points errors, and then any charges */
    double band;
    charging charging;
    stop_hook *stop; /* once it has stopped, what the functions below leave is of no use */
    /* Linearise as if the symbol were already the ideal one (Sanathanan and Koerner). That steps straight to
     * a good fit from afar, but does not settle on the best. */
    bool about_ideal;
    mpfr_ptr nodes, roots; /* on [0, 1], and the square roots of their weights */
    double *node_values, *root_values, *barycentric;

    mpfr_ptr right, left; /* each side's sum, for each direction and last for the base */
    mpfr_ptr ideal;
    mpfr_ptr symbol, inverse; /* of the member last measured; the inverse is its left side's */
    mpfr_ptr member;
    double steepness;  /* the largest modulus of that inverse, which multiplies the rounding */
    size_t steepest;   /* the point that has it */
    mpfr_ptr columns;  /* [freedom + 1][height]: the error's Jacobian and then the error, times the roots */
    mpfr_ptr triangle; /* [freedom + 1][freedom]: each column in terms of the orthonormal ones */
    mpfr_ptr spare;
} waves;

typedef struct wave_error {
    double fit;      /* in many digits */
    double rounding; /* the norm of the charges */
} wave_error;

/* For bands up to `widest`. Call waves_free in any case. */
completed waves_start(waves *w, const weight_space *f, double widest, charging c, stop_hook *stop);
void waves_free(waves *w);
size_t waves_points(const weight_space *f, double widest);

void waves_set_band(waves *w, double band);

/* Puts a member's error in the last column, and returns the root of its mean square. */
wave_error waves_measure(waves *w, mpfr_srcptr multiples);

/* Fills the other columns at that member, makes them orthonormal, and takes what they span out of the last.
 */
void waves_linearise(const waves *w);

/* Turns multiples of the orthonormal columns into multiples of the directions, in place. */
void waves_to_directions(const waves *w, mpfr_ptr step);

/* The factors that interpolate a column, roots and all, at x in [0, 1]. */
void waves_interpolate(const waves *w, double x, double *factors);

#endif
