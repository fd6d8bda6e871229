/* Gauss-Jordan elimination in exact rationals, one equation at a time, for systems of any rank. */
#ifndef NUMERICS_ELIMINATION_H
#define NUMERICS_ELIMINATION_H

#include "base/stop.h"
#include "numerics/number.h"

typedef struct elimination {
    size_t unknowns, rank;
    /* A row says that its coefficients times the unknowns, plus its last entry, make 0. Row j is solved for
     * unknown j, or is all zeros while that is free. */
    numbers rows;
    number *equation; /* the next row, which the caller fills; zeros until then */
    stop_hook *stop;  /* may be NULL. Once it has stopped, the rows are of no use. */
} elimination;

/* Call elimination_free in any case. */
completed elimination_start(elimination *e, size_t unknowns, stop_hook *stop);
void elimination_free(elimination *e);

/* Takes in e->equation, and says whether it agrees with the earlier ones; if not, it is left out. The pivot
 * is its largest coefficient among the unknowns [first, end), or failing that among all. */
bool elimination_add(elimination *e, size_t first, size_t end);

static inline bool elimination_is_free(const elimination *e, size_t unknown) {
    return number_is_zero(&numbers_row(&e->rows, unknown)[unknown]);
}

/* For a free unknown, the null vector that is 1 there; for e->unknowns, a solution. Both are 0 at all other
 * free unknowns. */
void elimination_vector(const elimination *e, size_t column, number *vector);

#endif
