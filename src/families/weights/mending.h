/* Changes to a few weights that cancel as many terms of the error as they can. The terms are linear in the
 * weights, so this is least squares, with each term in units of its tolerance. */
#ifndef FAMILIES_WEIGHTS_MENDING_H
#define FAMILIES_WEIGHTS_MENDING_H

#include "families/weights/series.h"

#include <stdint.h>

enum { MOST_CHANGES = SUSPECT_PLACES };

/* A weight, which its mirror image follows unless that is the same term. */
typedef struct unknown {
    size_t term, mirror;
} unknown;

/* As a term: the left side as a whole, whose change is a share of itself. */
#define LEFT_SIDE SIZE_MAX

/* How much a term may miss. With {0}, its tolerance. */
typedef struct allowance {
    double floor;        /* on the relative uncertainty of every weight, in place of the usual one */
    bool ignores_digits; /* decimals are taken as exact */
} allowance;

typedef struct mending {
    size_t count;
    unknown unknowns[MOST_CHANGES];

    size_t reach;                       /* the first term that is still not cancelled */
    double misfit;                      /* the sum of squares of those before it */
    double uncertainties[MOST_CHANGES]; /* of the changes; infinite where the terms leave one open */
} mending;

typedef struct mender {
    series *series;
    allowance allowance;
    mpfr_ptr changes; /* of the mending that was fitted last */
    mpfr_ptr row, triangle;
} mender;

/* Release with free(m->changes). */
completed mender_start(mender *m, series *s);

/* Term k as typed, over what it is allowed. */
double mender_excess(const mender *m, size_t k);

/* Fills in the rest of a mending from its unknowns. */
void mender_fit(const mender *m, mending *fit);

#endif
