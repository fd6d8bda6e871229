/* All the schemes of one order on given points: a base, plus any multiples of some directions. A vector has
 * an entry for each term of the relation. */
#ifndef FAMILIES_WEIGHTS_DESIGN_SPACE_H
#define FAMILIES_WEIGHTS_DESIGN_SPACE_H

#include "families/weights/symbol.h"

#include <math.h>

typedef struct weight_space {
    const weights_kind *kind;
    const evs_scheme *pattern; /* any scheme on these points */
    size_t derivative;
    size_t right, entries;
    bool symmetric, inverts_left;
    symbol_side left; /* the pattern's */
    numbers exact;    /* the base and then the directions, as rows */
    mpfr_prec_t precision;
    mpfr_ptr offsets, base, directions;
    size_t freedom;
    size_t right_freedom;          /* the first directions, which leave the left side alone; nearest first */
    size_t free_entry[MOST_TERMS]; /* 1 in its own direction, and 0 in the others and in the base */
} weight_space;

/* A space needs these bits, and for each weight those by which a band is short of telling neighbours apart.
 */
enum { SPACE_BITS = 128 };
static inline double space_bits_to_resolve(double band) {
    return log2(fmax(4 / band, 2));
}

/* The order must be one that the points can give. Call space_free in any case. */
completed space_start(weight_space *f, const weights_kind *kind, const evs_scheme *pattern, size_t order,
                      mpfr_prec_t precision, stop_hook *stop);
void space_free(weight_space *f);

/* Direction k, or the base for k = f->freedom. */
static inline mpfr_srcptr space_vector(const weight_space *f, size_t k) {
    return k < f->freedom ? f->directions + k * f->entries : f->base;
}

/* The member with those multiples of the directions. */
void space_member(const weight_space *f, mpfr_srcptr multiples, mpfr_ptr vector);

symbol_side space_left_side(const weight_space *f, mpfr_srcptr vector);

/* So many digits are more than a double needs, and quick to certify. */
enum { SPACE_DIGITS = 25 };

/* That member as a scheme whose order holds to `digits` digits. NULL when memory ran out or the hook stopped
 * it. */
evs_scheme *space_scheme(const weight_space *f, mpfr_srcptr multiples, size_t digits, stop_hook *stop);

#endif
