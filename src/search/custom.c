/* The caller's own problem, behind a fitness callback. */
#include <evoscheme/custom.h>

#include "base/bounds.h"
#include "base/host.h"
#include "base/settings.h"
#include "base/system.h"
#include "engine/plan.h"
#include "search/box.h"
#include "search/outcome.h"

#include <inttypes.h>

enum { CUSTOM_RUNS = 10 };

/* High for a formula, as looking at the clock too often costs little and a search that will not stop, much.
 */
static const double default_cost = 1e4;

/* From here on the smallest batches repay their calls, and spread a generation over the most threads. */
static const double cost_of_small_batches = 1e5;
static const double most_cost = 1e18;

/* The newcomers of each generation keep a published population that is small for its problem from closing in.
 * SHADE's sizes solve Rosenbrock's, Rastrigin's, Ackley's and Griewank's functions in 10 to 50 dimensions.
 * Half the population is sooner on some, but fails on Ackley's in 50. */
static strategy_sizes default_sizes(size_t dimensions) {
    const size_t counted = dimensions < 10 ? 10 : dimensions > 100 ? 100 : dimensions;
    return (strategy_sizes){
        .published = {.population = 15 * counted, .max_generations = 2500, .stall = 250},
        .shade = {.population = kernel_round_up(40 + 2 * counted), .max_generations = 10000, .stall = 250}};
}

static bool has_failed(const void *data) {
    const evs_custom_problem *asked = data;
    return asked->failed && asked->failed(asked->user);
}

static void evaluate(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                     void *scratch, double *fitness) {
    (void)kernels;
    (void)scratch;
    const evs_custom_problem *asked = data;
    /* A lane that the callback passes over must not keep an earlier vector's fitness. */
    for (size_t lane = 0; lane < live; lane++)
        fitness[lane] = INFINITY;
    if (live)
        asked->fitness(batch->x, batch->stride, live, fitness, asked->user);
    const size_t valid = has_failed(asked) ? 0 : live;
    for (size_t lane = 0; lane < batch->count; lane++)
        if (lane >= valid || !isfinite(fitness[lane]))
            fitness[lane] = INFINITY;
}

static evs_status check_problem(const evs_custom_problem *asked, evs_error *error) {
    TRY(settings_check("dimensions", asked->dimensions, 1, MAX_DIMENSIONS, error));
    if (!asked->fitness)
        return REFUSE(error, "the problem has no fitness function");
    if (!(asked->start_low < asked->start_high) || !isfinite(asked->start_high - asked->start_low))
        return REFUSE(error, "start_low must lie below start_high by a finite amount, unlike %g and %g",
                      asked->start_low, asked->start_high);
    if (!(asked->target < INFINITY))
        return REFUSE(error, "the target must be a number or minus infinity, not %g", asked->target);
    if (!(asked->cost >= 0 && asked->cost <= most_cost))
        return REFUSE(error, "the cost must be from 0 to %g, not %g", most_cost, asked->cost);
    if (!(asked->tolerance >= 0 && asked->tolerance < 1))
        return REFUSE(error, "the tolerance must be at least 0 and below 1, not %g", asked->tolerance);
    json_t *name = json_string(asked->name);
    const bool is_text = name != NULL;
    json_decref(name);
    return is_text ? EVS_OK : REFUSE(error, "the problem's name is not UTF-8");
}

static void describe(session *s, const evs_custom_problem *asked) {
    session_describe(s, "command", "evolve custom");
    session_describe(s, "name", "'%s'", asked->name);
    session_describe(s, "start_low", "%.17g", asked->start_low);
    session_describe(s, "start_high", "%.17g", asked->start_high);
    session_describe(s, "target", "%.17g", asked->target);
    if (asked->tolerance > 0)
        session_describe(s, "tolerance", "%.17g", asked->tolerance);
}

static void add_best(evs_result *result, const run_record *best, size_t dimensions) {
    json_t *vector = json_array();
    for (size_t d = 0; d < dimensions; d++) {
        result->failed |= json_array_append_new(vector, json_double(best->values[d])) != 0;
        text_printf(&result->report, "  x[%zu] = ", d);
        text_add_double(&result->report, best->values[d]);
        text_add(&result->report, "\n");
    }
    result_set(result, NULL, "best", vector);
    text_add(&result->report, "\n");
    text_add_double(outcome_line(result, "Fitness"), best->residual);
    text_add(&result->report, "\n");
}

static void set_row(evs_result *result, const char *name, const double *row, size_t dimensions) {
    if (!row)
        return;
    json_t *values = json_array();
    for (size_t d = 0; d < dimensions; d++)
        result->failed |= json_array_append_new(values, json_double(row[d])) != 0;
    result_set(result, "settings", name, values);
}

static evs_status report(session *s, const evolution *e, const evs_custom_problem *asked, evs_result **out,
                         evs_error *error) {
    evs_result *result = result_new(NULL);
    if (!result)
        return OUT_OF_MEMORY(error);
    const run_record *best = evolution_record(e, evolution_best_run(e));
    const bool found = isfinite(best->residual);
    text_printf(&result->report, "Custom problem of %zu dimension%s\n\n", asked->dimensions,
                asked->dimensions == 1 ? "" : "s");
    if (found)
        add_best(result, best, asked->dimensions);
    else
        result_warn(result, "No vector had a finite fitness.");
    outcome_set_runs(result, e);
    outcome_set_command(result, "evolve custom", s);
    result_set(result, "settings", "name", json_string(asked->name));
    result_set(result, "settings", "dimensions", json_count(asked->dimensions));
    result_set(result, "settings", "start_low", json_double(asked->start_low));
    result_set(result, "settings", "start_high", json_double(asked->start_high));
    result_set(result, "settings", "target", json_double(asked->target));
    if (asked->tolerance > 0)
        result_set(result, "settings", "tolerance", json_double(asked->tolerance));
    set_row(result, "lower", asked->lower, asked->dimensions);
    set_row(result, "upper", asked->upper, asked->dimensions);
    set_row(result, "start_lower", asked->start_lower, asked->dimensions);
    set_row(result, "start_upper", asked->start_upper, asked->dimensions);
    TRY(outcome_finish(result, s, e, out, error));
    return found ? EVS_OK : FAIL(error, EVS_GOAL_NOT_MET, "no vector had a finite fitness");
}

static evs_status search_box(const evs_custom_problem *asked, const box *region,
                             const evs_evolution *settings, const evs_search *search, evs_result **result,
                             evs_error *error) {
    problem posed = {.dimensions = asked->dimensions,
                     .points = 1,
                     .cost = asked->cost > 0 ? asked->cost : default_cost,
                     .batch = asked->cost >= cost_of_small_batches ? KERNEL_GROUP : KERNEL_USUAL_STRIDE,
                     .target = asked->target,
                     .start_low = asked->start_low,
                     .start_high = asked->start_high,
                     .evaluate = evaluate,
                     .data = asked,
                     .start = region->rows ? &region->start : NULL,
                     .bounds = asked->lower || asked->upper ? &region->bounds : NULL,
                     .has_goal = isfinite(asked->target),
                     .goal = asked->target,
                     .tolerance = asked->tolerance,
                     .failed = asked->failed ? has_failed : NULL};
    session s;
    TRY(session_start(&s, search, CUSTOM_RUNS, error));
    evolution e = {.seed = s.settings.seed, .runs = s.settings.runs};
    TRY(plan_read(&e.plan, &posed, default_sizes(asked->dimensions), settings, error));
    if (e.plan.target > 0)
        return REFUSE(error,
                      "a custom problem takes its target from evs_custom_problem, not from evs_evolution");
    const size_t generation = e.plan.population.size + e.plan.population.reseed;
    if (asked->batch)
        posed.batch = kernel_round_up(asked->batch < generation ? asked->batch : generation);
    TRY(system_check_memory(evolution_bytes(&s, &e), error));
    describe(&s, asked);
    if (region->rows)
        session_describe(&s, "bounds", "checksum %016" PRIx64, box_checksum(region));
    evs_status status = evolution_run(&s, &e, 1, error);
    if (status == EVS_OK)
        status = report(&s, &e, asked, result, error);
    evolution_free(&e);
    return status;
}

evs_status evs_evolve_custom(const evs_custom_problem *problem, const evs_evolution *evolution,
                             const evs_search *search, evs_result **result, evs_error *error) {
    CLEAR_OUTPUT(result, error);
    evs_custom_problem asked = EVS_CUSTOM_PROBLEM_DEFAULTS;
    TRY(settings_read(&asked, problem, error));
    if (!asked.name)
        asked.name = "";
    TRY(check_problem(&asked, error));
    box region = {0};
    evs_status status = box_read(&region, &asked, error);
    if (status == EVS_OK)
        status = search_box(&asked, &region, evolution, search, result, error);
    box_free(&region);
    return status;
}
