/* The order conditions of a tableau in many-digit arithmetic. This shares no code with the searches. */
#ifndef SCHEME_CONDITIONS_H
#define SCHEME_CONDITIONS_H

#include "base/stop.h"
#include "numerics/reals.h"
#include "scheme/scheme.h"
#include "scheme/trees.h"

/* The stage vectors of all trees so far, which grow one order at a time. */
typedef struct conditions {
    forest forest;
    size_t stages;
    mpfr_prec_t precision;
    mpfr_ptr a;
    mpfr_ptr stage_vectors[MAX_TREE_ORDER + 1]; /* g(t), for the trees of each order below the highest */
    mpfr_ptr images[MAX_TREE_ORDER + 1];        /* A g(t), likewise */
    mpfr_ptr product;
    stop_hook *stop; /* may be set after conditions_start: conditions_grow then gives false when stopped */
} conditions;

/* `a` is square and strictly lower triangular. These two return false when memory ran out. */
bool conditions_start(conditions *c, const numbers *a, size_t stages, mpfr_prec_t precision);
bool conditions_grow(conditions *c, size_t order);
void conditions_free(conditions *c);

/* The elementary weight of a tree for one row of weights. */
void conditions_weight(conditions *c, size_t tree_index, mpfr_srcptr row, mpfr_ptr weight);

/* The elementary weight less 1 / density. */
void conditions_miss(conditions *c, size_t tree_index, mpfr_srcptr row, mpfr_ptr miss);

/* The sum of the absolute misses of b up to an order, with far more digits than a double shows. NaN when
 * memory ran out. */
double conditions_residual(const numbers *a, const numbers *weights, size_t order);

#endif
