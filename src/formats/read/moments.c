#include "formats/read/moments.h"

#include "base/bounds.h"

#include <math.h>

/* Wide one-sided stencils cancel by dozens of digits. */
enum { MOMENT_BITS = 1024 };
static const double NEAR_ZERO = 0.05, NEAR_ONE = 0.25;

static double moment(const numbers *offsets, const numbers *weights, size_t power) {
    MPFR_DECL_INIT(sum, MOMENT_BITS);
    MPFR_DECL_INIT(term, MOMENT_BITS);
    mpfr_set_zero(sum, 1);
    for (size_t j = 0; j < weights->count; j++) {
        mpfr_set_q(term, offsets->at[j].value, MPFR_RNDN);
        mpfr_pow_ui(term, term, power, MPFR_RNDN);
        mpfr_mul_q(term, term, weights->at[j].value, MPFR_RNDN);
        mpfr_add(sum, sum, term, MPFR_RNDN);
    }
    for (size_t k = 2; k <= power; k++)
        mpfr_div_ui(sum, sum, k, MPFR_RNDN);
    return mpfr_get_d(sum, MPFR_RNDN);
}

bool moments_derivative(const numbers *offsets, const numbers *weights, const numbers *lhs_weights,
                        size_t *derivative) {
    double left = lhs_weights->count ? 0 : 1;
    for (size_t j = 0; j < lhs_weights->count; j++)
        left += number_to_double(&lhs_weights->at[j]);
    for (size_t power = 0; left != 0 && power < weights->count; power++) {
        const double found = moment(offsets, weights, power) / left;
        if (!(fabs(found) <= NEAR_ZERO)) {
            *derivative = power;
            return power > 0 && fabs(found - 1) <= NEAR_ONE;
        }
    }
    return false;
}
