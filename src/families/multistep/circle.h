/* Trigonometric sums on the unit circle, as polynomials in u = 1 - cos(theta), which runs from 0 to 2. */
#ifndef FAMILIES_MULTISTEP_CIRCLE_H
#define FAMILIES_MULTISTEP_CIRCLE_H

#include "numerics/reals.h"

/* Chebyshev's polynomials cancel by 2.6 bits a step, and the real part's leading terms by as much again. */
enum { LOCUS_BITS = 448 };

/* Adds to `sum` that of c[m] cos(m theta) up to m = top, or for `sines` of c[m] sin(m theta) / sin(theta), by
 * Chebyshev's recurrence. `scratch` has 2 top + 5 reals. */
void circle_expand(mpfr_srcptr c, size_t top, bool sines, mpfr_ptr sum, mpfr_ptr scratch);

#endif
