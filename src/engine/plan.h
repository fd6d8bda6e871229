/* From a caller's settings to the plan of a run. */
#ifndef ENGINE_PLAN_H
#define ENGINE_PLAN_H

#include "engine/run.h"
#include "engine/strategy.h"

typedef struct run_sizes {
    size_t population, max_generations, stall;
} run_sizes;

/* A problem's default sizes. */
typedef struct strategy_sizes {
    run_sizes published, shade;
} strategy_sizes;

/* A strategy with all of its defaults. */
run_plan plan_of(const problem *p, const strategy *chosen, run_sizes sizes);

/* Lays the caller's settings, which may be NULL, over the defaults, and checks them. The problem is not read
 * yet. */
evs_status plan_read(run_plan *plan, const problem *p, strategy_sizes defaults, const evs_evolution *given,
                     evs_error *error);

/* Tells the session what a checkpoint must share with this plan. */
void plan_describe(const run_plan *plan, session *s);

#endif
