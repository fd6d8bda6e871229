#include "numerics/reals.h"

#include <stdlib.h>

mpfr_ptr reals_new(size_t count, mpfr_prec_t precision) {
    const size_t limb_bytes = mpfr_custom_get_size(precision);
    mpfr_ptr reals = malloc(count * (sizeof *reals + limb_bytes) + 1);
    if (!reals)
        return NULL;
    char *limbs = (char *)(reals + count);
    for (size_t i = 0; i < count; i++)
        (mpfr_custom_init_set)(&reals[i], MPFR_ZERO_KIND, 0, precision, limbs + i * limb_bytes);
    return reals;
}

mpfr_ptr reals_from_numbers(const numbers *list, mpfr_prec_t precision) {
    mpfr_ptr reals = reals_new(list->count, precision);
    for (size_t i = 0; reals && i < list->count; i++)
        mpfr_set_q(&reals[i], list->at[i].value, MPFR_RNDN);
    return reals;
}
