/* The choice of an interpolant's extra nodes: first the fewest stages, and then the least error. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_NODES_H
#define FAMILIES_RUNGE_KUTTA_DENSE_NODES_H

#include "families/runge_kutta/dense/bootstrap.h"

/* Tries scattered nodes, and improves the best by moving one at a time, until that gains nothing or it has
 * made about that many multiplications. Returns the error, which is infinite if no nodes that it tried give
 * the order. */
double dense_choose_nodes(bootstrap *b, size_t products, stop_hook *stop, node_wishes *best);

#endif
