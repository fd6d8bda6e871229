#include "families/runge_kutta/design/task.h"

#include "families/runge_kutta/design/two_registers.h"

#include <math.h>
#include <stdlib.h>

/* For the trees of the task's forest. */
static completed list_conditions(rk_task *task) {
    const size_t count = task->forest.up_to[rk_last_error_order(&task->goal)];
    task->trees = calloc(count, sizeof *task->trees);
    task->condition_weights = calloc(count, sizeof *task->condition_weights);
    for (size_t t = 0; task->trees && task->condition_weights && t < count; t++) {
        const tree *from = &task->forest.trees[t];
        task->trees[t] = (kernel_tree){.left = from->left,
                                       .right = from->right,
                                       .depth = from->depth,
                                       .target = 1 / (double)from->density};
        /* Between absolute and relative residuals: either of those finds far fewer solutions. */
        task->condition_weights[t] = sqrt((double)from->density);
    }
    return task->trees && task->condition_weights;
}

completed rk_task_start(rk_task *task, const rk_goal *goal, const kernel_set *kernels) {
    *task = (rk_task){.goal = *goal,
                      .form = goal->two_registers ? &rk_two_registers : &rk_butcher_form,
                      .kernels = kernels};
    return forest_grow(&task->forest, rk_last_error_order(goal)) && list_conditions(task);
}

void rk_task_free(rk_task *task) {
    forest_free(&task->forest);
    free(task->trees);
    free(task->condition_weights);
}

typedef struct verdict {
    size_t stage_order; /* the tree's condition follows from another's when weighted stages have this */
    bool open, kept;
    uint32_t place;
} verdict;

/* By C(k), at a stage of order k or more a branch of order k is a multiple of k leaves. Each edge further
 * from the root may lead to a stage whose order is one lower. */
static void judge(const rk_task *whole, const rk_assumptions *assumptions, verdict *v) {
    const forest *f = &whole->forest;
    const size_t order = whole->goal.order;
    v[0] = (verdict){.stage_order = SIZE_MAX / 2, .open = true};
    for (size_t t = 1; t < f->up_to[order]; t++) {
        const tree *own = &f->trees[t];
        size_t stage_order = v[own->right].stage_order + 1;
        if (own->right && f->trees[own->right].order < stage_order)
            stage_order = f->trees[own->right].order;
        v[t].stage_order = stage_order < v[own->left].stage_order ? stage_order : v[own->left].stage_order;
        /* D(1) settles b's conditions for roots with one child, but not those of a second row. */
        const bool by_d1 =
            assumptions->d1 && !own->left && own->right && (!whole->goal.embedded || own->order == order);
        v[t].open = v[t].stage_order > assumptions->weighted_order && !by_d1;
    }
    for (size_t t = f->up_to[order]; t-- > 0;)
        if (v[t].open || v[t].kept)
            v[t].kept = v[f->trees[t].left].kept = v[f->trees[t].right].kept = true;
}

static void copy_kept(rk_task *pruned, const rk_task *whole, verdict *v) {
    uint32_t count = 0;
    for (size_t t = 0; t < whole->forest.up_to[whole->goal.order]; t++) {
        if (v[t].kept) {
            tree *own = &pruned->forest.trees[count];
            *own = whole->forest.trees[t];
            own->left = v[own->left].place;
            own->right = v[own->right].place;
            v[t].place = count++;
        }
        pruned->forest.up_to[whole->forest.trees[t].order] = count;
    }
    pruned->forest.order = whole->goal.order;
    for (size_t order = whole->goal.order + 1; order <= rk_last_error_order(&whole->goal); order++)
        pruned->forest.up_to[order] = count;
}

completed rk_task_prune(rk_task *pruned, const rk_task *whole, const rk_assumptions *assumptions) {
    const size_t count = whole->forest.up_to[whole->goal.order];
    *pruned = (rk_task){.goal = whole->goal, .form = whole->form, .kernels = whole->kernels};
    pruned->forest.trees = calloc(count, sizeof(tree));
    verdict *v = calloc(count, sizeof *v);
    completed ready = v && pruned->forest.trees;
    if (ready) {
        judge(whole, assumptions, v);
        copy_kept(pruned, whole, v);
        ready = list_conditions(pruned);
    }
    for (size_t t = 0; ready && t < count; t++)
        if (v[t].kept && !v[t].open)
            pruned->condition_weights[v[t].place] = 0;
    free(v);
    return ready;
}
