/* Polynomials built from zeros that are known. */
#include "engine/random.h"
#include "numerics/sturm.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>

enum { MOST = 24, BITS = 640 };

/* Multiplies by x^2 + linear x + constant. */
static void multiply(mpfr_ptr p, double linear, double constant) {
    MPFR_DECL_INIT(term, BITS);
    for (size_t k = MOST + 1; k--;) {
        mpfr_mul_d(&p[k], &p[k], constant, MPFR_RNDN);
        if (k > 0) {
            mpfr_mul_d(term, &p[k - 1], linear, MPFR_RNDN);
            mpfr_add(&p[k], &p[k], term, MPFR_RNDN);
        }
        if (k > 1)
            mpfr_add(&p[k], &p[k], &p[k - 2], MPFR_RNDN);
    }
}

static mpfr_ptr one(void) {
    mpfr_ptr p = reals_new(MOST + 1, BITS);
    cr_assert(p);
    mpfr_set_ui(p, 1, MPFR_RNDN);
    return p;
}

Test(numerics_sturm, zeros_in_a_sector_are_counted_with_their_multiplicity) {
    random_stream stream = random_for_run(16, 0);
    for (int trial = 0; trial < 300; trial++) {
        const double t = trial % 3 ? (double)(1 + random_below(&stream, 1020)) / 1021 : 1;
        const size_t pairs = 1 + random_below(&stream, MOST / 2);
        mpfr_ptr p = one();
        int expected = 0;
        for (size_t k = 0; k < pairs; k++) {
            const double x = (double)random_below(&stream, 6) - 2.5, y = (double)random_below(&stream, 4);
            multiply(p, -2 * x, x * x + y * y);
            expected += 2 * (atan2(y, -x) < atan2(t, 1 - t));
        }
        cr_assert(polynomial_zeros_in_sector(p, 2 * pairs, t - 1 + t * (double complex)I) == expected,
                  "trial %d", trial);
        free(p);
    }
}

Test(numerics_sturm, a_narrow_dip_is_told_from_a_near_miss) {
    for (int sign = -1; sign <= 1; sign += 2) {
        mpfr_ptr p = one();
        multiply(p, -6, 9 + sign * 0x1p-44);
        multiply(p, -2, 2);
        multiply(p, 5, 4);
        cr_expect(polynomial_positive_length(p, MOST, true) == (sign > 0 ? INFINITY : 3 - 0x1p-22));
        free(p);
    }
}
