/* The SSP coefficient of an implicit method. */
#include "families/runge_kutta/implicit/method.h"

#include <math.h>
#include <stdlib.h>

enum { BITS = 192, BISECTIONS = 44 };

/* From order 2 the radius is a few times the stages at most. A method that is monotonic this far is so for
 * ever. */
static const double unbounded_radius = 1 << 30;

/* What the arithmetic leaves of an exact 0. */
static const double rounded_zero = 1e-45;

/* Rows of s + 1 by 2s: the first s columns of I + rK, and of K, where K is A above the weights. */
static void pose(mpfr_ptr rows, mpfr_srcptr k, size_t s, double radius) {
    for (size_t i = 0; i <= s; i++)
        for (size_t j = 0; j < s; j++) {
            mpfr_ptr entry = &rows[2 * s * i + j];
            mpfr_mul_d(entry, &k[i * s + j], radius, MPFR_RNDN);
            mpfr_add_ui(entry, entry, i == j, MPFR_RNDN);
            mpfr_set(entry + s, &k[i * s + j], MPFR_RNDN);
        }
}

/* Gauss-Jordan elimination. Within the radius I + rK is the inverse of an M-matrix, so every pivot is
 * positive. */
static bool solve(mpfr_ptr rows, size_t s, mpfr_ptr work) {
    for (size_t p = 0; p < s; p++) {
        mpfr_ptr pivot_row = &rows[2 * s * p];
        if (mpfr_sgn(&pivot_row[p]) <= 0)
            return false;
        for (size_t j = p + 1; j < 2 * s; j++)
            mpfr_div(&pivot_row[j], &pivot_row[j], &pivot_row[p], MPFR_RNDN);
        for (mpfr_ptr row = rows; row <= &rows[2 * s * s]; row += 2 * s) {
            mpfr_neg(&row[p], &row[p], MPFR_RNDN);
            for (size_t j = p + 1; row != pivot_row && j < 2 * s; j++)
                reals_add_product(&row[j], &row[p], &pivot_row[j], work);
        }
    }
    return true;
}

/* Kraaijevanger (1991): r (I + rK)^-1 K is nonnegative, with row sums up to 1. */
static bool is_monotonic(const rk_method *m, mpfr_srcptr k, double radius, double slack, mpfr_ptr work) {
    const size_t s = m->stages;
    mpfr_ptr rows = work + 1;
    pose(rows, k, s, radius);
    if (!solve(rows, s, work))
        return false;
    for (size_t i = 0; i <= s; i++) {
        mpfr_set_zero(work, 1);
        for (size_t j = 0; j < s; j++) {
            mpfr_srcptr entry = &rows[2 * s * i + s + j];
            if (mpfr_cmp_d(entry, -rounded_zero - slack * fabs(m->values[i * s + j]) / (1 + radius)) < 0)
                return false;
            mpfr_add(work, work, entry, MPFR_RNDN);
        }
        if (!(radius * real_to_double(work) <= 1 + slack))
            return false;
    }
    return true;
}

double method_ssp(const rk_method *m, double slack) {
    mpfr_ptr k = reals_from_numbers(&m->rows, BITS), work = reals_new(2 * m->rows.count + 1, BITS);
    double low = k && work ? 0 : NAN, high = 1;
    while (low < unbounded_radius && is_monotonic(m, k, high, slack, work)) {
        low = high;
        high *= 2;
    }
    for (int step = 0; step < BISECTIONS && low < unbounded_radius && !stop_asked(m->stop); step++) {
        const double middle = (low + high) / 2;
        *(is_monotonic(m, k, middle, slack, work) ? &low : &high) = middle;
    }
    free(k);
    free(work);
    return stop_happened(m->stop) ? NAN : low >= unbounded_radius ? INFINITY : low;
}
