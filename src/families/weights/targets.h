/* The built-in functions that schemes are trained on, with derivatives of any order, in many digits. */
#ifndef FAMILIES_WEIGHTS_TARGETS_H
#define FAMILIES_WEIGHTS_TARGETS_H

#include "numerics/reals.h"

enum { TARGET_WORK = 10 }; /* reals that an evaluation needs as work space */

typedef struct target {
    const char *name;
    const char *formula;
    void (*evaluate)(const struct target *self, mpfr_srcptr x, size_t derivative, mpfr_ptr work,
                     mpfr_ptr value);
    double height;
    double square[2];  /* for Re exp(q x^2 + i k x): the real and imaginary parts of q */
    double wavenumber; /* k */
} target;

/* The bell comes first. NULL past the last. */
const target *target_at(size_t index);

/* NULL names the bell. */
evs_status target_find(const char *name, const target **found, evs_error *error);

#endif
