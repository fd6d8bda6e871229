/* The stability polynomial R of a tableau, its intervals on the axes, and the SSP coefficient. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/implicit/implicit.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <stdlib.h>

/* The coefficients b A^(k-1) 1. Up to the order they are set to the 1 / k! that they stand for, because near
 * the origin their rounding would decide stability. */
static bool fill_polynomial(const evs_scheme *tableau, size_t order, mpfr_ptr coefficients) {
    const size_t s = tableau_stages(tableau);
    const mpfr_prec_t bits = mpfr_get_prec(coefficients);
    mpfr_ptr a = reals_from_numbers(&tableau->array[RK_A], bits),
             row = reals_from_numbers(&tableau->array[RK_B], bits);
    mpfr_set_ui(coefficients, 1, MPFR_RNDN);
    for (size_t k = 1; a && row && k <= s; k++) {
        for (size_t j = 0; j < s; j++) {
            mpfr_add(&coefficients[k], &coefficients[k], &row[j], MPFR_RNDN);
            mpfr_set_zero(&row[j], 1);
            for (size_t i = j + 1; i < s; i++)
                mpfr_fma(&row[j], &row[i], &a[i * s + j], &row[j], MPFR_RNDN);
        }
        if (k <= order)
            mpfr_div_ui(&coefficients[k], &coefficients[k - 1], k, MPFR_RNDN);
    }
    const bool done = a && row;
    free(a);
    free(row);
    return done;
}

/* How far from 0 a polynomial stays in [-1, 1]. An optimal one touches those bounds on the way, and may pass
 * them there by `slack`. NaN when memory ran out. */
static double bounded_length(mpfr_srcptr p, size_t degree, double limit, double slack, mpfr_ptr work) {
    size_t lowest = 1;
    while (lowest <= degree && mpfr_zero_p(&p[lowest]))
        lowest++;
    if (lowest > degree || mpfr_sgn(&p[lowest]) > 0)
        return 0;
    double turns[POLYNOMIAL_MOST_DEGREE + 2] = {0};
    const int count = polynomial_sign_changes(p, degree, 1, limit, turns + 1);
    if (count < 0)
        return NAN;
    turns[count + 1] = limit;
    for (int i = 1; i <= count + 1; i++) {
        const double value = polynomial_at(p, degree, turns[i], work);
        mpfr_abs(work, work, MPFR_RNDN);
        mpfr_sub_ui(work, work, 1, MPFR_RNDN);
        if (mpfr_cmp_d(work, slack) > 0)
            return polynomial_crossing(p, degree, copysign(1, value), turns[i - 1], turns[i], work);
    }
    return limit;
}

/* |R(iy)|^2 as a polynomial in y^2. Leading terms that are no more than rounding are dropped. */
static void fill_modulus(mpfr_srcptr r, size_t degree, double slack, mpfr_ptr modulus, mpfr_ptr work) {
    bool leading = true;
    for (size_t m = 0; m <= degree; m++) {
        double size = 0;
        for (size_t j = 2 * m > degree ? 2 * m - degree : 0; j <= degree && j <= 2 * m; j++) {
            mpfr_mul(work, &r[j], &r[2 * m - j], MPFR_RNDN);
            size += fabs(real_to_double(work));
            ((j + m) % 2 ? mpfr_sub : mpfr_add)(&modulus[m], &modulus[m], work, MPFR_RNDN);
        }
        leading = leading && (m == 0 || fabs(real_to_double(&modulus[m])) <= slack * size);
        if (leading && m > 0)
            mpfr_set_zero(&modulus[m], 1);
    }
}

json_t *polynomial_describe(mpfr_srcptr p, size_t degree, text *words) {
    json_t *list = json_array();
    text_add(words, "1");
    for (size_t k = 0; k <= degree; k++) {
        const double coefficient = real_to_double(&p[k]);
        words->failed |= json_array_append_new(list, json_double(coefficient)) != 0;
        if (k)
            text_printf(words, " %c %.9g z", coefficient < 0 ? '-' : '+', fabs(coefficient));
        if (k > 1)
            text_printf(words, "^%zu", k);
    }
    return list;
}

static void add_polynomial(analysis *found, mpfr_srcptr p, size_t degree) {
    text words = {0};
    analysis_set(found, "stability_polynomial", polynomial_describe(p, degree, &words));
    text_add(&found->details, "\n");
    text_add_paragraph(&found->details, "  R(z) = ", text_string(&words));
    found->failed |= words.failed;
    text_free(&words);
}

completed tableau_stability(const evs_scheme *tableau, const rounding *r, analysis *found) {
    const size_t s = tableau_stages(tableau);
    mpfr_ptr work = reals_new(2 * s + 3, 320 + 4 * (mpfr_prec_t)s);
    if (!work || !fill_polynomial(tableau, found->main.order, work + 1)) {
        free(work);
        return false;
    }
    mpfr_ptr p = work + 1, modulus = p + s + 1;
    size_t degree = s;
    while (mpfr_zero_p(&p[degree]))
        degree--;
    add_polynomial(found, p, degree);
    const double slack = rounding_slack(r);
    /* No polynomial of this degree does better than Chebyshev's. */
    const double reach = (double)(s + 1) / fmin(fmax(fabs(real_to_double(&p[1])), 1e-6), 1);
    /* A small term is more likely true than rounding, unless the table is known to be that far off. */
    fill_modulus(p, degree, fmin(slack, fmax(1e-9, r->floor)), modulus, work);
    const double imaginary = sqrt(bounded_length(modulus, degree, reach * reach, 100 * slack, work));
    for (size_t k = 1; k <= s; k += 2)
        mpfr_neg(&p[k], &p[k], MPFR_RNDN);
    const double real = bounded_length(p, degree, 2 * reach * reach, 100 * slack, work);
    free(work);
    analysis_add_figure(found, "real_stability", "Real stability", real);
    analysis_add_figure(found, "imaginary_stability", "Imaginary stability", imaginary);
    return !isnan(real + imaginary);
}

/* Kraaijevanger (1991): with K the rows of A and b, P = r K (I + r K)^-1 is nonnegative with row sums up
 * to 1. */
static bool is_monotonic(mpfr_srcptr k, size_t s, double radius, double slack, mpfr_ptr p, mpfr_ptr sum) {
    for (size_t i = 1; i <= s; i++) {
        for (size_t j = 0; j < i; j++) {
            mpfr_set_zero(sum, 1);
            for (size_t m = j + 1; m < i; m++)
                mpfr_fma(sum, &k[i * s + m], &p[m * s + j], sum, MPFR_RNDN);
            mpfr_sub(sum, &k[i * s + j], sum, MPFR_RNDN);
            mpfr_mul_d(&p[i * s + j], sum, radius, MPFR_RNDN);
            if (mpfr_cmp_d(sum, -slack * fabs(real_to_double(&k[i * s + j]))) < 0)
                return false;
        }
        mpfr_set_si(sum, -1, MPFR_RNDN);
        for (size_t j = 0; j < i; j++)
            mpfr_add(sum, sum, &p[i * s + j], MPFR_RNDN);
        if (mpfr_cmp_d(sum, slack) > 0)
            return false;
    }
    return true;
}

completed tableau_ssp(const evs_scheme *tableau, const rounding *r, analysis *found) {
    const size_t s = tableau_stages(tableau), count = (s + 1) * s;
    mpfr_ptr k = reals_new(2 * count + 1, 320);
    if (!k)
        return false;
    for (size_t i = 0; i < count; i++)
        mpfr_set_q(&k[i],
                   (i < s * s ? &tableau->array[RK_A].at[i] : &tableau->array[RK_B].at[i - s * s])->value,
                   MPFR_RNDN);
    /* A power of two, so that whole coefficients come out exactly. */
    double low = 0, high = 2 * MAX_CHECK_STAGES;
    for (int step = 0; step < 48 && !stop_asked(r->rules.stop); step++) {
        const double middle = (low + high) / 2;
        *(is_monotonic(k, s, middle, 4 * rounding_slack(r), k + count, k + 2 * count) ? &low : &high) =
            middle;
    }
    analysis_add_figure(found, "ssp", "SSP coefficient", low);
    free(k);
    return !stop_happened(r->rules.stop);
}

typedef struct stepper {
    size_t stages;
    double complex stage[MAX_CHECK_STAGES + 1];
    double rows[]; /* of A, and then b */
} stepper;

/* Stage by stage: with many stages, the powers of the stability polynomial cancel all digits. */
static bool is_stable(void *state, double complex z) {
    stepper *s = state;
    for (size_t i = 0; i <= s->stages; i++) {
        double complex sum = 0;
        for (size_t j = 0; j < i; j++)
            sum += s->rows[i * s->stages + j] * s->stage[j];
        s->stage[i] = 1 + z * sum;
    }
    return squared_modulus(s->stage[s->stages]) < 1;
}

completed tableau_portray(const evs_scheme *tableau, portrait *out) {
    if (!tableau_is_explicit(tableau))
        return implicit_portray(tableau, out);
    const size_t stages = tableau_stages(tableau);
    stepper *s = malloc(sizeof *s + (stages + 1) * stages * sizeof *s->rows);
    if (!s)
        return false;
    s->stages = stages;
    numbers_to_doubles(&tableau->array[RK_A], s->rows);
    numbers_to_doubles(&tableau->array[RK_B], s->rows + stages * stages);
    *out = (portrait){.is_stable = is_stable, .state = s};
    return true;
}
