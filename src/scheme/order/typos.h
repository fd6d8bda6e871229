/* The entries of a system that look mistyped, or that were illegible. */
#ifndef SCHEME_ORDER_TYPOS_H
#define SCHEME_ORDER_TYPOS_H

#include "scheme/order/judge.h"

/* The order that a suspect must give, to explain the gap between a solution's order by its digits and its
 * plain one. Three orders are proof enough, and the plain order may be too high: a large typo hides true
 * errors. */
static inline size_t explaining_order(size_t typed_order, size_t plain_order) {
    return plain_order < typed_order + 3 ? plain_order : typed_order + 3;
}

/* Adds the suspects that raise an order, and sets the orders that the first gives: 0 where there is none.
 * With `plain_orders`, which may be NULL, a suspect must explain the gap to those. */
completed typos_in_conditions(judge *j, const size_t *plain_orders, analysis *found,
                              size_t mended_orders[MOST_SOLUTIONS]);

/* Then the entries that are blamed for identities which those leave open. They go first. */
completed typos_in_identities(judge *j, analysis *found);

/* In place of both: a suspect for each illegible entry that can be recovered. */
completed typos_recover(judge *j, analysis *found);

#endif
