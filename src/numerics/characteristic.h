/* det(I - zM) of a square matrix, in many digits, with its derivatives by the entries. */
#ifndef NUMERICS_CHARACTERISTIC_H
#define NUMERICS_CHARACTERISTIC_H

#include "base/stop.h"
#include "numerics/reals.h"

/* The recurrence cancels digits, and its last coefficient may be as small as a product of n entries. */
static inline mpfr_prec_t characteristic_bits(size_t n) {
    return 320 + 16 * (mpfr_prec_t)n;
}

/* The matrix is held by rows, in that many bits. Sets n + 1 coefficients, from the constant up; one that is
 * only rounding becomes 0. The derivative of coefficient k by entry (i, j) goes to jacobian[(k n + i) n + j],
 * for k up to n, unless that is NULL. */
completed characteristic_polynomial(mpfr_srcptr matrix, size_t n, mpfr_ptr coefficients,
                                    long double *jacobian, stop_hook *stop);

#endif
