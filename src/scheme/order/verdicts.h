/* What a family asks of its system: the orders that it plainly has, and its typos.
 *
 * Tables often print more digits than are right: padded with zeros, or computed from a few digits or in
 * single precision. Such a table misses every condition up to its order by about the same small amount, and
 * then far more. It is given that order, with its accuracy, unless one or two entries explain the gap. */
#ifndef SCHEME_ORDER_VERDICTS_H
#define SCHEME_ORDER_VERDICTS_H

#include "scheme/order/judge.h"

/* Judges every solution, and sets the verdicts `main` and `embedded` of the analysis too. Orders go beyond
 * the digits only if the rules seek suspects; any that this has to find on the way are added. */
completed system_verdicts(judge *j, analysis *found, order_verdict verdicts[MOST_SOLUTIONS]);

/* Only those orders. */
completed system_orders(judge *j, size_t orders[MOST_SOLUTIONS]);

/* The whole of a family's `find_typos`. */
completed system_find_typos(const evs_scheme *scheme, system_poser *pose, const rounding *r, analysis *found);

#endif
