/* A family's symbol at Gauss-Legendre points of a band, in many digits.
 *
 * The weights that fit a narrow band are extremely ill-conditioned. So the directions are made orthonormal
 * here, and only then handed to doubles, in which the problem is a tame one. */
#ifndef DESIGN_WEIGHTS_WAVES_H
#define DESIGN_WEIGHTS_WAVES_H

#include "design/weights/family.h"

/* Complex values are kept as two blocks of `points`: the real parts, then the imaginary ones. */
typedef struct waves {
    const family *family;
    size_t points;
    size_t parts; /* of the error: 1 for a symmetric family, whose other part is always 0 */
    double band;
    /* Linearise as if the symbol were already the ideal one (Sanathanan and Koerner). That steps straight to
     * a good fit from afar, but does not settle on the best. */
    bool about_ideal;
    mpfr_ptr nodes, roots; /* on [0, 1], and the square roots of their weights */
    double *node_values, *root_values, *barycentric;

    mpfr_ptr right, left; /* each side's sum, for each direction and last for the base */
    mpfr_ptr ideal;
    mpfr_ptr symbol, inverse; /* of the member last measured; the inverse is its left side's */
    mpfr_ptr
        columns; /* [freedom + 1][parts * points]: the error's slopes and then the error, times the roots */
    mpfr_ptr triangle; /* [freedom + 1][freedom]: each column in terms of the orthonormal ones */
    mpfr_ptr spare;
} waves;

/* For bands up to `widest`. False when memory ran out; call waves_free either way. */
bool waves_start(waves *w, const family *f, double widest);
void waves_free(waves *w);
size_t waves_points(const family *f, double widest);

void waves_set_band(waves *w, double band);

/* Puts a member's error in the last column, and returns the root of its mean square. */
double waves_measure(const waves *w, mpfr_srcptr multiples);

/* Fills the other columns at that member, makes them orthonormal, and takes what they span out of the last.
 */
void waves_linearise(const waves *w);

/* Turns multiples of the orthonormal columns into multiples of the directions, in place. */
void waves_to_directions(const waves *w, mpfr_ptr step);

/* The factors that interpolate a column, roots and all, at x in [0, 1]. */
void waves_interpolate(const waves *w, double x, double *factors);

#endif
