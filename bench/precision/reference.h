/* A problem's solution at any time, to nearly the precision of a double. It owes nothing to a tableau. */
#ifndef BENCH_PRECISION_REFERENCE_H
#define BENCH_PRECISION_REFERENCE_H

#include "problems.h"

typedef struct reference reference;

/* NULL if there is no memory, or if the integration did not get to the end. */
reference *reference_make(const ivp *problem);
void reference_free(reference *r);

void reference_state(const reference *r, double t, double *y);

/* The largest Euclidean distance from the solution of `count` states, which follow each other in y. */
double reference_error(const reference *r, size_t count, const double *t, const double *y);

#endif
