/* The order conditions that a shape leaves open. The rest follow from these and its assumptions: at order 10
 * that is five in six, and a step without them is several times cheaper. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_PRUNING_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_PRUNING_H

#include "families/runge_kutta/design/system.h"

/* Starts a task with fewer trees, and none above the goal's order. Those that are there only as parts of
 * others have weight 0. It fits any system made for `whole`. Free it even after false, when memory ran out.
 */
bool rk_task_prune(rk_task *pruned, const rk_task *whole, const rk_assumptions *assumptions);

#endif
