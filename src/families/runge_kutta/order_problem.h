/* A Runge-Kutta tableau as a fitness: the sum of the absolute misses of its order conditions. */
#ifndef FAMILIES_RUNGE_KUTTA_ORDER_PROBLEM_H
#define FAMILIES_RUNGE_KUTTA_ORDER_PROBLEM_H

#include "engine/plan.h"

enum { ORDER_RUNS = 100 };

/* A residual this low is rounding error: the paper's own tableaux, at the 15 digits printed, lie just below.
 */
#define ROUNDING_LEVEL 1e-13

/* The published sizes are Table 3 of the paper. */
strategy_sizes order_problem_sizes(size_t order);

/* `problem` points into this struct, so it must not be moved. Start from {0}. */
typedef struct order_problem {
    problem problem;
    condition_table table;
    kernel_tree *trees;
} order_problem;

/* Refuses sizes past the limits, and orders that the stages cannot reach. */
evs_status order_problem_start(order_problem *p, size_t stages, size_t order, evs_error *error);
void order_problem_free(order_problem *p);

#endif
