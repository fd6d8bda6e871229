/* Sturm chains in many digits: they count a polynomial's zeros on the positive axis or in a sector, and miss
 * none. Coefficients run from the constant up. One that cancels to half the digits is taken for 0. */
#ifndef NUMERICS_STURM_H
#define NUMERICS_STURM_H

#include "numerics/polynomial.h"

enum { STURM_MOST_DEGREE = 2 * POLYNOMIAL_MOST_DEGREE };

/* f, g, and then each remainder with its sign turned. The last is the greatest common divisor. */
typedef struct sturm_chain {
    mpfr_ptr terms;
    size_t stride, count;
    size_t degrees[STURM_MOST_DEGREE + 3];
} sturm_chain;

/* Both have degree + 1 coefficients, of which the last may be 0. With g NULL it is the derivative of f.
 * Release `terms` with free. */
completed sturm_start(sturm_chain *chain, mpfr_srcptr f, mpfr_srcptr g, size_t degree);

static inline mpfr_ptr sturm_term(const sturm_chain *chain, size_t index) {
    return chain->terms + index * chain->stride;
}

/* How far from 0 a polynomial stays positive: 0 if it starts negative, and infinite if it has no positive
 * zero or is 0 throughout. Unless `located`, any other length is given as 1. NaN when memory ran out. */
double polynomial_positive_length(mpfr_srcptr p, size_t degree, bool located);

/* The real and imaginary parts of p(r w), as polynomials in r. `work` is three reals. */
void polynomial_on_ray(mpfr_srcptr p, size_t degree, double complex w, mpfr_ptr real, mpfr_ptr imaginary,
                       mpfr_ptr work);

/* The number of zeros in the sector round the negative axis that has the ray through w, with Im w > 0, for
 * its edge. p(0) and the last coefficient must not be 0. -1 when memory ran out. */
int polynomial_zeros_in_sector(mpfr_srcptr p, size_t degree, double complex w);

#endif
