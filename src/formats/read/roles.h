/* Which arrays are a matrix's nodes and weights. Names are hints; where they and the sums disagree, a reading
 * that the sums bear out is taken, and otherwise the names stand, so that a typo is kept as it was typed. */
#ifndef FORMATS_READ_ROLES_H
#define FORMATS_READ_ROLES_H

#include "formats/read/butcher.h"

enum { MOST_ESTIMATORS = 2 };

typedef struct roles {
    stage_matrix matrix;
    stage_list nodes, weights, estimators[MOST_ESTIMATORS];
    bool second_order; /* the weights sum to 1/2 and the rows to c^2/2, so the marked lists keep their own
                          labels */
    bool reversed;     /* the first estimator holds bhat - b, and not b - bhat */
    size_t stages;
    const table *rival;     /* other weights that fit as well; may be NULL */
    bool weights_in_matrix; /* they are its last row */
    bool fits;              /* the lengths agree */
    bool borne_out;         /* by the weights' sum, or by the nodes */
    size_t order;
    double merit;
} roles;

/* Finds the best roles for `lists` beside that matrix. `wanted` may name the weights, or be NULL. Without
 * weights, `best->weights.table` is NULL; and `best->matrix.table` too, if the table is no matrix. `trial` is
 * room to work in. */
void roles_find(roles *best, roles *trial, const tables *all, const table *matrix, const table *const *lists,
                size_t count, const char *wanted);

/* Whether the name says that a list is a tableau's second row of weights. */
bool table_is_estimator(const table *t);

#endif
