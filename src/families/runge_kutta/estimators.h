/* The embedded rows of a tableau: bhat and bhat2. */
#ifndef FAMILIES_RUNGE_KUTTA_ESTIMATORS_H
#define FAMILIES_RUNGE_KUTTA_ESTIMATORS_H

#include "families/runge_kutta/tableau.h"
#include "scheme/order/judge.h"

/* The solutions of a tableau's system. Those that it has are its first rows too. */
enum { RK_MAIN, RK_EMBEDDED, RK_EMBEDDED2 };

/* Norms beyond the principal one stop at this order: the next has 12,486 trees. */
enum { NEXT_NORM_ORDER = 12 };

/* The same with two colours: the next has 18,996. */
enum { NEXT_COLOURED_NORM_ORDER = 7 };

/* Checks the rows' lengths, once A, b and c are in place. One that is longer than b by one adds a stage. */
evs_status tableau_place_estimators(const draft *d, evs_scheme *tableau);

/* Many tables list b - bhat in place of bhat: whether this row of weights is such. */
bool tableau_holds_differences(const evs_scheme *tableau, const numbers *row);

/* Makes rows of differences the weights that they stand for. This is the family's `normalise`. */
const char *tableau_undo_differences(evs_scheme *tableau);

/* Names the suspects in a row of differences as such. */
void tableau_speak_as_typed(const evs_scheme *tableau, analysis *found);

/* Adds the rows' orders, norms and ratios. */
void tableau_add_estimators(judge *j, const order_verdict verdicts[MOST_SOLUTIONS], analysis *found);

#endif
