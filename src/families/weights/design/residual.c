#include "families/weights/design/residual.h"

#include "families/weights/design/waves.h"

#include <math.h>

/* Adds weight offset^k / k! to each term k from `first` on, counting k from there. Spoils the weight. */
static void add_point(numbers *terms, size_t first, mpq_ptr weight, mpq_srcptr offset, stop_hook *stop) {
    for (size_t k = first; k < terms->count && !stop_asked(stop); k++) {
        mpq_add(terms->at[k].value, terms->at[k].value, weight);
        mpq_mul(weight, weight, offset);
        mpz_mul_ui(mpq_denref(weight), mpq_denref(weight), k - first + 1);
        mpq_canonicalize(weight);
    }
}

static void add_unit(numbers *terms, size_t first, long sign, long place, mpq_ptr weight, mpq_ptr offset) {
    mpq_set_si(weight, sign, 1);
    mpq_set_si(offset, place, 1);
    add_point(terms, first, weight, offset, NULL);
}

double order_residual(const evs_scheme *s, size_t order, stop_hook *stop) {
    const bool adams = is_adams(s);
    const size_t derivative = adams ? 1 : stencil_derivative(s);
    numbers terms = {0};
    if (!numbers_resize(&terms, derivative + order))
        return NAN;
    mpq_t weight, offset;
    mpq_inits(weight, offset, NULL);
    /* Adams-Bashforth weights are the left side of y(1) - y(0) = sum of weight[i] y'(-i). */
    const numbers *left = adams ? weights_of(s) : lhs_weights_of(s);
    if (adams) {
        add_unit(&terms, 0, 1, 1, weight, offset);
        add_unit(&terms, 0, -1, 0, weight, offset);
    }
    if (!left->count)
        add_unit(&terms, derivative, -1, 0, weight, offset);
    for (size_t j = 0; j < offsets_of(s)->count; j++) {
        mpq_set(weight, weights_of(s)->at[j].value);
        add_point(&terms, 0, weight, offsets_of(s)->at[j].value, stop);
    }
    for (size_t j = 0; j < left->count; j++) {
        mpq_neg(weight, left->at[j].value);
        mpq_set_si(offset, -(long)j, 1);
        add_point(&terms, derivative, weight, adams ? offset : lhs_offsets_of(s)->at[j].value, stop);
    }
    double largest = 0;
    for (size_t k = 0; k < terms.count; k++)
        largest = fmax(largest, fabs(number_to_double(&terms.at[k])));
    mpq_clears(weight, offset, NULL);
    numbers_free(&terms);
    return stop_happened(stop) ? NAN : largest;
}

/* With no freedom, the base is the only member. */
double frequency_error(const evs_scheme *method, double band) {
    const size_t steps = weights_of(method)->count;
    /* The error can be as small as band^steps, but no double is under 2^-1074. */
    const double bits = 128 + fmin((double)steps * log2(fmax(4 / band, 2)), 1100);
    weight_space alone;
    waves w = {0};
    double error = NAN;
    if (space_start(&alone, method, 0, (mpfr_prec_t)bits, NULL)) {
        alone.freedom = 0;
        for (size_t j = 0; j < steps; j++)
            mpfr_set_q(&alone.base[alone.right + j], weights_of(method)->at[j].value, MPFR_RNDN);
        if (waves_start(&w, &alone, band, (charging){0}, NULL)) {
            waves_set_band(&w, band);
            error = waves_measure(&w, NULL).fit;
        }
    }
    waves_free(&w);
    space_free(&alone);
    return error;
}
