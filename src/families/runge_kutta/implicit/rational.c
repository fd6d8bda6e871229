#include "families/runge_kutta/implicit/rational.h"

#include "numerics/characteristic.h"

#include <math.h>
#include <stdlib.h>

/* Tables that an optimiser found meet their order to all their digits, but their demands at infinity only to
 * about the square root of a double's precision. */
static const double optimiser_tolerance = 1e-8;

/* Where the order itself is met only to some accuracy, the limit is off by up to this many times as much. */
static const double noise_gain = 10;

long double rational_uncertainty(const rational *r, const term_sum *sum) {
    const size_t s = r->method->stages;
    long double uncertainty = 0;
    for (size_t j = 0; j < s; j++) {
        long double by_weight = 0; /* b_j is taken from every entry of column j in P's matrix */
        for (size_t i = 0; i < s; i++) {
            long double slope[2] = {0};
            for (size_t part = 0; part < 2; part++)
                for (size_t k = 1; k <= r->degree[part]; k++)
                    slope[part] += sum->factor[part][k] * r->jacobian[part][(k * s + i) * s + j];
            uncertainty += fabsl(slope[NUMERATOR] + slope[DENOMINATOR]) * r->method->uncertainty[i * s + j];
            by_weight += slope[NUMERATOR];
        }
        uncertainty += fabsl(by_weight) * r->method->uncertainty[s * s + j];
    }
    return isfinite(uncertainty) ? uncertainty : 0;
}

static long double highest_term(const rational *r, size_t part) {
    return mpfr_get_ld(&r->terms[part][r->degree[part]], MPFR_RNDN);
}

static long double uncertainty_of_highest(const rational *r, size_t part) {
    term_sum one = {0};
    one.factor[part][r->degree[part]] = 1;
    return rational_uncertainty(r, &one);
}

static void drop_highest(rational *r, size_t part) {
    mpfr_set_zero(&r->terms[part][r->degree[part]--], 1);
}

/* Only terms that bear on the limit are dropped for their uncertainty. */
static void trim_numerator(rational *r) {
    const long double scale = fabsl(highest_term(r, DENOMINATOR));
    const double allowance =
        r->method->is_exact ? 0 : fmax(optimiser_tolerance, noise_gain * r->method->noise);
    const size_t *degree = &r->degree[NUMERATOR];
    for (; *degree; drop_highest(r, NUMERATOR)) {
        if (mpfr_zero_p(&r->terms[NUMERATOR][*degree]))
            continue;
        const double size = (double)(fabsl(highest_term(r, NUMERATOR)) / scale);
        const double uncertainty = (double)(uncertainty_of_highest(r, NUMERATOR) / scale);
        if (*degree < r->degree[DENOMINATOR] || !(size < uncertainty + allowance))
            return;
        if (size > uncertainty)
            r->forgiven = fmax(r->forgiven, size);
        if (*degree == r->degree[DENOMINATOR])
            r->infinity_uncertainty = uncertainty;
    }
}

static void find_limit(rational *r) {
    const size_t degree = r->degree[DENOMINATOR];
    r->at_infinity = r->degree[NUMERATOR] > degree ? INFINITY : 0;
    if (r->degree[NUMERATOR] != degree)
        return;
    MPFR_DECL_INIT(ratio, 64);
    mpfr_div(ratio, &r->terms[NUMERATOR][degree], &r->terms[DENOMINATOR][degree], MPFR_RNDN);
    r->at_infinity = real_to_double(ratio);
    term_sum change = {0};
    change.factor[NUMERATOR][degree] = 1;
    change.factor[DENOMINATOR][degree] = -r->at_infinity;
    const double uncertainty = (double)fabsl(rational_uncertainty(r, &change) / highest_term(r, DENOMINATOR));
    const double gap = fabs(fabs(r->at_infinity) - 1);
    if (gap > 0 && gap <= uncertainty) {
        r->at_infinity = copysign(1, r->at_infinity);
        r->infinity_uncertainty = uncertainty;
    }
}

completed rational_start(rational *r, const rk_method *m) {
    const size_t s = m->stages;
    *r = (rational){.method = m, .degree = {s, s}};
    mpfr_ptr matrix = reals_from_numbers(&m->rows, characteristic_bits(s));
    completed done = matrix;
    for (size_t part = 2; done && part--;) {
        for (size_t k = 0; part == NUMERATOR && k < s * s; k++)
            mpfr_sub(&matrix[k], &matrix[k], &matrix[s * s + k % s], MPFR_RNDN);
        r->terms[part] = reals_new(s + 1, characteristic_bits(s));
        r->jacobian[part] = calloc((s + 1) * s * s, sizeof **r->jacobian);
        done = r->terms[part] && r->jacobian[part] &&
               characteristic_polynomial(matrix, s, r->terms[part], r->jacobian[part], m->stop);
    }
    free(matrix);
    if (!done)
        return false;
    while (mpfr_zero_p(&r->terms[DENOMINATOR][r->degree[DENOMINATOR]]) ||
           fabsl(highest_term(r, DENOMINATOR)) < uncertainty_of_highest(r, DENOMINATOR))
        drop_highest(r, DENOMINATOR);
    trim_numerator(r);
    find_limit(r);
    return true;
}

void rational_free(rational *r) {
    for (size_t part = 0; part < 2; part++) {
        free(r->terms[part]);
        free(r->jacobian[part]);
    }
}
