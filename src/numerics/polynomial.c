#include "numerics/polynomial.h"

#include "numerics/peak.h"

#include <math.h>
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

typedef struct level_set {
    mpfr_srcptr coefficients;
    size_t degree;
    double level, sign;
    mpfr_ptr work;
} level_set;

/* Rounded away from 0, so that it keeps its sign. */
static double height_at(const void *state, double x) {
    const level_set *s = state;
    polynomial_at(s->coefficients, s->degree, x, s->work);
    mpfr_sub_d(s->work, s->work, s->level, MPFR_RNDN);
    return s->sign * mpfr_get_d(s->work, MPFR_RNDA);
}

double polynomial_crossing(mpfr_srcptr coefficients, size_t degree, double level, double low, double high,
                           mpfr_ptr work) {
    level_set s = {.coefficients = coefficients, .degree = degree, .level = level, .sign = 1, .work = work};
    s.sign = copysign(1, height_at(&s, high));
    const real_function f = {.at = height_at, .state = &s};
    const graph_point from = graph_at(f, low), to = graph_at(f, high);
    return to.value == 0 ? high : from.value > 0 ? low : crossing_between(f, 0, from, to, 0);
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
