/* The Ehrlich-Aberth iteration: z -= p / (p' - p * the sum over the other roots w of 1 / (z - w)), until p(z)
 * is lost in its own rounding (Bini, Numerical Algorithms 13, 1996). */
#include "numerics/aberth.h"

#include <float.h>
#include <math.h>

enum { MOST_SWEEPS = 2000, REFINING_SWEEPS = 20, ROUNDINGS_PER_TERM = 4 };

/* Starts that are symmetric about the real axis would stay so. */
static const long double first_angle = 0.7L;

wide_complex wide_polynomial_at(const wide_complex *coefficients, size_t degree, wide_complex z) {
    wide_complex value = coefficients[degree];
    for (size_t k = degree; k--;)
        value = value * z + coefficients[k];
    return value;
}

/* Moves one root, and says whether it had settled already. */
static bool improve(const wide_complex *c, size_t degree, wide_complex *roots, size_t i) {
    const wide_complex z = roots[i];
    const long double modulus = cabsl(z);
    wide_complex value = 0, derivative = 0, repulsion = 0;
    long double size = 0;
    for (size_t k = degree + 1; k--;) {
        derivative = derivative * z + value;
        value = value * z + c[k];
        size = size * modulus + fabsl(creall(c[k])) + fabsl(cimagl(c[k]));
    }
    if (cabsl(value) <= ROUNDINGS_PER_TERM * (long double)degree * LDBL_EPSILON * size)
        return isfinite(size);
    for (size_t j = 0; j < degree; j++)
        repulsion += roots[j] == z ? 0 : 1 / (z - roots[j]);
    roots[i] -= value / (derivative - value * repulsion);
    return false;
}

static bool settle(const wide_complex *coefficients, size_t degree, wide_complex *roots, int sweeps) {
    bool settled = false;
    for (int sweep = 0; sweep < sweeps && !settled; sweep++) {
        settled = true;
        for (size_t i = 0; i < degree; i++)
            settled &= improve(coefficients, degree, roots, i);
    }
    return settled;
}

bool aberth_refine(const wide_complex *coefficients, size_t degree, wide_complex *roots) {
    return coefficients[0] != 0 && settle(coefficients, degree, roots, REFINING_SWEEPS);
}

bool aberth_roots(const wide_complex *coefficients, size_t degree, wide_complex *roots) {
    for (; degree && coefficients[0] == 0; degree--, coefficients++)
        *roots++ = 0;
    for (size_t i = 0; i < degree; i++)
        roots[i] = powl(cabsl(coefficients[0] / coefficients[degree]), 1 / (long double)degree) *
                   cexpl((wide_complex)I * (first_angle + 2 * (long double)M_PI * (long double)i) /
                         (long double)degree);
    return settle(coefficients, degree, roots, MOST_SWEEPS);
}
