/* The residuals of a system's conditions in many digits. Verdicts and certificates rest on these, so they
 * share no code with the searches. */
#ifndef SCHEME_ORDER_RESIDUALS_H
#define SCHEME_ORDER_RESIDUALS_H

#include "base/stop.h"
#include "numerics/reals.h"
#include "scheme/order/system.h"

/* The stage vectors of all trees so far, which grow one order at a time. */
typedef struct residuals {
    const tree_system *system;
    forest forest;
    mpfr_ptr coefficients;
    mpfr_ptr stage_vectors[MAX_TREE_ORDER + 1]; /* g(t), for the trees of each order below the highest */
    mpfr_ptr images[MAX_TREE_ORDER + 1];        /* A g(t), likewise */
    mpfr_ptr value;                             /* the last residual, and a real to work in */
    stop_hook *stop;
} residuals;

completed residuals_start(residuals *r, const tree_system *system, mpfr_prec_t precision, stop_hook *stop);
completed residuals_grow(residuals *r, size_t order);
void residuals_free(residuals *r);

/* The left side less the right, valid until the next call. */
mpfr_srcptr residuals_of(residuals *r, condition c);

#endif
