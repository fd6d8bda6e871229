/* design rk: search, certify, report. */
#include <evoscheme/design.h>

#include "base/error.h"
#include "base/host.h"
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/dense/derive.h"
#include "families/runge_kutta/design/certificate.h"
#include "families/runge_kutta/design/failure.h"
#include "families/runge_kutta/design/request.h"
#include "families/runge_kutta/design/rival.h"
#include "families/runge_kutta/design/search.h"
#include "families/runge_kutta/design/step/request.h"
#include "families/runge_kutta/design/tie_break.h"
#include "families/runge_kutta/design/work/finals.h"
#include "families/runge_kutta/design/work/models.h"
#include "jobs/scheduler.h"
#include "scheme/findings.h"
#include "search/design.h"
#include "search/outcome.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct rk_design {
    rk_request request;
    evs_design settings;
    session session;
    step_optimum optimum;
    rk_search search;
    rk_attempt *winner; /* of the tie-break or the finals; may be NULL */
    model_set models;
    evs_scheme *tableau;
    analysis found;
    size_t certified_digits;
} rk_design;

/* After a stop, a certificate in many digits may go on for this many seconds. */
static const double grace_seconds = 0.4;

/* The certificate is then that of the method and its interpolant together. A stop leaves no tableau. */
static completed add_interpolant(rk_design *d, stop_hook *stop) {
    const dense_goal goal = {
        .method_order = d->request.goal.order, .certified_digits = d->certified_digits, .stop = stop};
    size_t order = 0;
    analysis_free(&d->found);
    if (dense_derive(d->tableau, &goal, &order) &&
        analysis_run(&d->found, d->tableau,
                     &(analysis_rules){.certified_digits = d->certified_digits,
                                       .stop = stop,
                                       .spectrum = d->request.goal.spectrum},
                     NULL) == EVS_OK)
        return true;
    analysis_free(&d->found);
    evs_scheme_free(d->tableau);
    d->tableau = NULL;
    return stop->stopped;
}

/* The winner of the tie-break, or else the best member that holds up. */
static completed certify_at(rk_design *d, size_t digits, double seconds, bool *stopped) {
    design_grace grace = {.session = &d->session, .seconds = seconds};
    stop_hook stop = design_grace_hook(&grace);
    rk_task task = d->search.task;
    task.goal.digits = d->certified_digits = digits;
    completed done = !d->winner || rk_certify(&task, d->winner, &stop, &d->tableau, &d->found);
    for (size_t rank = 0; done && !d->tableau && !stop.stopped; rank++) {
        const rk_attempt *a = rk_search_ranked(&d->search, rank);
        if (!a || !isfinite(a->score))
            break;
        done = rk_certify(&task, a, &stop, &d->tableau, &d->found);
    }
    if (done && d->tableau && d->request.dense)
        done = add_interpolant(d, &stop);
    *stopped = stop.stopped;
    return done;
}

/* A certificate of the default length is quick, and is never given up. */
static completed certify_best(void *context) {
    rk_design *d = context;
    const size_t digits = d->request.goal.digits;
    bool stopped = false;
    return certify_at(d, digits, digits > DEFAULT_DIGITS ? grace_seconds : INFINITY, &stopped) &&
           (d->tableau || !stopped || certify_at(d, DEFAULT_DIGITS, INFINITY, &stopped));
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

static void warn_of_floor(evs_result *result, const char *axis, double reached, double floor) {
    /* The analysis finds an interval's end to a few units in the last place. */
    if (reached < floor * (1 - 8 * DBL_EPSILON))
        result_warn(result,
                    "The floor of %.15g on %s stability is at the very limit, and is met only to rounding: "
                    "the interval is %.15g.",
                    floor, axis, reached);
}

static void report_tableau(evs_result *result, const rk_design *d) {
    static const char *const aims[] = {"",
                                       ", for least error",
                                       ", for least work",
                                       ", for the widest real stability",
                                       ", for the widest imaginary stability",
                                       ", for the largest SSP coefficient",
                                       ", for the largest step"};
    const rk_goal *goal = &d->request.goal;
    text_printf(&result->report,
                "Runge-Kutta %s of order %zu in %zu stage%s%s, with coefficients up to %g\n\n",
                goal->embedded        ? "pair"
                : goal->two_registers ? "2N method"
                                      : "method",
                goal->order, goal->stages, goal->stages == 1 ? "" : "s", aims[goal->objective],
                goal->max_coefficient);
    result->scheme->family->print(&result->report, result->scheme);
    text_add(&result->report, "\n");

    evs_scheme *published = NULL;
    analysis its = {0};
    result->failed |= rk_fitting_rival(goal, &published, NULL) != EVS_OK;
    result->failed |=
        published &&
        analysis_run(&its, published, &(analysis_rules){.spectrum = goal->spectrum}, NULL) != EVS_OK;
    const findings_column columns[] = {{.name = "this design", .found = &d->found},
                                       {.name = published ? published->name : "", .found = &its}};
    findings_table(&result->report, columns, published ? 2 : 1);
    analysis_free(&its);
    evs_scheme_free(published);

    const double residual = tableau_residual(result->scheme, goal->order);
    result_set(result, NULL, "residual", json_double(residual));
    findings_set(result, &d->found);
    result_set(result, "analysis", "certified_digits", json_count(d->certified_digits));
    text_add(&result->report, "\n");
    text_printf(outcome_line(result, "Certified"),
                "to %zu digits, which --json and --out give: a numerical certificate, not a proof\n",
                d->certified_digits);
    if (d->certified_digits < goal->digits)
        result_warn(result, "There was no time for %zu digits, so the method is given and certified to %zu.",
                    goal->digits, d->certified_digits);
    const double dense_order =
        tableau_has_interpolant(d->tableau) ? analysis_number(&d->found, "dense_order") : 0;
    if (d->request.dense && dense_order + 1 < (double)goal->order)
        result_warn(result, "No interpolant above order %.0f was certified.", dense_order);
    step_request_report(result, goal, &d->found);
    warn_of_floor(result, "real", analysis_number(&d->found, "real_stability"), goal->min_real);
    warn_of_floor(result, "imaginary", analysis_number(&d->found, "imaginary_stability"),
                  goal->min_imaginary);
    /* A higher order may not keep the step, or have the form. */
    if (goal->objective == OBJECTIVE_ERROR && !goal->spectrum && !goal->two_registers &&
        goal->order < tableau_best_known_order(rk_main_stages(goal)))
        result_warn(
            result,
            "These stages can reach order %zu, where this error norm is 0: consider asking for that order.",
            goal->order + 1);
}

/* The problems are drawn from the seed too, so no two designs are tuned on the same ones. */
static evs_status search_for_work(rk_design *d, evs_error *error) {
    session *s = &d->session;
    if (!models_start(&d->models, MODEL_SAMPLES, d->request.goal.order, s->settings.seed, s->kernels))
        return OUT_OF_MEMORY(error);
    d->search.task.models = &d->models;
    d->search.later_work = rk_finals_work(s->settings.runs);
    TRY(rk_search_run(&d->search, error));
    return rk_run_finals(&d->search, &d->winner, error);
}

static evs_status run(rk_design *d, evs_result **out, evs_error *error) {
    TRY(step_request_prepare(&d->request.goal, &d->optimum, &d->session, error));
    if (!rk_task_start(&d->search.task, &d->request.goal, d->session.kernels))
        return OUT_OF_MEMORY(error);
    rk_request_describe(&d->session, &d->request);
    TRY(scheduler_open(&d->session, error));
    const bool for_work = d->request.goal.objective == OBJECTIVE_WORK;
    const evs_status searched = for_work ? search_for_work(d, error) : rk_search_run(&d->search, error);
    scheduler_close(&d->session);
    TRY(searched);
    if (!for_work)
        TRY(rk_break_tie(&d->search, &d->winner, error));
    TRY(pool_alone(certify_best, d, error));
    evs_result *result = result_new(d->tableau);
    evs_status status = result ? EVS_OK : OUT_OF_MEMORY(error);
    if (result && d->tableau)
        report_tableau(result, d);
    else if (result)
        status = rk_report_failure(result, &d->search, error);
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
    free(d.winner);
    free(d.models.groups);
    rim_free(&d.optimum.rim);
    rk_search_free(&d.search);
    return status;
}
