/* All closures of one interior, order and number of rows, exactly. The corner of Q is S - e0 e0' / 2 with S
 * skew, and the conditions of accuracy are linear in S and the norm. They can be met just when the norm is a
 * quadrature rule of twice the order. Then the entries of S between the rows that are no pivots are free. */
#ifndef FAMILIES_SBP_DESIGN_SPACE_H
#define FAMILIES_SBP_DESIGN_SPACE_H

#include "families/sbp/design/interior.h"
#include "numerics/elimination.h"

enum { SBP_MOST_BOUNDARY_ORDER = 6 };

typedef struct sbp_space {
    const sbp_interior *interior;
    size_t rows, order;
    elimination norms; /* for the norm's differences from 1 */
    bool solvable;     /* by some norm, of whatever sign */
    size_t pivots;
    size_t pivot[SBP_MOST_BOUNDARY_ORDER + 1];
    bool is_pivot[SBP_MOST_ROWS];
    numbers values, slopes; /* of the pivots' Lagrange polynomials, a row for each point */
} sbp_space;

/* `rows` is at least the interior's reach. Call sbp_space_free in any case; it also accepts {0}. */
completed sbp_space_start(sbp_space *f, const sbp_interior *interior, size_t order, size_t rows);
void sbp_space_free(sbp_space *f);

/* Makes the closure whose free entries are those of `norm` and `skew`, which is held by rows, rounded to that
 * many decimal places. Both of its lists must be empty, and are the caller's to release. */
typedef struct sbp_closure {
    numbers norm, skew;
} sbp_closure;

completed sbp_space_close(const sbp_space *f, const double *norm, const double *skew, long places,
                          sbp_closure *out);

/* The same as an operator. NULL when memory ran out. */
evs_scheme *sbp_space_operator(const sbp_space *f, const double *norm, const double *skew, long places);

#endif
