/* One order condition at a time in doubles, with its slope along every coefficient. */
#ifndef SCHEME_PROBE_H
#define SCHEME_PROBE_H

#include "scheme/rounding.h"
#include "scheme/trees.h"

/* Arrays hold the square A and then one row of weights. */
typedef struct probe {
    size_t stages;
    double *x;
    double *doubt;
    double *slope; /* of the last tree passed to probe_carry */
} probe;

/* False when memory ran out. */
bool probe_start(probe *p, const numbers *a, const numbers *row, const rounding *r);
void probe_free(probe *p);

double probe_miss(const probe *p, const tree *trees, size_t t);

/* What the doubts add up to in this condition, to first order. */
double probe_carry(const probe *p, const tree *trees, size_t t);

#endif
