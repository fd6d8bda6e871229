/* What the attempts of a design share: its goal, its form, and the order conditions. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_TASK_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_TASK_H

#include "base/completed.h"
#include "families/runge_kutta/design/form.h"
#include "kernels/kernels.h"
#include "scheme/trees.h"

typedef struct rk_task {
    rk_goal goal;
    const rk_form *form;
    const kernel_set *kernels;
    forest forest;
    kernel_tree *trees;
    double *condition_weights;
    const struct model_set *models; /* for the objective `work`; not owned */
} rk_task;

/* The error terms that an objective lowers end at this order. Work depends on two orders of them. */
static inline size_t rk_last_error_order(const rk_goal *goal) {
    return goal->order + 1 + (goal->objective == OBJECTIVE_WORK);
}

/* Free a task even if it was not completed. */
completed rk_task_start(rk_task *task, const rk_goal *goal, const kernel_set *kernels);
void rk_task_free(rk_task *task);

/* Starts a task with only the conditions that the assumptions leave open: at order 10, one in six. Trees that
 * are there only as parts of others have weight 0. It fits any system made for `whole`. */
completed rk_task_prune(rk_task *pruned, const rk_task *whole, const rk_assumptions *assumptions);

#endif
