/* design sbp: its goal, its certificate and its report. */
#include "search/design.h"
#include "base/host.h"
#include "base/settings.h"
#include "families/sbp/design/search.h"
#include "scheme/findings.h"
#include "search/outcome.h"

#include <math.h>
#include <stdlib.h>

enum { DEFAULT_RUNS = 4 };

/* The floor holds the norm when its least entry is within this factor of it. */
static const double on_floor = 1.01;

static const char *const objectives[] = {"error", "radius"};

static evs_status read_goal(sbp_search *s, const evs_sbp_goal *goal, evs_error *error) {
    size_t objective;
    TRY(design_choice("what to minimize", goal->objective, objectives, COUNT_OF(objectives), 0, &objective,
                      error));
    s->for_radius = objective;
    s->rows = goal->rows;
    if (goal->rows > SBP_MOST_ROWS)
        return REFUSE(error, "the limit is %d rows, not %zu", SBP_MOST_ROWS, goal->rows);
    if (goal->interior ? goal->order || !goal->boundary_order : !goal->order || goal->boundary_order)
        return REFUSE(error, "give either an order, or an interior stencil and a boundary order");
    if (goal->interior) {
        TRY(settings_check("the boundary order", goal->boundary_order, 1, SBP_MOST_BOUNDARY_ORDER, error));
        s->order = goal->boundary_order;
        return sbp_interior_from(&s->interior, goal->interior, s->order, error);
    }
    if (goal->order % 2 || goal->order / 2 > SBP_MOST_BOUNDARY_ORDER)
        return REFUSE(error,
                      "the order must be even, as an antisymmetric stencil's is, and from 2 to %d, not %zu",
                      2 * SBP_MOST_BOUNDARY_ORDER, goal->order);
    s->order = goal->order / 2;
    return sbp_interior_central(&s->interior, goal->order) ? EVS_OK : OUT_OF_MEMORY(error);
}

/* By `check`, which shares no arithmetic with the design. */
static evs_status certify(const sbp_search *s, analysis *found, evs_error *error) {
    TRY(analysis_run(found, s->best.op, &(analysis_rules){.is_fitted = true}, error));
    if (found->defect || found->main.accuracy != 0 || analysis_number(found, "identity_residual") != 0 ||
        found->main.order < s->interior.order || analysis_number(found, "boundary_order") < (double)s->order)
        return FAIL(error, EVS_GOAL_NOT_MET, "the design does not meet its conditions exactly");
    return EVS_OK;
}

static void report_choices(evs_result *result, const sbp_search *s, const evs_sbp_goal *goal) {
    const sbp_problem *p = &s->problem;
    text_printf(outcome_line(result, "Rows"),
                s->rows == s->fewest_rows ? "%zu, the fewest\n" : "%zu; the fewest is %zu\n", s->rows,
                s->fewest_rows);
    result_set(result, "analysis", "fewest_rows", json_count(s->fewest_rows));
    result_set(result, "analysis", "free_parameters", json_count(p->model.freedom));
    text *line = outcome_line(result, "Free");
    text_printf(line, "%zu parameter%s", p->model.freedom, p->model.freedom == 1 ? "" : "s");
    if (!s->for_radius && p->model.freedom > p->model.error_freedom)
        text_printf(line, ": %zu for the error, and %zu left over for the radius", p->model.error_freedom,
                    p->model.freedom - p->model.error_freedom);
    text_add(line, "\n");
    result_set(result, "analysis", "norm_floor", json_double(p->floor));
    if (s->best.least_norm < on_floor * p->floor)
        text_printf(outcome_line(result, "Norm"), "held at %.3g or more, though the %s would fall further\n",
                    p->floor, objectives[s->for_radius]);
    if (goal->interior) {
        result_set(result, "analysis", "interior_change", json_double(s->interior.change));
        text_printf(outcome_line(result, "Interior"),
                    s->interior.change > 0 ? "has order %zu exactly, with its weights moved by at most %.1e\n"
                                           : "has order %zu exactly, as it was given\n",
                    s->interior.order, s->interior.change);
    }
    if (p->model.space.order > s->order)
        result_warn(result, "In these rows the error of order %zu can be 0, so the boundary has order %zu.",
                    s->order, p->model.space.order);
}

static void report_offers(evs_result *result, const sbp_search *s) {
    json_t *list = json_array();
    text words = {0};
    for (const sbp_offer *o = s->offers; o < s->offers + s->offer_count; o++) {
        result->failed |=
            json_array_append_new(list, json_pack("{so so so}", "rows", json_count(o->rows),
                                                  "spectral_radius", json_double(o->radius), "boundary_error",
                                                  json_double(o->error))) != 0;
        text_printf(&words, "%s%.3g with --rows %zu (error %.3g)", o == s->offers ? "" : ", ", o->radius,
                    o->rows, o->error);
    }
    result_set(result, "analysis", "smaller_radii", list);
    if (s->offer_count)
        result_warn(result,
                    "%s a far smaller spectral radius than %.3g, and so a longer time step: --minimize "
                    "radius gives about %s.",
                    s->offers[s->offer_count - 1].rows > s->rows ? "More rows buy" : "A larger error buys",
                    s->best.radius, text_string(&words));
    result->failed |= words.failed;
    text_free(&words);
}

static void set_runs(evs_result *result, const sbp_search *s) {
    json_t *runs = json_array();
    for (size_t run = 0; run < s->run_count; run++) {
        const sbp_point *at = &s->runs[run];
        if (at->evaluations)
            result->failed |=
                json_array_append_new(runs, outcome_run(run, exp(at->score), 0, at->evaluations,
                                                        !at->unsettled ? STOP_STALLED
                                                        : s->session.interrupted || s->session.out_of_time
                                                            ? STOP_INTERRUPTED
                                                            : STOP_MAX_GENERATIONS)) != 0;
    }
    result_set(result, NULL, "runs", runs);
    result_set(result, NULL, "residual", json_double(s->for_radius ? s->best.radius : s->best.error));
}

static evs_status report(sbp_search *s, const evs_sbp_goal *goal, const evs_design *settings,
                         const analysis *found, evs_result **out, evs_error *error) {
    evs_result *result = result_new(s->best.op);
    s->best.op = NULL;
    if (!result)
        return OUT_OF_MEMORY(error);
    findings_set(result, found);
    text_printf(&result->report, "Summation-by-parts first derivative%s\n\n",
                !s->problem.model.freedom ? ""
                : s->for_radius           ? ", with the least spectral radius"
                                          : ", with the least boundary error");
    sbp_print(&result->report, result->scheme);
    text_add(&result->report, "\n");
    findings_table(&result->report, &(findings_column){.name = "this design", .found = found}, 1);
    text_add(&result->report, "\n");
    report_choices(result, s, goal);
    report_offers(result, s);
    if (s->unsettled && !session_stopped(&s->session))
        result_warn(result, "The search for the least %s had not converged, so a lower one may exist.",
                    objectives[s->for_radius]);
    set_runs(result, s);
    design_set_command(result, "design sbp", &s->session, settings);
    result_set(result, "settings", "order", json_count(s->interior.order));
    result_set(result, "settings", "interior",
               goal->interior ? json_string(goal->interior->name) : json_null());
    result_set(result, "settings", "boundary_order", json_count(s->order));
    result_set(result, "settings", "rows", json_count(s->rows));
    result_set(result, "settings", "objective", json_string(objectives[s->for_radius]));
    return design_finish(result, &s->session, s->evaluations, 0, EVS_OK, out, error);
}

static evs_status run(sbp_search *s, const evs_sbp_goal *goal, const evs_design *design,
                      const evs_search *search, evs_result **out, evs_error *error) {
    evs_design settings;
    TRY(design_start(&settings, &s->session, design, search, DEFAULT_RUNS, error));
    TRY(read_goal(s, goal, error));
    TRY(sbp_search_run(s, error));
    analysis found;
    evs_status status = certify(s, &found, error);
    if (status == EVS_OK)
        status = report(s, goal, &settings, &found, out, error);
    analysis_free(&found);
    return status;
}

evs_status evs_design_sbp(const evs_sbp_goal *goal, const evs_design *design, const evs_search *search,
                          evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_sbp_goal asked = EVS_SBP_GOAL_DEFAULTS;
    TRY(settings_read(&asked, goal, error));
    sbp_search *s = calloc(1, sizeof *s);
    if (!s)
        return OUT_OF_MEMORY(error);
    const evs_status status = run(s, &asked, design, search, result, error);
    sbp_search_free(s);
    free(s);
    return status;
}
