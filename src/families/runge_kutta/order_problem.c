#include "families/runge_kutta/order_problem.h"

#include "base/error.h"
#include "base/settings.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/trees.h"

#include <stdlib.h>

/* Few enough that a batch stays in the first-level cache between being built and being evaluated. */
enum { ORDER_BATCH = KERNEL_USUAL_STRIDE };

/* A population that will arrive gains steadily. One that creeps is in a valley, and a new one is cheaper. */
static const double least_gain = 0.3;

static void evaluate(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                     void *scratch, double *fitness) {
    (void)live;
    kernels->order_conditions(data, NORM_ABSOLUTE, batch, scratch, fitness);
}

/* Squares have no creases for a population to be caught in, and the weights keep the small conditions of high
 * order in sight. */
static void evaluate_squares(const void *data, const kernel_set *kernels, const lane_batch *batch,
                             size_t live, void *scratch, double *fitness) {
    (void)live;
    kernels->order_conditions(data, NORM_SQUARES, batch, scratch, fitness);
}

strategy_sizes order_problem_sizes(size_t order) {
    /* Measured for the time to a solution, which changes little within a factor of 1.5 of these. */
    const run_sizes shade =
        order <= 4   ? (run_sizes){.population = 64, .max_generations = 20000, .stall = 80}
        : order == 5 ? (run_sizes){.population = 160, .max_generations = 100000, .stall = 80}
        : order == 6 ? (run_sizes){.population = 480, .max_generations = 100000, .stall = 80}
                     : (run_sizes){.population = 1600, .max_generations = 100000, .stall = 300};
    return (strategy_sizes){
        .published = order <= 4 ? (run_sizes){.population = 350, .max_generations = 5000, .stall = 500}
                                : (run_sizes){.population = 350, .max_generations = 100000, .stall = 10000},
        .shade = shade};
}

evs_status order_problem_start(order_problem *p, size_t stages, size_t order, evs_error *error) {
    TRY(settings_check("stages", stages, 1, MAX_SEARCH_STAGES, error));
    TRY(settings_check("order", order, 1, MAX_SEARCH_ORDER, error));
    TRY(tableau_check_barrier(stages, order, error));
    forest f = {0};
    p->trees = forest_grow(&f, order) ? calloc(f.up_to[order], sizeof *p->trees) : NULL;
    p->table = (condition_table){p->trees, f.up_to[order], f.up_to[order - 1], stages};
    for (size_t t = 0; p->trees && t < p->table.count; t++)
        p->trees[t] = (kernel_tree){f.trees[t].left, f.trees[t].right, f.trees[t].depth,
                                    1 / (double)f.trees[t].density, (double)f.trees[t].density};
    forest_free(&f);
    if (!p->trees)
        return OUT_OF_MEMORY(error);
    p->problem = (problem){
        .dimensions = tableau_dimensions(stages),
        .points = p->table.count,
        .cost = (double)(p->table.subtrees * tableau_dimensions(stages) + 2 * p->table.count * stages),
        .batch = ORDER_BATCH,
        .scratch_bytes = kernel_condition_scratch(&p->table),
        .start_low = -1,
        .start_high = 1,
        .evaluate = evaluate,
        .data = &p->table,
        .smooth = evaluate_squares,
        .has_goal = true,
        .goal = ROUNDING_LEVEL,
        .least_gain = least_gain};
    return EVS_OK;
}

void order_problem_free(order_problem *p) {
    free(p->trees);
    p->trees = NULL;
}
