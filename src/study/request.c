/* Reading the caller's plan of a study. */
#include "study/parts.h"
#include "study/plan.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/settings.h"
#include "formats/read/expression.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_REPEATS = 5 };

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

/* For a list that is not of plain numbers. If its first item is no expression either, that error stands. */
static evs_status read_expressions(grid_values *grid, const char *list, const grid_rule *rule,
                                   evs_error *error) {
    for (const char *at = list;; at++) {
        const size_t length = strcspn(at, ",");
        const double value = expression_to_double(at, length);
        if ((isnan(value) && at == list) || grid->count == rule->most_values)
            return EVS_BAD_INPUT;
        if (isnan(value))
            return REFUSE(error, "'%.*s' is not a finite number", (int)length, at);
        TRY(add_value(grid, value, rule, error));
        if (!*(at += length))
            return EVS_OK;
    }
}

static evs_status read_grid(grid_values *grid, const char *list, const char *usual, grid_rule rule,
                            evs_error *error) {
    numbers given = {0};
    evs_error cause;
    evs_status status = numbers_parse_list(&given, list ? list : usual, rule.most_values, &cause);
    for (size_t i = 0; status == EVS_OK && i < given.count; i++)
        status = add_value(grid, number_to_double(&given.at[i]), &rule, &cause);
    if (status == EVS_BAD_INPUT && list && !rule.whole && !grid->count)
        status = read_expressions(grid, list, &rule, &cause);
    numbers_free(&given);
    return status == EVS_OK ? EVS_OK : FAIL(error, status, "%s: %s", rule.name, cause.message);
}

static evs_status read_figures(experiments *x, const evs_study_plan *plan, evs_error *error) {
    grid_values chosen = {0};
    if (plan->figures)
        TRY(read_grid(&chosen, plan->figures, NULL,
                      (grid_rule){"figures", 1, LAST_FIGURE, true, MOST_GRID_VALUES}, error));
    for (size_t i = 0; i < chosen.count; i++)
        x->figures |= 1U << (unsigned)chosen.at[i];
    const section *each;
    for (size_t i = 0; (each = section_at(i)); i++)
        if (section_is_wanted(each, x))
            x->groups |= each->groups;
        else if (x->figures & 1U << each->figure)
            return REFUSE(error, "Figure %u is not in the %s part: name no part, or another figure",
                          each->figure, plan->part);
    return EVS_OK;
}

evs_status experiments_read_plan(experiments *x, const evs_study_plan *plan, evs_error *error) {
    TRY(read_part(plan->part, &x->parts, error));
    TRY(read_figures(x, plan, error));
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

void experiments_describe(const experiments *x, session *s) {
    static const char *const names[] = {"points", "steps", "populations", "rk-populations"};
    const grid_values *grids[] = {&x->points, &x->steps, &x->populations, &x->rk_populations};
    session_describe(s, "command", "study");
    /* Validation has the runs of training, and some figures have the runs of their part. */
    session_describe(s, "part", "%s",
                     x->parts == PART_SENSITIVITY  ? "sensitivity"
                     : x->parts & PART_SENSITIVITY ? "all"
                                                   : "training");
    session_describe(s, "max-generations", "%zu", x->max_generations);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        text list = {0};
        for (size_t k = 0; k < grids[i]->count; k++) {
            text_add(&list, k ? "," : "");
            text_add_double(&list, grids[i]->at[k]);
        }
        session_describe(s, names[i], "%s", text_string(&list));
        text_free(&list);
    }
}
