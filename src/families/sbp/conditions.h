/* The conditions on an operator, in exact arithmetic, each with the tolerance that its entries' digits call
 * for. Every one is affine in each entry. Row `rows` is the first of the interior, and stands for them all.
 */
#ifndef FAMILIES_SBP_CONDITIONS_H
#define FAMILIES_SBP_CONDITIONS_H

#include "families/sbp/sbp.h"

typedef enum sbp_condition_kind {
    SBP_IDENTITY, /* H_i D_ij + H_j D_ji is 0, or -1 in the corner */
    SBP_MOMENT    /* the sum over k of D_ik (k - i)^j / j! is 1 for j = 1, and otherwise 0 */
} sbp_condition_kind;

typedef struct sbp_condition {
    sbp_condition_kind kind;
    size_t i, j;
} sbp_condition;

typedef struct sbp_judge {
    evs_scheme *op; /* a copy, whose values may be changed */
    const rounding *rounding;
    size_t rows, reach;
    size_t width;                            /* no row up to `rows` has an entry from this column on */
    double *uncertainties[SBP_ARRAYS];       /* of each entry; infinite if it is illegible */
    size_t weight_at[2 * SBP_MOST_ROWS + 1]; /* by offset + reach; SIZE_MAX if there is none */

    mpq_t residual, term; /* of the last condition */
    double uncertainty;   /* how far the entries' uncertainties can move that residual */
} sbp_judge;

/* Call sbp_judge_free in any case. */
completed sbp_judge_start(sbp_judge *j, const evs_scheme *op, const rounding *r);
void sbp_judge_free(sbp_judge *j);

/* Where an entry stands. Those that the operator does not list, the zeros of D and the ones of H, have the
 * array SBP_ARRAYS. */
typedef struct sbp_entry {
    size_t array, index;
} sbp_entry;

sbp_entry sbp_norm_entry(const sbp_judge *j, size_t row);
sbp_entry sbp_matrix_entry(const sbp_judge *j, size_t row, size_t column);

static inline number *sbp_number(const sbp_judge *j, sbp_entry e) {
    return &j->op->array[e.array].at[e.index];
}

/* Sets the judge's residual and its uncertainty, and says whether the condition holds. */
bool sbp_holds(sbp_judge *j, sbp_condition c);

typedef struct sbp_verdicts {
    order_verdict interior, boundary;
    bool identity;
    double identity_residual; /* the largest; if the identity fails, among the entries where it does */
    sbp_condition worst;      /* where it fails most */
    bool positive;
} sbp_verdicts;

sbp_verdicts sbp_judge_all(sbp_judge *j);

/* The same with a judge of its own. */
completed sbp_verdicts_of(const evs_scheme *op, const rounding *r, sbp_verdicts *v);

/* Why the operator cannot be relied on, or NULL. */
const char *sbp_defect(const sbp_verdicts *v);

#endif
