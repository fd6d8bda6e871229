#include "families/multistep/circle.h"

void circle_expand(mpfr_srcptr c, size_t top, bool sines, mpfr_ptr sum, mpfr_ptr scratch) {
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
