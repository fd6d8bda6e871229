/* New values for a few entries, such that a solution meets more conditions. They are fitted in doubles by the
 * Gauss-Newton method, to one order after another for as long as that succeeds, and then polished in many
 * digits. With so few unknowns the normal equations do, and `check` needs no LAPACK. */
#ifndef SCHEME_ORDER_MENDING_H
#define SCHEME_ORDER_MENDING_H

#include "scheme/order/judge.h"

/* Every entry shows in the conditions of order 6, and a few of each order tell as much as all. */
enum { MOST_UNKNOWNS = 6, SAMPLED_ORDER = 6, SAMPLED_IN_ORDER = 24 };
enum { MOST_SAMPLED = (SAMPLED_ORDER + 1) * SAMPLED_IN_ORDER };

/* The conditions that a fit sees, by rising order, and within one order the failed ones first. */
typedef struct condition_sample {
    judge *judge;
    size_t solution;
    size_t order; /* that the solution has as it was typed */
    size_t count;
    struct sampled {
        condition condition;
        size_t order;
        double residual, excess; /* as typed, and over its tolerance */
        bool screens;            /* it is among the few that a hopeless entry is dropped by */
    } at[MOST_SAMPLED];
    bool identity_fails[MOST_IDENTITIES];
} condition_sample;

completed sample_conditions(condition_sample *sample, judge *j, size_t solution_index, size_t order);

/* Lists the entries that are worth a fit on their own: those that the conditions which hold do not pin down.
 * `entries` needs room for all. */
completed sample_movable_entries(const condition_sample *sample, size_t *entries, size_t *count);

typedef struct mending {
    size_t count;
    size_t entries[MOST_UNKNOWNS];
    double changes[MOST_UNKNOWNS];
    double uncertainties[MOST_UNKNOWNS]; /* infinite for an entry that the conditions do not fix */
    size_t order;                        /* up to which the sample is then met */
} mending;

/* Fills in the rest from `count` and `entries`. If no values raise the order, it stays the sample's. */
void mending_fit(const condition_sample *sample, mending *m);

/* Puts the mended values, to many digits, into a copy of the judge's scheme. */
completed mending_polish(const condition_sample *sample, const mending *m, evs_scheme *copy);

#endif
