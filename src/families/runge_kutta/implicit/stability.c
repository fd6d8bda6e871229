/* Where |R| <= 1, from the polynomials. By the maximum principle a sector is stable if it has no pole and its
 * edge is stable, and along a ray |Q|^2 - |P|^2 is a polynomial, whose sign a Sturm chain settles. On the
 * imaginary axis that is Norsett's E(y) (Hairer and Wanner, Solving Ordinary Differential Equations II,
 * IV.3). */
#include "families/runge_kutta/implicit/rational.h"
#include "numerics/sturm.h"

#include <math.h>
#include <stdlib.h>

/* The angle is found to 1e-9 degrees, and the excess to ten digits between 2 to the plus and minus
 * EXCESS_BITS. */
enum { ANGLE_BISECTIONS = 37, EXCESS_BISECTIONS = 42, EXCESS_BITS = 100 };

typedef struct inquiry {
    const rational *r;
    size_t degree;
    mpfr_ptr terms[2];  /* P and Q, with the limit that R is taken to have */
    mpfr_ptr square[2]; /* |P|^2 and |Q|^2 along a ray */
    mpfr_ptr real, imaginary, margin, work;
    sturm_chain common; /* ends with the factor that P and Q share */
    bool failed;
} inquiry;

static double positive_length(inquiry *q, size_t degree, bool located) {
    const double length = polynomial_positive_length(q->margin, degree, located);
    q->failed |= isnan(length) || stop_asked(q->r->method->stop);
    return length;
}

static void square_on_ray(inquiry *q, mpfr_ptr const terms[2], double complex w) {
    for (size_t part = 0; part < 2; part++) {
        polynomial_on_ray(terms[part], q->degree, w, q->real, q->imaginary, q->work);
        for (size_t m = 0; m <= 2 * q->degree; m++)
            mpfr_set_zero(&q->square[part][m], 1);
        for (size_t j = 0; j <= q->degree; j++)
            for (size_t k = 0; k <= q->degree; k++) {
                reals_add_product(&q->square[part][j + k], &q->real[j], &q->real[k], q->work);
                reals_add_product(&q->square[part][j + k], &q->imaginary[j], &q->imaginary[k], q->work);
            }
    }
}

static int poles_in_sector(inquiry *q, double complex w) {
    const size_t last = q->common.count - 1;
    const int zeros = polynomial_zeros_in_sector(q->terms[DENOMINATOR], q->r->degree[DENOMINATOR], w);
    const int shared =
        zeros > 0 ? polynomial_zeros_in_sector(sturm_term(&q->common, last), q->common.degrees[last], w) : 0;
    q->failed |= zeros < 0 || shared < 0;
    return zeros - shared;
}

/* Gives a coefficient of the margin its uncertainty. Returns its sign, or 0 if the uncertainty hides that. */
static int allow_for_uncertainty(inquiry *q, size_t k, const term_sum *change) {
    mpfr_set_ld(q->work, rational_uncertainty(q->r, change), MPFR_RNDN);
    const int sign = mpfr_cmpabs(&q->margin[k], q->work) > 0 ? mpfr_sgn(&q->margin[k]) : 0;
    mpfr_add(&q->margin[k], &q->margin[k], q->work, MPFR_RNDN);
    return sign;
}

/* E as a polynomial in y^2. Its terms up to the order are 0, whatever rounding made of them, but the last
 * must agree with the limit. */
static double imaginary_length(inquiry *q) {
    square_on_ray(q, q->r->terms, I);
    int first_sign = 0;
    for (size_t m = 0; m <= q->degree; m++) {
        mpfr_sub(&q->margin[m], &q->square[DENOMINATOR][2 * m], &q->square[NUMERATOR][2 * m], MPFR_RNDN);
        if (m < q->degree && 2 * m <= q->r->method->order) {
            mpfr_set_zero(&q->margin[m], 1);
            continue;
        }
        term_sum change = {0};
        for (size_t part = 0; part < 2; part++)
            for (size_t k = 2 * m > q->degree ? 2 * m - q->degree : 0; k <= q->degree && k <= 2 * m; k++)
                change.factor[part][k] =
                    ((k + m + part) % 2 ? 2 : -2) * mpfr_get_ld(&q->r->terms[part][2 * m - k], MPFR_RNDN);
        const int sign = allow_for_uncertainty(q, m, &change);
        first_sign = first_sign ? first_sign : sign;
    }
    const double length = positive_length(q, q->degree, true);
    return first_sign < 0 && isfinite(length) ? 0 : sqrt(length);
}

/* How far Q(-x) + sign P(-x) stays positive. Both do for as long as |R(-x)| <= 1. */
static double real_length_to(inquiry *q, int sign) {
    for (size_t k = 0; k <= q->degree; k++) {
        (sign > 0 ? mpfr_add : mpfr_sub)(&q->margin[k], &q->r->terms[DENOMINATOR][k],
                                         &q->r->terms[NUMERATOR][k], MPFR_RNDN);
        mpfr_mul_si(&q->margin[k], &q->margin[k], k % 2 ? -1 : 1, MPFR_RNDN);
        term_sum change = {0};
        change.factor[DENOMINATOR][k] = 1;
        change.factor[NUMERATOR][k] = sign;
        allow_for_uncertainty(q, k, &change);
    }
    return positive_length(q, q->degree, true);
}

/* The least e with |P(iy)|^2 <= (1 + e) |Q(iy)|^2, by its exponent, as an excess of |R| over 1. */
static double find_excess(inquiry *q) {
    if (isinf(q->r->at_infinity))
        return INFINITY;
    square_on_ray(q, q->terms, I);
    double low = -EXCESS_BITS, high = EXCESS_BITS;
    for (int step = 0; step < EXCESS_BISECTIONS && !q->failed; step++) {
        const double middle = (low + high) / 2;
        for (size_t m = 0; m <= q->degree; m++) {
            mpfr_mul_d(q->work, &q->square[DENOMINATOR][2 * m], exp2(middle), MPFR_RNDN);
            mpfr_sub(&q->margin[m], &q->square[DENOMINATOR][2 * m], &q->square[NUMERATOR][2 * m], MPFR_RNDN);
            mpfr_add(&q->margin[m], &q->margin[m], q->work, MPFR_RNDN);
        }
        *(isinf(positive_length(q, q->degree, false)) ? &high : &low) = middle;
    }
    return high == EXCESS_BITS ? INFINITY : low == -EXCESS_BITS ? 0 : expm1(log1p(exp2(high)) / 2);
}

static bool is_stable_sector(inquiry *q, double complex w) {
    square_on_ray(q, q->terms, w);
    for (size_t m = 0; m <= 2 * q->degree; m++)
        mpfr_sub(&q->margin[m], &q->square[DENOMINATOR][m], &q->square[NUMERATOR][m], MPFR_RNDN);
    return isinf(positive_length(q, 2 * q->degree, false)) && poles_in_sector(q, w) <= 0;
}

/* Rays run through points of the line from -1 to i, whose powers are exact for as long as their digits last.
 */
static double find_angle(inquiry *q) {
    double low = 0, high = 1;
    for (int step = 0; step < ANGLE_BISECTIONS && !q->failed; step++) {
        const double middle = (low + high) / 2;
        *(is_stable_sector(q, middle - 1 + middle * (double complex)I) ? &low : &high) = middle;
    }
    return atan2(low, 1 - low) * 180 / M_PI;
}

static void decide(inquiry *q, linear_stability *out) {
    const rational *r = q->r;
    *out = (linear_stability){.left_poles = poles_in_sector(q, I), .imaginary_length = imaginary_length(q)};
    const bool axis_is_stable = isinf(out->imaginary_length);
    *(axis_is_stable ? &out->excused : &out->excess) = find_excess(q);
    if (axis_is_stable && fabs(r->at_infinity) == 1) {
        mpfr_div(q->work, &r->terms[NUMERATOR][q->degree], &r->terms[DENOMINATOR][q->degree], MPFR_RNDN);
        out->excused = fmax(out->excused, fabs(real_to_double(q->work)) - 1); /* the limit as it was typed */
    }
    out->a_stable = axis_is_stable && out->left_poles <= 0 && fabs(r->at_infinity) <= 1;
    out->l_stable = out->a_stable && r->at_infinity == 0;
    if (out->a_stable) {
        out->real_length = INFINITY;
        out->angle = 90;
        return;
    }
    out->real_length = fmin(real_length_to(q, 1), real_length_to(q, -1));
    out->angle = isinf(out->real_length) ? find_angle(q) : 0;
}

completed rational_stability(const rational *r, linear_stability *out) {
    inquiry q = {.r = r, .degree = rational_degree(r)};
    mpfr_ptr *const arrays[] = {q.terms, q.terms + 1,  q.square,  q.square + 1,
                                &q.real, &q.imaginary, &q.margin, &q.work};
    const size_t length = 2 * q.degree + 3;
    mpfr_ptr reals = reals_new(COUNT_OF(arrays) * length, mpfr_get_prec(r->terms[NUMERATOR]));
    if (!reals)
        return false;
    for (size_t k = 0; k < COUNT_OF(arrays); k++)
        *arrays[k] = reals + k * length;
    for (size_t part = 0; part < 2; part++)
        reals_copy(q.terms[part], r->terms[part], q.degree + 1);
    if (fabs(r->at_infinity) == 1)
        mpfr_mul_d(&q.terms[NUMERATOR][q.degree], &q.terms[DENOMINATOR][q.degree], r->at_infinity, MPFR_RNDN);
    q.failed = !sturm_start(&q.common, r->terms[DENOMINATOR], r->terms[NUMERATOR], q.degree);
    if (!q.failed)
        decide(&q, out);
    free(q.common.terms);
    free(reals);
    return !q.failed;
}
