/* Coefficients that were found in many digits, rounded to those that are printed. */
#ifndef FAMILIES_RUNGE_KUTTA_ROUNDED_ROW_H
#define FAMILIES_RUNGE_KUTTA_ROUNDED_ROW_H

#include "numerics/reals.h"

/* A whole number becomes exact, and what lies far below the last place of 1 becomes 0. */
void tableau_round_entry(number *to, mpfr_srcptr value, size_t digits);

/* Rounds a row so that it adds up to `sum` exactly: a node on its bound must not pass it by a rounding. */
void tableau_round_row(number *row, mpfr_srcptr values, size_t count, const number *sum, size_t digits);

#endif
