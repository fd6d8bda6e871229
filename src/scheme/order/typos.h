/* The entries of a system that look mistyped, or that were illegible. */
#ifndef SCHEME_ORDER_TYPOS_H
#define SCHEME_ORDER_TYPOS_H

#include "scheme/order/judge.h"

/* Adds the suspects that raise an order, and sets the orders that the first gives: 0 where there is none.
 * With `plain_orders`, which may be NULL, a suspect must give those at least. */
completed typos_in_conditions(judge *j, const size_t *plain_orders, analysis *found,
                              size_t mended_orders[MOST_SOLUTIONS]);

/* Then the entries that are blamed for identities which those leave open. They go first. */
completed typos_in_identities(judge *j, analysis *found);

/* In place of both: a suspect for each illegible entry that can be recovered. */
completed typos_recover(judge *j, analysis *found);

#endif
