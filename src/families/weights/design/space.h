/* All the schemes of one order on given offsets: a base, plus any multiples of some directions.
 *
 * A vector holds the right side's weights and then the left side's. An explicit stencil has a left side of
 * one, and Adams-Bashforth weights are the left side of y(1) - y(0) = sum of weight[i] y'(-i). */
#ifndef FAMILIES_WEIGHTS_DESIGN_SPACE_H
#define FAMILIES_WEIGHTS_DESIGN_SPACE_H

#include "base/bounds.h"
#include "base/stop.h"
#include "families/weights/weights.h"
#include "numerics/reals.h"

enum { SPACE_MOST_ENTRIES = 2 * MAX_OFFSETS };

typedef struct weight_space {
    const evs_scheme *pattern; /* any scheme on these offsets */
    size_t derivative;
    size_t right, entries;
    bool symmetric;
    mpfr_prec_t precision;
    mpfr_ptr offsets, base, directions;
    size_t freedom;
    size_t right_freedom; /* the first directions, which leave the left side alone; nearest first */
    size_t free_entry[SPACE_MOST_ENTRIES]; /* 1 in its own direction, and 0 in the others and in the base */
} weight_space;

/* The order must be one that the offsets can give. False when memory ran out or the hook stopped it; call
 * space_free either way. */
bool space_start(weight_space *f, const evs_scheme *pattern, size_t order, mpfr_prec_t precision,
                 stop_hook *stop);
void space_free(weight_space *f);

/* The member with those multiples of the directions. */
void space_member(const weight_space *f, mpfr_srcptr multiples, mpfr_ptr vector);

/* A space's own precision holds its order to this many digits. */
enum { SPACE_DIGITS = 25 };

/* That member as a scheme whose order holds to `digits` digits, which is quick up to SPACE_DIGITS. NULL when
 * memory ran out or the hook stopped it. */
evs_scheme *space_scheme(const weight_space *f, size_t order, mpfr_srcptr multiples, size_t digits,
                         stop_hook *stop);

#endif
