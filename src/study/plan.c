/* From the caller's plan to the list of experiments. */
#include "study/experiments.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_REPEATS = 5, POPULATION_POINTS = 200, MOST_TARGETS = 16 };

/* The paper's sensitivity runs on six stages were shorter than those of its Table 3. */
enum { SENSITIVITY_GENERATIONS = 75000, SENSITIVITY_STALL = 7500 };

static const char central_6[] = "-3:-1,1:3";
static const double amplitudes[] = {0.1, 1, 10, 100, 1000};

static const struct trained {
    experiment_group group;
    const char *label;
    size_t order;
    const char *offsets;
} trained[] = {
    {GROUP_ADAMS, "Adams-Bashforth 1", 1, NULL},
    {GROUP_ADAMS, "Adams-Bashforth 2", 2, NULL},
    {GROUP_ADAMS, "Adams-Bashforth 3", 3, NULL},
    {GROUP_ADAMS, "Adams-Bashforth 4", 4, NULL},
    {GROUP_ADAMS, "Adams-Bashforth 5", 5, NULL},
    {GROUP_CENTRAL, "central 2", 2, "-1,1"},
    {GROUP_CENTRAL, "central 2 with centre", 2, "-1:1"},
    {GROUP_CENTRAL, "central 4", 4, "-2,-1,1,2"},
    {GROUP_CENTRAL, "central 4 with centre", 4, "-2:2"},
    {GROUP_CENTRAL, "central 6", 6, central_6},
    {GROUP_CENTRAL, "central 6 with centre", 6, "-3:3"},
    {GROUP_CENTRAL, "central 8", 8, "-4:-1,1:4"},
    {GROUP_CENTRAL, "central 8 with centre", 8, "-4:4"},
    {GROUP_FORWARD, "forward 1", 1, "0:1"},
    {GROUP_FORWARD, "forward 2", 2, "0:2"},
    {GROUP_FORWARD, "forward 3", 3, "0:3"},
    {GROUP_FORWARD, "forward 4", 4, "0:4"},
    {GROUP_FORWARD, "forward 5", 5, "0:5"},
    {GROUP_FORWARD, "forward 6", 6, "0:6"},
    {GROUP_UNUSUAL, "offsets -3,-1,1,3", 4, "-3,-1,1,3"},
    {GROUP_UNUSUAL, "offsets -3,-2,-1,1", 3, "-3,-2,-1,1"},
};

static evs_status read_part(const char *name, unsigned *parts, evs_error *error) {
    /* Validation runs the schemes that training makes, so it trains them too, without reporting on that. */
    static const char *const names[] = {"sensitivity", "training", "validation"};
    *parts = !name || strcmp(name, "all") == 0 ? PART_SENSITIVITY | PART_TRAINING | PART_VALIDATION : 0;
    for (unsigned i = 0; name && i < COUNT_OF(names); i++)
        *parts |= (unsigned)(strcmp(name, names[i]) == 0) << i;
    return *parts ? EVS_OK
                  : REFUSE(error,
                           "the study has no part '%.40s': choose all, sensitivity, training or validation",
                           name);
}

typedef struct grid_rule {
    const char *name;
    double least, most;
    bool whole;
    size_t most_values;
} grid_rule;

static evs_status add_value(grid_values *grid, double value, const grid_rule *rule, evs_error *error) {
    if (value < rule->least || value > rule->most || (rule->whole && value != floor(value)))
        return REFUSE(error, "each must be a %snumber from %.10g to %.10g, not %.10g",
                      rule->whole ? "whole " : "", rule->least, rule->most, value);
    size_t place = grid->count++;
    for (; place && grid->at[place - 1] > value; place--)
        grid->at[place] = grid->at[place - 1];
    grid->at[place] = value;
    return place && grid->at[place - 1] == value ? REFUSE(error, "%.10g is given twice", value) : EVS_OK;
}

static evs_status read_grid(grid_values *grid, const char *list, const char *usual, grid_rule rule,
                            evs_error *error) {
    numbers given = {0};
    evs_error cause;
    evs_status status = numbers_parse_list(&given, list ? list : usual, rule.most_values, &cause);
    for (size_t i = 0; status == EVS_OK && i < given.count; i++)
        status = add_value(grid, number_to_double(&given.at[i]), &rule, &cause);
    numbers_free(&given);
    return status == EVS_OK ? EVS_OK : FAIL(error, status, "%s: %s", rule.name, cause.message);
}

static evs_status read_plan(experiments *x, const evs_study_plan *plan, evs_error *error) {
    TRY(read_part(plan->part, &x->parts, error));
    if (!(x->parts & PART_SENSITIVITY) &&
        (plan->points || plan->steps || plan->populations || plan->rk_populations || plan->repeats))
        return REFUSE(error,
                      "points, steps, populations and repeats belong to the sensitivity part, not to %s",
                      plan->part);
    TRY(read_grid(&x->points, plan->points, "6,12,25,50,100,200,400,800",
                  (grid_rule){"points", 1, MAX_POINTS, true, MOST_GRID_VALUES}, error));
    TRY(read_grid(&x->steps, plan->steps, "0.005,0.01,0.04",
                  (grid_rule){"steps", 1e-12, 1e3, false, MOST_GRID_STEPS}, error));
    grid_rule sizes = {"populations", MIN_POPULATION, MAX_POPULATION, true, MOST_GRID_VALUES};
    TRY(read_grid(&x->populations, plan->populations, "50,75,100,150,250,500,1000", sizes, error));
    sizes.name = "rk-populations";
    TRY(read_grid(&x->rk_populations, plan->rk_populations ? plan->rk_populations : plan->populations,
                  "50,100,200,350,500", sizes, error));
    x->repeats = plan->repeats ? plan->repeats : DEFAULT_REPEATS;
    x->max_generations = plan->max_generations;
    TRY(settings_check("repeats", x->repeats, 1, MAX_RUNS, error));
    return settings_check("max-generations", x->max_generations, 0, MAX_GENERATIONS, error);
}

/* Every experiment uses the seed as it is, so `evolve` with the same settings repeats any of them. */
static run_plan *add(experiments *x, experiment e, run_sizes sizes, size_t runs, const session *s) {
    if (x->max_generations && x->max_generations < sizes.max_generations)
        sizes.max_generations = x->max_generations;
    experiment *added = &x->all[x->count];
    *added = e;
    added->evolution = &x->evolutions[x->count++];
    const problem *posed = e.stages ? &added->conditions.problem : &added->training.problem;
    *added->evolution = (evolution){.plan = plan_of(posed, &published_strategy, sizes),
                                    .seed = s->settings.seed,
                                    .runs = runs,
                                    .series = x->count - 1};
    return &added->evolution->plan;
}

static void add_tableau(experiments *x, const char *label, size_t stages, size_t order, const session *s) {
    run_plan *plan = add(x, (experiment){GROUP_TABLEAUX, label, order, .stages = stages},
                         order_problem_sizes(order).published, x->runs ? x->runs : ORDER_RUNS, s);
    plan->keep_history = stages == 6 && x->parts & PART_SENSITIVITY;
}

static void add_central_6(experiments *x, experiment_group group, sampling where, size_t population,
                          const session *s) {
    run_sizes sizes = training_sizes(6).published;
    sizes.population = population ? population : sizes.population;
    where.function = where.function ? where.function : target_at(0);
    add(x, (experiment){group, "central 6", 6, central_6, .sampling = where}, sizes, x->repeats, s);
}

static void add_tableau_populations(experiments *x, const session *s) {
    for (size_t i = 0; i < x->rk_populations.count; i++) {
        const run_sizes sizes = {.population = (size_t)x->rk_populations.at[i],
                                 .max_generations = SENSITIVITY_GENERATIONS,
                                 .stall = SENSITIVITY_STALL};
        add(x, (experiment){GROUP_TABLEAU_POPULATION, "6 stages", 5, .stages = 6}, sizes, x->repeats, s);
    }
}

static void add_stencil_sensitivity(experiments *x, const session *s) {
    for (size_t i = 0; target_at(i) && i < MOST_TARGETS; i++)
        add_central_6(x, GROUP_SHAPE, (sampling){.function = target_at(i), .points = STENCIL_POINTS}, 0, s);
    for (size_t i = 0; i < COUNT_OF(amplitudes); i++)
        add_central_6(x, GROUP_AMPLITUDE,
                      (sampling){.points = STENCIL_POINTS, .amplitude = amplitudes[i] / target_at(0)->height},
                      0, s);
    for (size_t i = 0; i < x->populations.count; i++)
        add_central_6(x, GROUP_STENCIL_POPULATION, (sampling){.points = POPULATION_POINTS},
                      (size_t)x->populations.at[i], s);
    for (size_t h = 0; h < x->steps.count; h++)
        for (size_t n = 0; n < x->points.count; n++) {
            sampling where = {.points = (size_t)x->points.at[n], .step = x->steps.at[h]};
            add_central_6(x, GROUP_STRETCHED, where, 0, s);
            where.unstretched = true;
            add_central_6(x, GROUP_UNSTRETCHED, where, 0, s);
        }
}

static void add_training(experiments *x, const session *s) {
    add_tableau(x, "4 stages", 4, 4, s);
    add_tableau(x, "3 stages", 3, 3, s);
    for (const struct trained *row = trained; row < trained + COUNT_OF(trained); row++)
        add(x,
            (experiment){row->group, row->label, row->order, row->offsets,
                         .centre_added = strstr(row->label, "centre"),
                         .sampling = {.function = target_at(0),
                                      .points = row->offsets ? STENCIL_POINTS : ADAMS_POINTS}},
            training_sizes(row->order).published, x->runs ? x->runs : TRAINING_RUNS, s);
}

evs_status experiments_plan(experiments *x, const evs_study_plan *plan, const session *s, evs_error *error) {
    TRY(read_plan(x, plan, error));
    const size_t most = 3 + COUNT_OF(trained) + MOST_TARGETS + COUNT_OF(amplitudes) + x->populations.count +
                        x->rk_populations.count + 2 * x->steps.count * x->points.count;
    x->all = calloc(most, sizeof *x->all);
    x->evolutions = calloc(most, sizeof *x->evolutions);
    if (!x->all || !x->evolutions)
        return OUT_OF_MEMORY(error);
    add_tableau(x, "6 stages", 6, 5, s);
    if (x->parts & PART_SENSITIVITY)
        add_tableau_populations(x, s);
    if (x->parts & (PART_TRAINING | PART_VALIDATION))
        add_training(x, s);
    if (x->parts & PART_SENSITIVITY)
        add_stencil_sensitivity(x, s);
    return EVS_OK;
}
