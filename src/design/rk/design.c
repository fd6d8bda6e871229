/* design rk: search, certify, report. */
#include <evoscheme/design.h>

#include "base/error.h"
#include "base/host.h"
#include "check/findings.h"
#include "design/common.h"
#include "design/rk/certificate.h"
#include "design/rk/request.h"
#include "design/rk/search.h"
#include "engine/roster.h"
#include "io/catalogue.h"
#include "io/layout.h"
#include "problems/outcome.h"
#include "schemes/conditions.h"

#include <math.h>

typedef struct rk_design {
    rk_request request;
    evs_design settings;
    session session;
    rk_search search;
    evs_scheme *tableau;
    analysis found;
} rk_design;

static bool certify_best(void *context) {
    rk_design *d = context;
    const rk_attempt *a;
    for (size_t rank = 0; !d->tableau && (a = rk_search_ranked(&d->search, rank)) && isfinite(a->score);
         rank++)
        if (!rk_certify(&d->search.task, a, &d->tableau, &d->found))
            return false;
    return true;
}

/* Returns the evaluations. */
static double add_attempts(evs_result *result, const rk_search *search) {
    json_t *runs = json_array();
    size_t met = 0, best = 0;
    double evaluations = 0;
    const rk_attempt *winner = rk_search_ranked(search, 0);
    for (size_t run = 0; run < search->first; run++) {
        const attempt_summary *a = &search->summaries[run];
        if (a->stop == STOP_NOT_STARTED)
            continue;
        met += isfinite(a->score) != 0;
        best += isfinite(a->score) && fabs(a->score / winner->score - 1) < 1e-3;
        evaluations += (double)a->evaluations;
        result->failed |= json_array_append_new(
                              runs, outcome_run(run, a->residual, a->steps, a->evaluations, a->stop)) != 0;
    }
    text *line = outcome_line(result, "Attempts");
    text_printf(line, "%zu at seed %llu, of which %zu met the goal", json_array_size(runs),
                (unsigned long long)search->session->settings.seed, met);
    if (met && search->task.goal.objective != OBJECTIVE_NONE)
        text_printf(line, " and %zu came within 0.1%% of the best", best);
    text_add(line, "\n");
    result_set(result, NULL, "runs", runs);
    return evaluations;
}

static void report_tableau(evs_result *result, const rk_design *d) {
    static const char *const aims[] = {"", ", for least error", ", for the widest real stability",
                                       ", for the widest imaginary stability",
                                       ", for the largest SSP coefficient"};
    const rk_goal *goal = &d->request.goal;
    text_printf(&result->report,
                "Runge-Kutta %s of order %zu in %zu stage%s%s, with coefficients up to %g\n\n",
                goal->embedded ? "pair" : "method", goal->order, goal->stages, goal->stages == 1 ? "" : "s",
                aims[goal->objective], goal->max_coefficient);
    layout_scheme(&result->report, result->scheme);
    text_add(&result->report, "\n");

    evs_scheme *published = NULL;
    analysis its;
    result->failed |=
        catalogue_best_tableau(goal->order, goal->stages, goal->embedded, &published, NULL) != EVS_OK;
    result->failed |= published && analysis_run(&its, published, NULL, NULL) != EVS_OK;
    const findings_column columns[] = {{"this design", result->scheme, &d->found},
                                       {published ? published->name : "", published, &its}};
    findings_table(&result->report, columns, published ? 2 : 1);
    if (published)
        analysis_free(&its);
    evs_scheme_free(published);

    const double residual = conditions_residual(result->scheme, goal->order);
    result_set(result, NULL, "residual", json_double(residual));
    findings_set(result, &d->found);
    result_set(result, "analysis", "certified_digits", json_count(goal->digits));
    text_add(&result->report, "\n");
    text_printf(outcome_line(result, "Certified"),
                "to %zu digits, which --json and --out give: a numerical certificate, not a proof\n",
                goal->digits);
    const size_t last = goal->stages - 1;
    if (goal->embedded &&
        fabs(mpq_get_d(d->tableau->bhat.at[last].value) - mpq_get_d(d->tableau->b.at[last].value)) < 1e-7)
        result_warn(result,
                    "The error estimate ignores the last stage, so a solver may accept a step that went "
                    "wrong there. Try the pair in a solver before relying on it.");
    if (goal->objective == OBJECTIVE_ERROR && goal->order < tableau_best_known_order(rk_main_stages(goal)))
        result_warn(
            result,
            "These stages can reach order %zu, where this error norm is 0: consider asking for that order.",
            goal->order + 1);
}

static evs_status report_failure(evs_result *result, const rk_design *d, evs_error *error) {
    const rk_goal *goal = &d->request.goal;
    const rk_attempt *closest = rk_search_ranked(&d->search, 0);
    const uint64_t missed = !closest                   ? 0
                            : isfinite(closest->score) ? 1U << DEMAND_CERTIFICATE
                                                       : closest->missed;
    const double residual = closest ? closest->residual : INFINITY;
    const double figures[DEMANDS] = {0, goal->max_coefficient, 0, goal->min_real, goal->min_imaginary};
    static const char *const keys[DEMANDS] = {
        "order", "max-coefficient", "nodes",      "min-real-stability", "min-imaginary-stability",
        "ssp",   "embedded",        "certificate"};
    text message = {0};
    text_printf(&message,
                "no method of order %zu in %zu stages was certified. The closest attempt misses the order "
                "conditions by %.1e",
                goal->order, goal->stages, residual);
    json_t *failed = json_array();
    const char *lead = ", and could not meet ";
    for (size_t demand = 0; demand < DEMANDS; demand++) {
        if (!(missed >> demand & 1))
            continue;
        result->failed |= json_array_append_new(failed, json_string(keys[demand])) != 0;
        if (demand == DEMAND_CERTIFICATE)
            text_add(&message, ", but does not hold up in many digits");
        else if ((demand == DEMAND_REAL || demand == DEMAND_IMAGINARY) && figures[demand] == 0)
            text_printf(&message, "%sa stable interval", lead);
        else if (demand != DEMAND_ORDER)
            text_printf(&message, "%s%s%s", lead, demand == DEMAND_SSP ? "a positive " : "--", keys[demand]);
        if (figures[demand] > 0)
            text_printf(&message, " %g", figures[demand]);
        lead = demand == DEMAND_ORDER ? lead : " or ";
    }
    text_add(&message, ". More stages, more runs or looser bounds may help");
    result_set(result, NULL, "residual", json_double(residual));
    result_set(result, "analysis", "failed", failed);
    text_add(&result->report, "No method was certified.\n\n");
    error_format(error, "%s", text_string(&message));
    text_free(&message);
    return EVS_GOAL_NOT_MET;
}

static evs_status run(rk_design *d, evs_result **out, evs_error *error) {
    if (!rk_task_start(&d->search.task, &d->request.goal, d->session.kernels))
        return OUT_OF_MEMORY(error);
    rk_request_describe(&d->session, &d->request);
    TRY(roster_open(&d->session, error));
    const evs_status searched = rk_search_run(&d->search, error);
    roster_close(&d->session);
    TRY(searched);
    TRY(pool_alone(certify_best, d, error));
    evs_result *result = result_new(d->tableau);
    evs_status status = result ? EVS_OK : OUT_OF_MEMORY(error);
    if (result && d->tableau)
        report_tableau(result, d);
    else if (result)
        status = report_failure(result, d, error);
    if (d->tableau)
        analysis_free(&d->found);
    if (!result)
        return status;
    const double evaluations = add_attempts(result, &d->search);
    design_set_command(result, "design rk", &d->session, &d->settings);
    rk_request_set(result, &d->request);
    return design_finish(result, &d->session, evaluations,
                         (double)d->search.task.forest.up_to[d->request.goal.order], status, out, error);
}

evs_status evs_design_rk(const evs_rk_goal *goal, const evs_design *design, const evs_search *search,
                         evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    rk_design d = {0};
    TRY(rk_request_read(&d.request, goal, error));
    TRY(design_start(&d.settings, &d.session, design, search, d.request.default_runs, error));
    d.request.goal.digits = d.settings.digits;
    d.search = (rk_search){.session = &d.session, .evolves = d.request.evolves};
    const evs_status status = run(&d, result, error);
    rk_search_free(&d.search);
    return status;
}
