/* The study from end to end: run the experiments, write them up, draw the figures, publish. */
#include <evoscheme/study.h>

#include "base/bounds.h"
#include "base/host.h"
#include "base/settings.h"
#include "jobs/scheduler.h"
#include "search/outcome.h"
#include "study/parts.h"
#include "study/plan.h"
#include "study/publish.h"

#include <assert.h>

/* The cheap groups come first. Each round is one queue. */
static const unsigned rounds[] = {
    GROUP_BIT(GROUP_SHAPE) | GROUP_BIT(GROUP_AMPLITUDE) | GROUP_BIT(GROUP_STRETCHED) |
        GROUP_BIT(GROUP_UNSTRETCHED) | GROUP_BIT(GROUP_STENCIL_POPULATION),
    WEIGHT_GROUPS | GROUP_BIT(GROUP_SHADE_WEIGHTS) | GROUP_BIT(GROUP_CONTROLS) | GROUP_BIT(GROUP_RESEED),
    GROUP_BIT(GROUP_TABLEAU_POPULATION),
    GROUP_BIT(GROUP_TABLEAUX) | GROUP_BIT(GROUP_SHADE_TABLEAUX),
};

/* With less left to do than this, about a tenth of a second, the whole report follows too soon to want a
 * partial one. */
static const double work_worth_a_partial_report = 1e9;

/* Known beforehand, so that a clash is found before the search and not after it. */
static const char *const figures[] = {
    "1-target",      "2-points",  "2-cost",     "2-fixed-points", "2-fixed-cost", "3-central",  "3-stages",
    "4-convergence", "5-weights", "5-tableaux", "6-central",      "6-forward",    "7-tableaux", "7-adams",
    "8-central",     "8-stages",  "9-central",  "9-stages",       "10-weights",   "10-tableaux"};
static const char *const tables[] = {"shape",           "amplitude",      "3-settings",    "5-central",
                                     "6-forward",       "7-unusual",      "8-adams",       "runs",
                                     "9-tableaux",      "10-residuals",   "slopes",        "controls-central",
                                     "controls-stages", "reseed-central", "reseed-stages", "shade-weights",
                                     "shade-tableaux"};

typedef struct study {
    evs_study_plan plan;
    session session;
    experiments experiments;
    folder folder;
    json_t *pictures;   /* drawn for an earlier edition */
    evs_result *result; /* of the latest edition that was written */
    evs_error partial_failure;
} study;

static evs_status check_names(const folder *f, evs_error *error) {
    char name[64];
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        snprintf(name, sizeof name, "figure-%s", figures[i]);
        TRY(folder_check_figure(f, name, error));
    }
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        snprintf(name, sizeof name, "table-%s.csv", tables[i]);
        TRY(folder_check_name(f, name, error));
    }
    return EVS_OK;
}

static json_t *json_grid(const grid_values *axis, bool whole) {
    json_t *values = json_array();
    for (size_t i = 0; i < axis->count; i++)
        json_array_append_new(values,
                              whole ? json_integer((json_int_t)axis->at[i]) : json_double(axis->at[i]));
    return values;
}

static bool is_complete(const experiments *x) {
    return !(x->groups & ~x->finished);
}

static json_t *json_figures(const experiments *x) {
    json_t *chosen = x->figures ? json_array() : json_null();
    for (unsigned figure = 1; figure <= LAST_FIGURE; figure++)
        if (x->figures & 1U << figure)
            json_array_append_new(chosen, json_count(figure));
    return chosen;
}

static void describe(const study *s, const report *r, evs_result *result) {
    const experiments *x = &s->experiments;
    result_set(result, NULL, "claims", json_incref(r->claims));
    result_set(result, NULL, "complete", json_boolean(is_complete(x)));
    outcome_set_command(result, "study", &s->session);
    result_set(result, "settings", "runs", x->runs ? json_count(x->runs) : json_null());
    result_set(result, "settings", "max_generations",
               x->max_generations ? json_count(x->max_generations) : json_null());
    result_set(result, "settings", "part", json_string(s->plan.part ? s->plan.part : "all"));
    result_set(result, "settings", "figures", json_figures(x));
    if (x->parts & PART_SENSITIVITY) {
        result_set(result, "settings", "points", json_grid(&x->points, true));
        result_set(result, "settings", "steps", json_grid(&x->steps, false));
        result_set(result, "settings", "populations", json_grid(&x->populations, true));
        result_set(result, "settings", "rk_populations", json_grid(&x->rk_populations, true));
        result_set(result, "settings", "repeats", json_count(x->repeats));
    }
    report_claims_text(r, &result->report);
    if (json_array_size(r->claims)) {
        report_add_score(r, outcome_line(result, "Score"));
        text_add(&result->report, "\n");
    }
    experiments_add_performance(&x->list, &s->session, result);
    if (!is_complete(x))
        result_warn(result,
                    "This report is partial: it has the parts that had finished when it was written.");
    if (s->partial_failure.message[0])
        result_warn(result, "No partial report was kept: %s", s->partial_failure.message);
    if (x->runs || x->max_generations)
        result_warn(
            result,
            "The runs or generations differ from the paper's, so these verdicts are not a fair test of it.");
}

/* Writes up what has finished, into a folder unless that is NULL. */
static evs_status write_edition(study *s, folder *f, evs_error *error) {
    report r;
    sections_write(&r, &s->experiments);
    evs_result *result = result_new(NULL);
    evs_status status = result && !r.failed ? EVS_OK : OUT_OF_MEMORY(error);
    if (status == EVS_OK && f)
        status = publish_files(f, &r, s->pictures, &s->session, result, error);
    if (status == EVS_OK)
        describe(s, &r, result);
    if (status == EVS_OK && f)
        status = publish_page(f, &r, &s->session, result, error);
    report_release(&r);
    evs_result_free(status == EVS_OK ? s->result : result);
    if (status == EVS_OK)
        s->result = result;
    return status;
}

/* A partial report that cannot be written is no reason to give up the whole one. */
static void write_partial(study *s) {
    folder partial = {0};
    evs_error cause;
    evs_status status = folder_open_partial(&partial, &s->folder, &cause);
    if (status == EVS_OK)
        status = write_edition(s, &partial, &cause);
    if (status != EVS_OK && status != EVS_INTERRUPTED)
        s->partial_failure = cause;
    folder_close(&partial);
}

/* The session is asked only just after a round, when all the processes of a team agree on it. */
static evs_status run_rounds(study *s, evs_error *error) {
    experiments *x = &s->experiments;
    for (size_t i = 0; i < COUNT_OF(rounds); i++) {
        const unsigned groups = rounds[i] & x->groups;
        if (!groups)
            continue;
        TRY(experiments_run(&x->list, &s->session, groups, error));
        TRY(session_status(&s->session, error));
        x->finished |= groups;
        if (session_leads(&s->session) &&
            experiments_work(&x->list, ~x->finished) >= work_worth_a_partial_report)
            write_partial(s);
    }
    assert(is_complete(x));
    return EVS_OK;
}

static evs_status run(study *s, evs_error *error) {
    experiments *x = &s->experiments;
    TRY(experiments_read_plan(x, &s->plan, error));
    TRY(experiments_plan(x, s->session.settings.seed, error));
    const bool writes = session_leads(&s->session);
    if (writes) {
        TRY(folder_open(&s->folder, error));
        TRY(check_names(&s->folder, error));
    }
    experiments_describe(x, &s->session);
    TRY(experiments_prepare(&x->list, &s->session, NULL, error));
    TRY(scheduler_open(&s->session, error));
    const evs_status status = run_rounds(s, error);
    scheduler_close(&s->session);
    TRY(status);
    TRY(session_status(&s->session, error));
    TRY(write_edition(s, writes ? &s->folder : NULL, error));
    if (writes)
        folder_remove_partial(&s->folder);
    return EVS_OK;
}

evs_status evs_study(const evs_study_plan *plan, const evs_search *search, evs_result **result,
                     evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    study s = {.plan = EVS_STUDY_PLAN_DEFAULTS};
    evs_search given = EVS_SEARCH_DEFAULTS;
    TRY(settings_read(&s.plan, plan, error));
    TRY(settings_read(&given, search, error));
    TRY(session_start(&s.session, search, 1, error));
    s.experiments.runs = given.runs;
    s.folder = (folder){.path = s.plan.folder ? s.plan.folder : "study", .owner = "study"};
    s.pictures = json_object();
    const evs_status status = run(&s, error);
    folder_close(&s.folder);
    json_decref(s.pictures);
    experiments_release(&s.experiments);
    if (s.result && (status == EVS_OK || status == EVS_INTERRUPTED))
        return result_finish(s.result, status, result, error);
    evs_result_free(s.result);
    return status;
}
