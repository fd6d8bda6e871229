/* The study from end to end: run the experiments, write them up, draw the figures, publish. */
#include <evoscheme/study.h>

#include "base/error.h"
#include "base/host.h"
#include "base/plot.h"
#include "base/settings.h"
#include "base/system.h"
#include "search/outcome.h"
#include "study/folder.h"
#include "study/parts.h"

#include <string.h>
#include <time.h>

typedef struct study {
    evs_study_plan plan;
    session session;
    experiments experiments;
    report report;
    folder folder;
    evs_result *result;
} study;

static void write_up(report *r, const experiments *x) {
    report_start(r);
    if (x->parts & PART_SENSITIVITY) {
        sensitivity_to_samples(r, x);
        sensitivity_to_search(r, x);
    }
    if (x->parts & PART_TRAINING) {
        training_of_weights(r, x);
        training_of_tableaux(r, x);
    }
    if (x->parts & PART_VALIDATION)
        validation_of_schemes(r, x);
}

static evs_status stage_text(study *s, const char *name, const text *contents, evs_error *error) {
    return contents->failed ? OUT_OF_MEMORY(error)
                            : folder_stage(&s->folder, name, text_string(contents), contents->length, error);
}

/* A figure that cannot be drawn costs a warning, not the data. Sets *missing when there is no gnuplot. */
static evs_status draw(study *s, const char *name, const char *script, bool *missing, evs_error *error) {
    text source = {0}, svg = {0}, file = {0};
    text_add(&source, script);
    text_printf(&file, "%.*s.svg", (int)strcspn(name, "."), name);
    evs_error cause;
    evs_status status = EVS_OK;
    if (plot_run(&source, s->folder.staging.data, &svg, missing, &cause) == EVS_OK) {
        status = stage_text(s, text_string(&file), &svg, error);
        s->report.failed |= json_object_set_new(s->report.files, text_string(&file), json_null()) != 0;
    } else if (*missing) {
        result_warn(s->result, "No figures were drawn: %s. Their data and scripts were written.",
                    cause.message);
    } else {
        result_warn(s->result, "%s was not drawn: %s", text_string(&file), cause.message);
    }
    text_free(&source);
    text_free(&svg);
    text_free(&file);
    return status;
}

static evs_status stage_files(study *s, evs_error *error) {
    const char *name;
    json_t *contents;
    bool missing = false;
    /* A script follows its data. Pictures join the list as they are drawn, with no contents. */
    json_object_foreach(s->report.files, name, contents) {
        if (json_is_string(contents))
            TRY(folder_stage(&s->folder, name, json_string_value(contents), json_string_length(contents),
                             error));
        if (strstr(name, ".gp") && !missing)
            TRY(draw(s, name, json_string_value(contents), &missing, error));
        session_poll(&s->session);
        TRY(session_status(&s->session, error));
    }
    return EVS_OK;
}

static json_t *json_grid(const grid_values *grid, bool whole) {
    json_t *values = json_array();
    for (size_t i = 0; i < grid->count; i++)
        json_array_append_new(values,
                              whole ? json_integer((json_int_t)grid->at[i]) : json_double(grid->at[i]));
    return values;
}

static void describe(study *s) {
    const experiments *x = &s->experiments;
    evs_result *result = s->result;
    result_set(result, NULL, "claims", json_incref(s->report.claims));
    outcome_set_command(result, "study", &s->session);
    result_set(result, "settings", "runs", x->runs ? json_count(x->runs) : json_null());
    result_set(result, "settings", "max_generations",
               x->max_generations ? json_count(x->max_generations) : json_null());
    result_set(result, "settings", "part", json_string(s->plan.part ? s->plan.part : "all"));
    if (x->parts & PART_SENSITIVITY) {
        result_set(result, "settings", "points", json_grid(&x->points, true));
        result_set(result, "settings", "steps", json_grid(&x->steps, false));
        result_set(result, "settings", "populations", json_grid(&x->populations, true));
        result_set(result, "settings", "rk_populations", json_grid(&x->rk_populations, true));
        result_set(result, "settings", "repeats", json_count(x->repeats));
    }
    double evaluations = 0;
    double point_evaluations = 0;
    for (const experiment *e = x->all; e < x->all + x->count; e++)
        for (size_t run = 0; run < e->evolution->runs; run++) {
            evaluations += (double)evolution_record(e->evolution, run)->evaluations;
            point_evaluations += experiment_point_evaluations(e, run);
        }
    report_claims_text(&s->report, &result->report);
    text_add(&result->report, "\n");
    outcome_add_performance(result, &s->session, evaluations, point_evaluations);
    if (x->runs || x->max_generations)
        result_warn(
            result,
            "The runs or generations differ from the paper's, so these verdicts are not a fair test of it.");
}

static json_t *facts_of(const study *s) {
    char processor[128];
    system_processor(processor, sizeof processor);
    char date[32];
    struct tm now;
    strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", gmtime_r(&(time_t){time(NULL)}, &now));
    const session *run = &s->session;
    return json_pack(
        "{ss so ss so so ss}", "Part", s->plan.part ? s->plan.part : "all", "Seed",
        json_sprintf("%llu", (unsigned long long)run->settings.seed), "Version", evs_version(), "Hardware",
        json_sprintf("%s, %s kernels, %zu thread%s", processor, run->kernels->name, run->settings.threads,
                     run->settings.threads == 1 ? "" : "s"),
        "Time", json_sprintf("%zu runs in %ld s", run->runs_total, (long)(session_seconds(run) + 0.5)),
        "Finished", date);
}

static evs_status publish(study *s, evs_error *error) {
    result_report_warnings(s->result);
    json_t *facts = facts_of(s);
    text document = {0}, page = {.failed = !facts}, kept = {0};
    json_format(&document, s->result->document);
    report_page(&s->report, facts,
                json_object_get(json_object_get(s->result->document, "analysis"), "warnings"), &page);
    evs_status status = stage_text(s, "study.json", &document, error);
    if (status == EVS_OK)
        status = stage_text(s, "index.html", &page, error);
    if (status == EVS_OK)
        status = folder_publish(&s->folder, &kept, error);
    if (kept.length)
        text_printf(outcome_line(s->result, "Kept"), "your edits of earlier files, as %s\n", kept.data);
    const char *folder_path = s->folder.path;
    text_printf(outcome_line(s->result, "Report"), "%s%sindex.html\n", folder_path,
                folder_path[strlen(folder_path) - 1] == '/' ? "" : "/");
    json_decref(facts);
    text_free(&document);
    text_free(&page);
    text_free(&kept);
    return status;
}

static evs_status run(study *s, evs_error *error) {
    TRY(experiments_plan(&s->experiments, &s->plan, &s->session, error));
    const bool writes = session_leads(&s->session);
    if (writes)
        TRY(folder_open(&s->folder, error));
    TRY(experiments_run(&s->experiments, &s->session, error));
    write_up(&s->report, &s->experiments);
    s->result = result_new(NULL);
    if (!s->result || s->report.failed || s->report.body.failed)
        return OUT_OF_MEMORY(error);
    if (writes)
        TRY(stage_files(s, error));
    describe(s);
    return writes ? publish(s, error) : EVS_OK;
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
    s.folder.path = s.plan.folder ? s.plan.folder : "study";
    evs_status status = run(&s, error);
    folder_close(&s.folder);
    report_release(&s.report);
    experiments_free(&s.experiments);
    if (status == EVS_OK)
        return result_finish(s.result, status, result, error);
    evs_result_free(s.result);
    return status;
}
