#include "io/read/moments.h"

#include "base/bounds.h"

#include <math.h>

/* Wide one-sided stencils cancel by dozens of digits. */
enum { MOMENT_BITS = 1024 };
static const double NEAR_ZERO = 0.05, NEAR_ONE = 0.25;

static double moment(const evs_scheme *stencil, size_t power) {
    MPFR_DECL_INIT(sum, MOMENT_BITS);
    MPFR_DECL_INIT(term, MOMENT_BITS);
    mpfr_set_zero(sum, 1);
    for (size_t j = 0; j < stencil->weights.count; j++) {
        mpfr_set_q(term, stencil->offsets.at[j].value, MPFR_RNDN);
        mpfr_pow_ui(term, term, power, MPFR_RNDN);
        mpfr_mul_q(term, term, stencil->weights.at[j].value, MPFR_RNDN);
        mpfr_add(sum, sum, term, MPFR_RNDN);
    }
    for (size_t k = 2; k <= power; k++)
        mpfr_div_ui(sum, sum, k, MPFR_RNDN);
    return mpfr_get_d(sum, MPFR_RNDN);
}

bool moments_derivative(const evs_scheme *stencil, size_t *derivative) {
    double left = stencil->lhs_weights.count ? 0 : 1;
    for (size_t j = 0; j < stencil->lhs_weights.count; j++)
        left += number_to_double(&stencil->lhs_weights.at[j]);
    for (size_t power = 0; left != 0 && power < stencil->weights.count; power++) {
        const double found = moment(stencil, power) / left;
        if (!(fabs(found) <= NEAR_ZERO)) {
            *derivative = power;
            return power > 0 && fabs(found - 1) <= NEAR_ONE;
        }
    }
    return false;
}
