#include "engine/plan.h"

#include "base/bounds.h"
#include "base/settings.h"

#include <math.h>
#include <string.h>

run_plan plan_of(const problem *p, const strategy *chosen, run_sizes sizes) {
    return (run_plan){.problem = p,
                      .population = {.strategy = chosen,
                                     .size = sizes.population,
                                     .reseed = chosen->reseed,
                                     .first = chosen->first},
                      .max_generations = sizes.max_generations,
                      .stall = sizes.stall};
}

static evs_status find_strategy(const char *name, const strategy **found, evs_error *error) {
    *found = name && strcmp(name, shade_strategy.name) == 0 ? &shade_strategy : &published_strategy;
    if (name && strcmp(name, (*found)->name) != 0)
        return REFUSE(error, "there is no strategy '%.40s': choose %s or %s", name, published_strategy.name,
                      shade_strategy.name);
    return EVS_OK;
}

static evs_status read_controls(population_settings *settings, const evs_evolution *asked, evs_error *error) {
    const strategy *chosen = settings->strategy;
    if (asked->f0 != 0)
        settings->first.scale = asked->f0;
    if (chosen->least_scale > 0 &&
        !(settings->first.scale >= chosen->least_scale && settings->first.scale <= 1))
        return REFUSE(error, "f0 must be from %g to 1, where the %s strategy keeps F, not %g",
                      chosen->least_scale, chosen->name, asked->f0);
    if (!(settings->first.scale > 0 && settings->first.scale <= 1))
        return REFUSE(error, "f0 must be above 0 and at most 1, not %g", asked->f0);
    if (!(asked->cr0 >= 0 && asked->cr0 <= 1))
        return REFUSE(error, "cr0 must be from 0 to 1, not %g", asked->cr0);
    if (asked->cr0 > 0 || signbit(asked->cr0))
        settings->first.rate = fabs(asked->cr0);
    return EVS_OK;
}

static evs_status read_reseed(population_settings *settings, size_t asked, evs_error *error) {
    if (!asked)
        return EVS_OK;
    if (!settings->strategy->reseed)
        return REFUSE(error, "reseed belongs to the %s strategy: %s re-seeds nobody", published_strategy.name,
                      settings->strategy->name);
    settings->reseed = asked == EVS_RESEED_NONE ? 0 : asked;
    if (settings->reseed >= settings->size)
        return REFUSE(error,
                      "reseed must be at most %zu, not %zu: the best of the population of %zu is always kept",
                      settings->size - 1, asked, settings->size);
    return EVS_OK;
}

evs_status plan_read(run_plan *plan, const problem *p, strategy_sizes defaults, const evs_evolution *given,
                     evs_error *error) {
    evs_evolution asked = EVS_EVOLUTION_DEFAULTS;
    TRY(settings_read(&asked, given, error));
    const strategy *chosen;
    TRY(find_strategy(asked.strategy, &chosen, error));
    const run_sizes usual = chosen == &shade_strategy ? defaults.shade : defaults.published;
    *plan = plan_of(
        p, chosen,
        (run_sizes){.population = asked.population ? asked.population : usual.population,
                    .max_generations = asked.max_generations ? asked.max_generations : usual.max_generations,
                    .stall = asked.stall ? asked.stall : usual.stall});
    plan->keep_history = asked.keep_history;
    plan->target = asked.target;
    TRY(settings_check("population", plan->population.size, MIN_POPULATION, MAX_POPULATION, error));
    TRY(settings_check("max-generations", plan->max_generations, 1, MAX_GENERATIONS, error));
    TRY(settings_check("stall", plan->stall, 1, MAX_GENERATIONS, error));
    if (!(asked.target >= 0 && asked.target < INFINITY))
        return REFUSE(error, "the target must be a finite residual of 0 or more, not %g", asked.target);
    TRY(read_controls(&plan->population, &asked, error));
    return read_reseed(&plan->population, asked.reseed, error);
}

void plan_describe(const run_plan *plan, session *s) {
    const population_settings *settings = &plan->population;
    const strategy *chosen = settings->strategy;
    /* A setting at the paper's value has no line, as in checkpoints from before it could be set. */
    if (chosen != &published_strategy)
        session_describe(s, "strategy", "%s", chosen->name);
    session_describe(s, "population", "%zu", settings->size);
    session_describe(s, "max-generations", "%zu", plan->max_generations);
    session_describe(s, "stall", "%zu", plan->stall);
    session_describe(s, "history", "%s", plan->keep_history ? "kept" : "not kept");
    session_describe(s, "dimensions", "%zu", plan->problem->dimensions);
    if (plan->target > 0)
        session_describe(s, "target", "%.17g", plan->target);
    if (settings->first.scale != chosen->first.scale)
        session_describe(s, "f0", "%.17g", settings->first.scale);
    if (settings->first.rate != chosen->first.rate)
        session_describe(s, "cr0", "%.17g", settings->first.rate);
    if (settings->reseed != chosen->reseed)
        session_describe(s, "reseed", "%zu", settings->reseed);
}
