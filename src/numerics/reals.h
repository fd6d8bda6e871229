/* Arrays of many-digit numbers, each in one allocation. */
#ifndef NUMERICS_REALS_H
#define NUMERICS_REALS_H

#include "numerics/number.h"

/* `count` zeros, or NULL when memory ran out. Release with free; never clear, swap or re-size an entry. */
mpfr_ptr reals_new(size_t count, mpfr_prec_t precision);

/* The same, holding a list's values. */
mpfr_ptr reals_from_numbers(const numbers *list, mpfr_prec_t precision);

/* The bits that hold this many decimal digits. */
static inline mpfr_prec_t reals_bits(size_t digits) {
    return (mpfr_prec_t)(digits * 3322 / 1000 + 1);
}

static inline void reals_copy(mpfr_ptr to, mpfr_srcptr from, size_t count) {
    for (size_t i = 0; i < count; i++)
        mpfr_set(&to[i], &from[i], MPFR_RNDN);
}

/* sum += first * second, rounded twice, which is faster than mpfr_fma. `work` is one real. */
static inline void reals_add_product(mpfr_ptr sum, mpfr_srcptr first, mpfr_srcptr second, mpfr_ptr work) {
    if (mpfr_zero_p(first) || mpfr_zero_p(second))
        return;
    mpfr_mul(work, first, second, MPFR_RNDN);
    mpfr_add(sum, sum, work, MPFR_RNDN);
}

static inline double real_to_double(mpfr_srcptr value) {
    return mpfr_get_d(value, MPFR_RNDN);
}

#endif
