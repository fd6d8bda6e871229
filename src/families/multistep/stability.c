/* The stability intervals of Adams-Bashforth weights, from the boundary locus z = rho / sigma on the unit
 * circle.
 *
 * All roots start inside the circle, so an interval ends where the locus first crosses its axis. With
 * u = 1 - cos(theta), both parts of rho conj(sigma) are polynomials in u. */
#include "families/multistep/adams.h"
#include "families/multistep/circle.h"
#include "numerics/polynomial.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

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
    circle_expand(series, steps, false, real_part, scratch);
    circle_expand(series, steps, true, imaginary_part, scratch);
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
