/* One condition at a time in doubles, with its gradient along the typed entries. This gives tolerances, and
 * tries out new values of entries, at a small part of the cost of many digits. */
#ifndef SCHEME_ORDER_PROBE_H
#define SCHEME_ORDER_PROBE_H

#include "scheme/order/system.h"

typedef struct probe {
    const tree_system *system;
    const forest *forest;
    size_t entries;
    double *typed, *coefficients;                     /* as typed, and with the changes under trial */
    double *adjoint;                                  /* the gradient along the coefficients */
    double *gradient;                                 /* along the entries, of the last condition */
    size_t row_end[MOST_COLOURS][MOST_SYSTEM_STAGES]; /* a row of a matrix is 0 from here on */

    /* The links by coefficient, and where each coefficient's start. NULL where links are few. */
    entry_link *uses;
    size_t *first_use;

    /* g(t) and A g(t) are worked out when they are first needed, and kept until the coefficients change. */
    double *vectors;
    uint64_t *known_at, version;
    size_t capacity; /* in trees */
} probe;

/* The system's links must be sorted by entry. */
completed probe_start(probe *p, const tree_system *system, const forest *f);
void probe_free(probe *p);

/* Makes room after the forest has grown. */
completed probe_follow(probe *p);

/* Changes these entries from their typed values, and puts all others back. */
void probe_change(probe *p, const size_t *entries, const double *changes, size_t count);

/* Returns the residual, and sets `gradient`. */
double probe_condition(probe *p, condition c);

/* What errors of these sizes in the entries add up to in the last condition, to first order. */
double probe_carry(const probe *p, const double *uncertainty);

/* The links of one entry. */
const entry_link *probe_links(const probe *p, size_t entry, size_t *count);

#endif
