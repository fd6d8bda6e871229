/* evolve rk: a tableau fitted to the order conditions. */
#include <evoscheme/evolve.h>

#include "base/error.h"
#include "base/host.h"
#include "base/settings.h"
#include "base/system.h"
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/design/refine.h"
#include "families/runge_kutta/order_problem.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/findings.h"
#include "search/outcome.h"

#include <math.h>
#include <stdlib.h>

static void add_verdict(evs_result *result, const evolution *e, size_t order) {
    size_t reached = 0;
    for (size_t run = 0; run < e->runs; run++)
        reached += evolution_record(e, run)->stop != STOP_NOT_STARTED &&
                   evolution_record(e, run)->residual <= ROUNDING_LEVEL;
    const double residual = evolution_record(e, evolution_best_run(e))->residual;
    const double exact = tableau_residual(result->scheme, order);
    analysis found;
    result->failed |= analysis_run(&found, result->scheme, NULL, NULL) != EVS_OK || isnan(exact);
    const size_t has = found.main.order;
    findings_set(result, &found);
    analysis_free(&found);
    /* The warning below says the same in terms of the search. */
    json_array_clear(json_object_get(json_object_get(result->document, "analysis"), "warnings"));
    result_set(result, "analysis", "exact_residual", json_double(exact));

    text_add(&result->report, "\n");
    text_printf(outcome_line(result, "Residual"),
                "%.3e over %zu order condition%s (%.3e in exact arithmetic)\n", residual,
                e->plan.problem->points, order == 1 ? "" : "s", exact);
    if (has >= order)
        text_printf(outcome_line(result, "Order"), "%zu; %zu of %zu runs reached rounding level\n", has,
                    reached, e->runs);
    else if (evolution_record(e, evolution_best_run(e))->stop == STOP_TARGET)
        result_warn(result,
                    "The runs ended at the target: the best misses its conditions by %.1e in all, which is "
                    "too much to confirm order %zu. A lower --target, or none, lets them go on.",
                    exact, order);
    else
        result_warn(
            result,
            "No run reached order %zu: the best misses its conditions by %.1e in all, so this tableau is not "
            "a method of that order. %s'design rk' or --refine will usually get there.",
            order, exact, e->plan.population.strategy == &shade_strategy ? "" : "--strategy shade, ");
}

static void add_evolved_residuals(evs_result *result, const evolution *evolved, const evolution *refined) {
    const double before = evolution_record(evolved, evolution_best_run(refined))->residual;
    result_set(result, NULL, "evolved_residual", json_double(before));
    const json_t *runs = json_object_get(result->document, "runs");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        json_t *entry = json_array_get(runs, i);
        const size_t run = (size_t)json_integer_value(json_object_get(entry, "run"));
        result->failed |= json_object_set_new(entry, "evolved_residual",
                                              json_double(evolution_record(evolved, run)->residual)) != 0;
    }
    text_printf(outcome_line(result, "Unrefined"),
                "%.3e for this run; the best by evolution alone was %.3e\n", before,
                evolution_record(evolved, evolution_best_run(evolved))->residual);
}

static evs_status report(session *s, const evolution *evolved, const evolution *e,
                         const evs_rk_problem *asked, evs_result **out, evs_error *error) {
    evs_scheme *tableau =
        tableau_from_vector(evolution_record(e, evolution_best_run(e))->values, asked->stages);
    evs_result *result = tableau ? result_new(tableau) : NULL;
    if (!result)
        return OUT_OF_MEMORY(error);
    outcome_set_runs(result, e);
    text_printf(&result->report, "Runge-Kutta tableau of %zu stage%s, evolved%s towards order %zu\n\n",
                asked->stages, asked->stages == 1 ? "" : "s", asked->refine ? " and refined" : "",
                asked->order);
    tableau->family->print(&result->report, tableau);
    add_verdict(result, e, asked->order);
    if (asked->refine)
        add_evolved_residuals(result, evolved, e);
    outcome_set_command(result, "evolve rk", s);
    result_set(result, "settings", "stages", json_count(asked->stages));
    result_set(result, "settings", "order", json_count(asked->order));
    result_set(result, "settings", "refine", json_boolean(asked->refine));
    return outcome_finish(result, s, e, out, error);
}

evs_status evs_evolve_rk(const evs_rk_problem *problem, const evs_evolution *evolution,
                         const evs_search *search, evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_rk_problem asked = EVS_RK_PROBLEM_DEFAULTS;
    TRY(settings_read(&asked, problem, error));
    if (!asked.order)
        asked.order = tableau_best_known_order(asked.stages);
    session s;
    TRY(session_start(&s, search, ORDER_RUNS, error));
    order_problem posed = {0};
    struct evolution e = {.seed = s.settings.seed, .runs = s.settings.runs};
    TRY(plan_read(&e.plan, &posed.problem, order_problem_sizes(asked.order), evolution, error));

    session_describe(&s, "command", "evolve rk");
    session_describe(&s, "stages", "%zu", asked.stages);
    session_describe(&s, "order", "%zu", asked.order);
    evs_status status = order_problem_start(&posed, asked.stages, asked.order, error);
    if (status == EVS_OK)
        status = system_check_memory(evolution_bytes(&s, &e), error);
    if (status == EVS_OK)
        status = evolution_run(&s, &e, 1, error);
    struct evolution refined = {0};
    if (status == EVS_OK && asked.refine)
        status = rk_refine_runs(&s, &e, asked.stages, asked.order, &refined, error);
    if (status == EVS_OK)
        status = report(&s, &e, asked.refine ? &refined : &e, &asked, result, error);
    evolution_free(&refined);
    evolution_free(&e);
    order_problem_free(&posed);
    return status;
}
