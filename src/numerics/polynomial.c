#include "numerics/polynomial.h"

#include <stdlib.h>
#include <string.h>

double polynomial_at(mpfr_srcptr coefficients, size_t degree, double x, mpfr_ptr work) {
    mpfr_set(work, &coefficients[degree], MPFR_RNDN);
    for (size_t k = degree; k--;) {
        mpfr_mul_d(work, work, x, MPFR_RNDN);
        mpfr_add(work, work, &coefficients[k], MPFR_RNDN);
    }
    return real_to_double(work);
}

static bool is_above(mpfr_srcptr coefficients, size_t degree, double level, double x, mpfr_ptr work) {
    polynomial_at(coefficients, degree, x, work);
    return mpfr_cmp_d(work, level) > 0;
}

double polynomial_crossing(mpfr_srcptr coefficients, size_t degree, double level, double low, double high,
                           mpfr_ptr work) {
    const bool rising = is_above(coefficients, degree, level, high, work);
    for (int step = 0; step < 200 && high - low > 0x1p-53 * high; step++) {
        const double middle = (low + high) / 2;
        if (middle <= low || middle >= high)
            break;
        *(is_above(coefficients, degree, level, middle, work) == rising ? &high : &low) = middle;
    }
    return low;
}

int polynomial_sign_changes(mpfr_srcptr coefficients, size_t degree, size_t derivative, double limit,
                            double *points) {
    mpfr_ptr work = reals_new(degree + 2, mpfr_get_prec(coefficients));
    if (!work)
        return -1;
    mpfr_ptr derived = work + 1;
    size_t count = 0;
    for (size_t order = degree; order-- > derivative;) {
        const size_t top = degree - order;
        mpfr_set_ui(work, 1, MPFR_RNDN); /* binomial(k + order, k) */
        for (size_t k = 0; k <= top; k++) {
            mpfr_mul(&derived[k], &coefficients[k + order], work, MPFR_RNDN);
            mpfr_mul_ui(work, work, k + order + 1, MPFR_RNDN);
            mpfr_div_ui(work, work, k + 1, MPFR_RNDN);
        }
        double ends[POLYNOMIAL_MOST_DEGREE + 2] = {0};
        memcpy(ends + 1, points, count * sizeof *ends);
        ends[count + 1] = limit;
        const size_t pieces = count + 1;
        count = 0;
        polynomial_at(derived, top, 0, work);
        int sign = mpfr_sgn(work);
        for (size_t i = 0; i < pieces; i++) {
            polynomial_at(derived, top, ends[i + 1], work);
            const int next = mpfr_sgn(work);
            if (sign * next < 0)
                points[count++] = polynomial_crossing(derived, top, 0, ends[i], ends[i + 1], work);
            sign = next ? next : sign;
        }
    }
    free(work);
    return (int)count;
}
