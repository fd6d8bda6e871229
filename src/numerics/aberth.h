/* All roots of a complex polynomial, whose coefficients run from the constant up. */
#ifndef NUMERICS_ABERTH_H
#define NUMERICS_ABERTH_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

/* Wider than a double where the machine has that, so that its errors lie under those of the data. */
typedef long double complex wide_complex;

wide_complex wide_polynomial_at(const wide_complex *coefficients, size_t degree, wide_complex z);

/* The leading coefficient must not be 0. Says whether it converged: each root is then one of a polynomial
 * within a few roundings of this one. */
bool aberth_roots(const wide_complex *coefficients, size_t degree, wide_complex *roots);

/* The same from the estimates in `roots`, which must differ. It gives up sooner. */
bool aberth_refine(const wide_complex *coefficients, size_t degree, wide_complex *roots);

#endif
