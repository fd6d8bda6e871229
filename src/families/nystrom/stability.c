/* A Nystrom method on y'' = -omega^2 y. With x = (omega h)^2 and N = (I + x A)^-1, a step multiplies (y, h
 * y') by
 *
 *     M = [ 1 - x b N 1     1 - x b N c  ]
 *         [   - x bp N 1    1 - x bp N c ]
 *
 * Its trace and determinant are polynomials of degree s in x, over Q = det(I + x A) (van der Houwen and
 * Sommeijer, SIAM J. Numer. Anal. 24, 1987). */
#include "families/nystrom/nystrom.h"
#include "numerics/characteristic.h"
#include "numerics/polynomial.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Series in x, cut after degree s. The entries of M come first, by rows. */
enum { M11, M12, M21, M22, DENOMINATOR, TRACE, DETERMINANT, TERM_SIZES, SPARE, SERIES };

typedef struct step_matrix {
    size_t degree;
    mpfr_ptr memory, work;
} step_matrix;

static mpfr_ptr series(const step_matrix *m, size_t which) {
    return m->memory + which * (m->degree + 1);
}

/* row = -row A, by way of `spare`. */
static void advance(const step_matrix *m, mpfr_srcptr a, mpfr_ptr row) {
    const size_t s = m->degree;
    mpfr_ptr spare = series(m, SPARE);
    for (size_t j = 0; j < s; j++) {
        mpfr_set_zero(&spare[j], 1);
        for (size_t i = 0; i < s; i++)
            reals_add_product(&spare[j], &row[i], &a[i * s + j], m->work);
    }
    for (size_t j = 0; j < s; j++)
        mpfr_neg(&row[j], &spare[j], MPFR_RNDN);
}

/* Takes x weights N 1 and x weights N c from two entries of M. Spoils the weights. */
static void fill_row(const step_matrix *m, mpfr_srcptr a, mpfr_srcptr c, mpfr_ptr weights, size_t first) {
    for (size_t i = 0; i < m->degree; i++)
        mpfr_neg(&weights[i], &weights[i], MPFR_RNDN);
    for (size_t k = 1; k <= m->degree; k++, advance(m, a, weights))
        for (size_t i = 0; i < m->degree; i++) {
            mpfr_add(&series(m, first)[k], &series(m, first)[k], &weights[i], MPFR_RNDN);
            reals_add_product(&series(m, first + 1)[k], &weights[i], &c[i], m->work);
        }
}

/* Spoils A. */
static completed fill_denominator(const step_matrix *m, mpfr_ptr a) {
    const size_t s = m->degree;
    for (size_t k = 0; k < s * s; k++)
        mpfr_neg(&a[k], &a[k], MPFR_RNDN);
    return characteristic_polynomial(a, s, series(m, DENOMINATOR), NULL, NULL);
}

/* sum += sign first second. The sizes of the terms go into TERM_SIZES. */
static void add_product(const step_matrix *m, size_t sum, int sign, size_t first, size_t second) {
    for (size_t k = 0; k <= m->degree; k++)
        for (size_t j = 0; j <= k; j++) {
            mpfr_mul(m->work, &series(m, first)[j], &series(m, second)[k - j], MPFR_RNDN);
            (sign > 0 ? mpfr_add : mpfr_sub)(&series(m, sum)[k], &series(m, sum)[k], m->work, MPFR_RNDN);
            mpfr_abs(m->work, m->work, MPFR_RNDN);
            mpfr_add(&series(m, TERM_SIZES)[k], &series(m, TERM_SIZES)[k], m->work, MPFR_RNDN);
        }
}

static void fill_numerators(const step_matrix *m) {
    add_product(m, TRACE, 1, M11, DENOMINATOR);
    add_product(m, TRACE, 1, M22, DENOMINATOR);
    for (size_t k = 0; k <= m->degree; k++)
        mpfr_set_zero(&series(m, SPARE)[k], 1);
    add_product(m, SPARE, 1, M11, M22);
    add_product(m, SPARE, -1, M12, M21);
    add_product(m, DETERMINANT, 1, SPARE, DENOMINATOR);
}

/* Free `memory` in any case. */
static completed step_matrix_start(step_matrix *m, const evs_scheme *method) {
    const size_t s = nystrom_stages(method);
    const mpfr_prec_t bits = characteristic_bits(s);
    *m = (step_matrix){.degree = s, .memory = reals_new(SERIES * (s + 1) + 1, bits)};
    mpfr_ptr given[RKN_BP + 1];
    completed done = m->memory;
    for (size_t array = 0; array < COUNT_OF(given); array++) {
        given[array] = reals_from_numbers(&method->array[array], bits);
        done &= given[array] != NULL;
    }
    if (done) {
        m->work = series(m, SERIES);
        for (size_t entry = M11; entry <= M22; entry++)
            mpfr_set_ui(series(m, entry), entry != M21, MPFR_RNDN);
        fill_row(m, given[RKN_A], given[RKN_C], given[RKN_B], M11);
        fill_row(m, given[RKN_A], given[RKN_C], given[RKN_BP], M21);
        done = fill_denominator(m, given[RKN_A]);
        fill_numerators(m);
    }
    for (size_t array = 0; array < COUNT_OF(given); array++)
        free(given[array]);
    return done;
}

/* Steps longer than this many radians count as unlimited. */
static const double longest_step = 1e4;

/* How far from 0 the polynomial Q + determinant_sign D + trace_sign T stays positive. It may touch 0 on the
 * way, to within the slack. Its leading terms, up to degree `exact`, stand for 0. NaN when memory ran out. */
static double positive_length(const step_matrix *m, int determinant_sign, int trace_sign, size_t exact,
                              double slack) {
    mpfr_ptr p = series(m, SPARE);
    int leading_sign = 0;
    for (size_t k = 0; k <= m->degree; k++) {
        mpfr_mul_si(&p[k], &series(m, DETERMINANT)[k], determinant_sign, MPFR_RNDN);
        mpfr_mul_si(m->work, &series(m, TRACE)[k], trace_sign, MPFR_RNDN);
        mpfr_add(&p[k], &p[k], m->work, MPFR_RNDN);
        mpfr_add(&p[k], &p[k], &series(m, DENOMINATOR)[k], MPFR_RNDN);
        const bool is_noise =
            fabs(real_to_double(&p[k])) <= slack * real_to_double(&series(m, TERM_SIZES)[k]);
        if (!leading_sign && ((k && k <= exact) || is_noise))
            mpfr_set_zero(&p[k], 1);
        leading_sign = leading_sign ? leading_sign : mpfr_sgn(&p[k]);
    }
    if (leading_sign <= 0)
        return leading_sign ? 0 : INFINITY;
    double turns[POLYNOMIAL_MOST_DEGREE + 2] = {0};
    const double limit = longest_step * longest_step;
    const int count = polynomial_sign_changes(p, m->degree, 1, limit, turns + 1);
    if (count < 0)
        return NAN;
    turns[count + 1] = limit;
    for (int i = 1; i <= count + 1; i++)
        if (polynomial_at(p, m->degree, turns[i], m->work) < -100 * slack)
            return polynomial_crossing(p, m->degree, 0, turns[i - 1], turns[i], m->work);
    return INFINITY;
}

/* Both eigenvalues are in the unit disk when det <= 1 and |trace| <= 1 + det. */
completed nystrom_stability(const evs_scheme *method, const rounding *r, bool symplectic, analysis *found) {
    step_matrix m;
    const double slack = rounding_slack(r);
    double lengths[] = {NAN, NAN, NAN};
    if (step_matrix_start(&m, method)) {
        if (symplectic)
            reals_copy(series(&m, DETERMINANT), series(&m, DENOMINATOR), m.degree + 1);
        lengths[0] = positive_length(&m, -1, 0, found->main.order / 2, fmin(slack, 1e-9));
        lengths[1] = positive_length(&m, 1, -1, 0, slack);
        lengths[2] = positive_length(&m, 1, 1, 0, slack);
    }
    free(m.memory);
    analysis_add_figure(found, "imaginary_stability", "Imaginary stability",
                        sqrt(fmin(lengths[0], fmin(lengths[1], lengths[2]))));
    return !isnan(lengths[0] + lengths[1] + lengths[2]);
}

typedef struct oscillator {
    size_t degree;
    double coefficients[DETERMINANT + 1 - DENOMINATOR][MAX_CHECK_STAGES + 1];
} oscillator;

static double value_at(const oscillator *o, size_t which, double x) {
    double value = 0;
    for (size_t k = o->degree + 1; k--;)
        value = value * x + o->coefficients[which - DENOMINATOR][k];
    return value;
}

/* The eigenvalues are exp(-i omega* h) and its conjugate, as long as they are not real. */
static wave_response respond(const void *state, double step) {
    const double x = step * step, q = value_at(state, DENOMINATOR, x);
    const double modulus = sqrt(value_at(state, DETERMINANT, x) / q);
    const double angle = acos(value_at(state, TRACE, x) / (2 * q * modulus));
    return (wave_response){.ratio = (angle + I * log(modulus)) / step, .noise = 8 * DBL_EPSILON / x};
}

completed nystrom_portray(const evs_scheme *method, portrait *out) {
    step_matrix m;
    oscillator *o = step_matrix_start(&m, method) ? calloc(1, sizeof *o) : NULL;
    for (size_t which = DENOMINATOR; o && which <= DETERMINANT; which++)
        for (size_t k = 0; k <= m.degree; k++)
            o->coefficients[which - DENOMINATOR][k] = real_to_double(&series(&m, which)[k]);
    if (o)
        o->degree = m.degree;
    free(m.memory);
    *out = (portrait){.respond = respond, .derivative = 1, .in_time = true, .state = o};
    return o;
}
