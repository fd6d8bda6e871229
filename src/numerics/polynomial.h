/* Real polynomials in many digits, with coefficients from the constant up. */
#ifndef NUMERICS_POLYNOMIAL_H
#define NUMERICS_POLYNOMIAL_H

#include "numerics/reals.h"

#include <complex.h>

static inline double squared_modulus(double complex z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

enum { POLYNOMIAL_MOST_DEGREE = 64 };

/* `work` is one real of the coefficients' precision. */
double polynomial_at(mpfr_srcptr coefficients, size_t degree, double x, mpfr_ptr work);

/* Where it crosses `level` between `low` and `high`, which lie on either side of that. */
double polynomial_crossing(mpfr_srcptr coefficients, size_t degree, double level, double low, double high,
                           mpfr_ptr work);

/* The points in (0, limit) where that derivative changes sign, rising. None can be missed, however close two
 * lie: each derivative is monotonic between the sign changes of the next. Returns their count, or -1 when
 * memory ran out. */
int polynomial_sign_changes(mpfr_srcptr coefficients, size_t degree, size_t derivative, double limit,
                            double *points);

#endif
