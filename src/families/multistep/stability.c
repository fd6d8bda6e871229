/* The stability intervals of Adams-Bashforth weights, from the boundary locus z = rho / sigma on the unit
 * circle.
 *
 * All roots start inside the circle, so an interval ends where the locus first crosses its axis. With
 * u = 1 - cos(theta), both parts of rho conj(sigma) are polynomials in u. */
#include "families/multistep/adams.h"
#include "numerics/polynomial.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

/* Chebyshev's polynomials cancel by 2.6 bits a step, and the real part's leading terms by as much again. */
enum { LOCUS_BITS = 448 };

/* Sums c[m] cos(m theta), or for `sines` c[m] sin(m theta) / sin(theta), by Chebyshev's recurrence. */
static void expand(mpfr_srcptr c, size_t top, bool sines, mpfr_ptr sum, mpfr_ptr scratch) {
    mpfr_ptr now = scratch, before = now + top + 2, term = before + top + 2;
    for (size_t k = 0; k < 2 * (top + 2); k++)
        mpfr_set_zero(&scratch[k], 1);
    mpfr_set_si(now, !sines, MPFR_RNDN);
    mpfr_set_si(before, sines ? -1 : 1, MPFR_RNDN);
    mpfr_set_si(before + 1, sines ? 0 : -1, MPFR_RNDN);
    for (size_t m = 0; m <= top; m++) {
        for (size_t k = 0; k <= m + 1; k++) {
            if (k <= m)
                mpfr_fma(&sum[k], &c[m], &now[k], &sum[k], MPFR_RNDN);
            mpfr_set(term, &now[k], MPFR_RNDN);
            if (k)
                mpfr_sub(term, term, &now[k - 1], MPFR_RNDN);
            mpfr_mul_2ui(term, term, 1, MPFR_RNDN);
            mpfr_sub(&before[k], term, &before[k], MPFR_RNDN);
        }
        mpfr_ptr next = before;
        before = now;
        now = next;
    }
}

static double complex locus(const evs_scheme *method, double u) {
    const double sine = sqrt(u * (2 - u));
    double complex sigma = 0;
    for (size_t i = weights_of(method)->count; i--;)
        sigma = sigma * (1 - u - sine * I) + number_to_double(&weights_of(method)->at[i]);
    return (-u + sine * I) / sigma;
}

static bool find_intervals(const evs_scheme *method, mpfr_srcptr real_part, mpfr_srcptr imaginary_part,
                           double *real, double *imaginary) {
    const size_t steps = weights_of(method)->count;
    double points[POLYNOMIAL_MOST_DEGREE + 1];
    int count = polynomial_sign_changes(imaginary_part, steps, 0, 2, points);
    if (count < 0)
        return false;
    points[count++] = 2;
    double nearest = INFINITY;
    for (int i = 0; i < count; i++)
        if (creal(locus(method, points[i])) < 0)
            nearest = fmin(nearest, -creal(locus(method, points[i])));
    *real = isfinite(nearest) ? nearest : 0;

    /* The axis starts inside the region only if the locus sets off to its right. */
    size_t lowest = 0;
    while (lowest < steps && mpfr_zero_p(&real_part[lowest]))
        lowest++;
    count = mpfr_sgn(&real_part[lowest]) > 0
                ? polynomial_sign_changes(real_part + lowest, steps - lowest, 0, 2, points)
                : 0;
    nearest = INFINITY;
    for (int i = 0; i < count; i++)
        nearest = fmin(nearest, fabs(cimag(locus(method, points[i]))));
    *imaginary = isfinite(nearest) ? nearest : 0;
    return count >= 0;
}

completed adams_stability(const evs_scheme *method, const rounding *r, analysis *found) {
    const size_t steps = weights_of(method)->count, length = steps + 2;
    mpfr_ptr series = reals_new(6 * length, LOCUS_BITS);
    if (!series)
        return false;
    mpfr_ptr real_part = series + length, imaginary_part = real_part + length,
             scratch = imaginary_part + length;
    /* rho conj(sigma) = sum over i of weight[i] (exp(i (i + 1) theta) - exp(i i theta)). */
    double sum = 0;
    for (size_t i = 0; i < steps; i++) {
        mpfr_sub_q(&series[i], &series[i], weights_of(method)->at[i].value, MPFR_RNDN);
        mpfr_add_q(&series[i + 1], &series[i + 1], weights_of(method)->at[i].value, MPFR_RNDN);
        sum += number_to_double(&weights_of(method)->at[i]);
    }
    expand(series, steps, false, real_part, scratch);
    expand(series, steps, true, imaginary_part, scratch);
    /* The real part is of the order of theta^(order + 1): lower terms are rounding. */
    for (size_t k = 0; k <= steps && (2 * k <= found->main.order ||
                                      fabs(real_to_double(&real_part[k])) <= rounding_slack(r));
         k++)
        mpfr_set_zero(&real_part[k], 1);
    double real = 0, imaginary = 0;
    const completed done = (!found->main.order && !(sum > 0)) ||
                           find_intervals(method, real_part, imaginary_part, &real, &imaginary);
    analysis_add_figure(found, "real_stability", "Real stability", real);
    analysis_add_figure(found, "imaginary_stability", "Imaginary stability", imaginary);
    free(series);
    return done;
}

typedef struct stepper {
    size_t steps;
    double weights[MAX_AB_STEPS];
} stepper;

/* The Schur-Cohn test of whether all roots of the characteristic polynomial lie inside the unit circle. */
static bool is_stable(void *state, double complex z) {
    const stepper *s = state;
    double complex monic[MAX_AB_STEPS + 1], reduced[MAX_AB_STEPS + 1]; /* from the highest power down */
    monic[0] = 1;
    for (size_t i = 1; i <= s->steps; i++)
        monic[i] = -z * s->weights[i - 1] - (i == 1 ? 1.0 : 0.0);
    for (size_t degree = s->steps; degree > 0; degree--) {
        const double margin = 1 - squared_modulus(monic[degree]);
        if (!(margin > 0))
            return false;
        for (size_t i = 1; i < degree; i++)
            reduced[i] = (monic[i] - monic[degree] * conj(monic[degree - i])) / margin;
        for (size_t i = 1; i < degree; i++)
            monic[i] = reduced[i];
    }
    return true;
}

completed adams_portray(const evs_scheme *method, portrait *out) {
    stepper *s = malloc(sizeof *s);
    if (!s)
        return false;
    s->steps = adams_size(method);
    numbers_to_doubles(weights_of(method), s->weights);
    *out = (portrait){.is_stable = is_stable, .state = s};
    return true;
}
