/* Linear least squares by Givens rotations (Golub and Van Loan, Matrix Computations, section 5.2). It takes
 * one row at a time, and plain operations give the same bits on every platform. `r` is the triangular
 * factor, n by n and by rows, and starts as zeros.
 *
 * The band design has two others: Gram-Schmidt in many digits, where doubles cannot tell the columns apart,
 * and LAPACK's in the inner loop of its evolution, for speed. */
#ifndef NUMERICS_LEAST_SQUARES_H
#define NUMERICS_LEAST_SQUARES_H

#include <stddef.h>

/* Spoils the row. */
void least_squares_add_row(double *r, double *row, size_t n);

/* Row i of r's inverse, from entry i on; not finite if the columns are dependent. */
void least_squares_inverse_row(const double *r, size_t n, size_t i, double *row);

/* The n - 1 multiples of the other columns that come nearest to the last. */
void least_squares_solve(const double *r, size_t n, double *x);

#endif
