/* The orders of a system, by the digits of its entries. Each entry is taken to be off by its uncertainty, and
 * that is carried through each condition by its gradient. */
#ifndef SCHEME_ORDER_JUDGE_H
#define SCHEME_ORDER_JUDGE_H

#include "scheme/order/probe.h"
#include "scheme/order/residuals.h"
#include "scheme/rounding.h"

typedef struct judge {
    system_poser *pose;
    rounding rounding;
    tree_system system;
    residuals exact;
    probe probe;
    double *uncertainty;  /* of each entry */
    double gap_allowance; /* for identities, in a table that is right to fewer digits than it has */
    condition *listed;    /* by judge_list */
    size_t listed_count;
} judge;

/* NULL when memory ran out. The scheme must outlive the judge. */
judge *judge_new(const evs_scheme *scheme, system_poser *pose, const rounding *r);
void judge_free(judge *j);

/* Lists the conditions that a solution must meet for an order, beyond those for the order before. */
completed judge_list(judge *j, size_t solution_index, size_t order);

static inline double judge_residual(judge *j, condition c) {
    return real_to_double(residuals_of(&j->exact, c));
}

static inline double judge_density(const judge *j, condition c) {
    return condition_density(&j->system, &j->exact.forest, c);
}

static inline const number *judge_entry(const judge *j, size_t entry) {
    return entry_at(j->system.scheme, system_place(&j->system, entry));
}

/* The tolerance of the condition that the probe saw last. */
double judge_tolerance(const judge *j, condition c);

/* How much of a verdict is wanted. */
typedef struct verdict_request {
    size_t solution;
    size_t granted;  /* conditions up to this order count as met */
    size_t highest;  /* no higher order is tried; 0 for the solution's limit */
    bool order_only; /* nothing past the first failed condition is computed */
} verdict_request;

completed judge_order(judge *j, verdict_request request, order_verdict *verdict);

/* The 2-norm of residual / sigma(t) over the trees of one order: of a row, or of its difference from another.
 * NaN if the work was not completed. */
enum { NO_ROW = MOST_WEIGHT_ROWS };
double judge_norm(judge *j, size_t row, size_t less_row, size_t order);

bool judge_identity_fails(judge *j, size_t identity_index);

/* The first of `count` identities that fails, counted from 1 at `first`; 0 if none does. */
size_t judge_first_failure(judge *j, size_t first, size_t count);

/* The sum of the absolute residuals of the first solution up to an order, with far more digits than a double
 * shows. NaN when memory ran out. */
double system_residual(const evs_scheme *scheme, system_poser *pose, size_t order);

#endif
