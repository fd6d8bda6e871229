/* The Taylor series of a relation's error, term by term, with what the weights' digits allow in each. */
#ifndef FAMILIES_WEIGHTS_SERIES_H
#define FAMILIES_WEIGHTS_SERIES_H

#include "families/weights/relation.h"

/* C_k of relation.h, and sums over the weights of |factor| times an uncertainty. Wide stencils take these
 * beyond the range of a double. */
typedef struct series_term {
    mpfr_srcptr residual;
    mpfr_srcptr tolerance; /* by the rules */
    mpfr_srcptr digits;    /* by the digits alone, with no floor */
    mpfr_srcptr printed;   /* if the digits were padded, or held in single precision */
    mpfr_srcptr size;      /* if each weight were wholly uncertain */
    mpfr_srcptr left;      /* the left side's part of the residual */
    mpfr_srcptr factors;   /* of each weight; only if the rules seek suspects, as for `printed` */
} series_term;

typedef struct series {
    const relation *relation;
    const rounding *rounding;
    size_t limit;   /* the first term that no weights could cancel along with all before it */
    size_t known;   /* terms so far */
    size_t columns; /* of `table`, which has a row for each term */
    mpfr_ptr table, powers, work;
    struct weight_uncertainty {
        double by_rules, by_digits, as_printed;
        double by_offset; /* for each power of a rounded offset */
    } uncertainty[MOST_TERMS];
} series;

/* No weights on these points have an order above `highest`. Call series_free in any case. */
completed series_start(series *s, const relation *given, size_t highest, const rounding *r);
void series_free(series *s);

/* For k up to the limit. */
series_term series_at(series *s, size_t k);

/* The first term that is not 0 within its tolerance, or the limit. */
size_t series_first_failure(series *s);

/* The order of a relation whose terms vanish below `failed`. */
static inline size_t series_order(const series *s, size_t failed) {
    return failed > s->relation->derivative ? failed - s->relation->derivative : 0;
}

/* |value / unit|, and 0 for 0 / 0. */
double series_ratio(mpfr_srcptr value, mpfr_srcptr unit);

#endif
