/* Summation-by-parts first derivatives with a diagonal norm (Kreiss and Scherer, 1974; Strand, 1994): on a
 * grid of spacing 1, D = H^-1 Q with H positive and Q + Q' = diag(-1, 0, ..., 0, 1). H is 1 and D a stencil
 * but for their first rows, and the other end is the mirror image: D[n-1-i][n-1-j] = -D[i][j]. */
#ifndef FAMILIES_SBP_SBP_H
#define FAMILIES_SBP_SBP_H

#include "scheme/family.h"

extern const family sbp_family;
DECLARE_OPERATIONS(sbp);

enum { SBP_OFFSETS, SBP_WEIGHTS, SBP_NORM, SBP_BOUNDARY, SBP_ARRAYS };

/* A boundary has a column for every point that the stencil reaches from its last row, and may have more. */
enum { SBP_MOST_ROWS = 40, SBP_MOST_COLUMNS = 2 * SBP_MOST_ROWS };

static inline size_t sbp_rows(const evs_scheme *op) {
    return op->array[SBP_NORM].count;
}

/* For an offset that is known to be a small whole number. */
static inline long sbp_offset(const evs_scheme *op, size_t index) {
    return mpz_get_si(mpq_numref(op->array[SBP_OFFSETS].at[index].value));
}

/* The largest offset. */
size_t sbp_reach(const evs_scheme *op);

/* The root of the sum of H_i e_i^2 over the boundary's rows, where e = (D x^k - k x^(k-1)) / k! and k is one
 * above the order. */
double sbp_boundary_error(const evs_scheme *op, size_t boundary_order);

void sbp_write_code(text *out, const struct export_job *job, code_language language);

#endif
