/* What an implicit tableau adds to the family's operations. */
#ifndef FAMILIES_RUNGE_KUTTA_IMPLICIT_IMPLICIT_H
#define FAMILIES_RUNGE_KUTTA_IMPLICIT_IMPLICIT_H

#include "families/runge_kutta/tableau.h"

/* Adds the structure, the stability of each row of weights, and the other properties, once the orders are
 * known. */
completed implicit_analyse(const evs_scheme *tableau, const rounding *r, analysis *found);

completed implicit_portray(const evs_scheme *tableau, portrait *out);

/* Looks at the one entry, if there is just one, that keeps a tableau from being explicit or diagonally
 * implicit. If the tableau is better without it, it becomes the first suspect. */
completed implicit_find_stray_entry(const evs_scheme *tableau, const rounding *r, analysis *found);

/* Whether the nodes differ from the row sums by design. They are then neither wrong nor suspects. */
bool implicit_excuse_nodes(const evs_scheme *tableau, analysis *found);

#endif
