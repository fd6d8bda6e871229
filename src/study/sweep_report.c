#include "study/sweep_report.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/table.h"
#include "search/outcome.h"
#include "study/sheet.h"

#include <math.h>
#include <string.h>

static const struct {
    grid_measure measure;
    const char *key, *file, *caption;
} measures[] = {
    {MEASURE_RESIDUAL, "residual", "figure-residual", "The residual of the runs."},
    {MEASURE_DISTANCE, "distance", "figure-distance",
     "The distance from theory: the sum of the absolute differences from the classical weights."},
    {MEASURE_SUCCESSES, "success_share", "figure-successes", "The share of runs that succeed."},
    {MEASURE_EVALUATIONS, "evaluations", "figure-evaluations", "The evaluations in a run."},
};

evs_status sweep_check_names(const folder *f, evs_error *error) {
    for (size_t i = 0; i < COUNT_OF(measures); i++)
        TRY(folder_check_figure(f, measures[i].file, error));
    TRY(folder_check_name(f, "sweep.csv", error));
    return folder_check_name(f, "runs.csv", error);
}

static const char *meaning_of_success(const cell_grid *g) {
    bool targets = false, others = false;
    for (size_t cell = 0; cell < g->count; cell++)
        *(g->cells[cell].evolution.plan.target > 0 ? &targets : &others) = true;
    if (!others)
        return "a residual at or under the target";
    if (g->kind == PROBLEM_RK)
        return targets ? "a residual at or under the target, or without one 1e-13"
                       : "a residual of 1e-13 or less";
    return targets
               ? "a residual at or under the target, or without one 1.1 times that of the classical weights"
               : "a residual of at most 1.1 times that of the classical weights";
}

static void add_title(text *out, const cell_grid *g, const char *problem_name) {
    text_printf(out, "Sweep of %s%s%s in evolve %s", g->axes[0].setting->name,
                g->axis_count > 1 ? " and " : "", g->axis_count > 1 ? g->axes[1].setting->name : "",
                problem_name);
    const char *name;
    json_t *value;
    json_object_foreach(g->fixed, name, value) {
        if (json_is_false(value) || strcmp(name, "history") == 0)
            continue;
        text_printf(out, " --%s%s", name, json_is_true(value) ? "" : " ");
        if (!json_is_true(value))
            setting_add_value(out, value);
    }
}

static json_t *json_spread(quartiles spread) {
    return json_pack("{so so so so so}", "least", json_double(spread.least), "lower",
                     json_double(spread.lower), "median", json_double(spread.median), "upper",
                     json_double(spread.upper), "most", json_double(spread.most));
}

static void add_history(text *out, size_t cell, const text *own) {
    const char *line = text_string(own);
    for (size_t length; (length = strcspn(line, "\n")); line += length + 1) {
        if (line != own->data)
            text_printf(out, "%zu,%.*s\n", cell, (int)length, line);
        else if (!out->length)
            text_printf(out, "cell,%.*s\n", (int)length, line);
    }
    out->failed |= own->failed;
}

/* The runs come from the code that gives them to `evolve`. */
static json_t *take_runs(evs_result *result, const cell_grid *g, size_t cell) {
    const experiment *e = &g->cells[cell];
    const experiment shown = experiment_refined(e);
    evs_result *alone = result_new(NULL);
    if (!alone)
        return NULL;
    outcome_set_runs(alone, &shown.evolution);
    json_t *runs = json_incref(json_object_get(alone->document, "runs"));
    for (size_t run = 0; e->refines && e->finished && run < e->evolution.runs; run++)
        alone->failed |= json_object_set_new(json_array_get(runs, run), "evolved_residual",
                                             json_double(experiment_residual(e, run))) != 0;
    if (!alone->history.failed)
        add_history(&result->history, cell, &alone->history);
    result->failed |= alone->failed || alone->history.failed;
    evs_result_free(alone);
    return runs;
}

static json_t *json_cell(evs_result *result, const cell_grid *g, size_t cell) {
    json_t *settings = json_object(), *summary = json_object();
    for (size_t axis = 0; axis < g->axis_count; axis++)
        result->failed |=
            json_object_set(settings, g->axes[axis].setting->name, grid_value(g, cell, axis)) != 0;
    for (size_t i = 0; i < COUNT_OF(measures) && g->cells[cell].finished; i++) {
        if (measures[i].measure == MEASURE_DISTANCE && g->kind == PROBLEM_RK)
            continue;
        const quartiles spread = grid_measure_cell(g, cell, measures[i].measure);
        result->failed |=
            json_object_set_new(summary, measures[i].key,
                                measures[i].measure == MEASURE_SUCCESSES ? json_double(spread.median)
                                                                         : json_spread(spread)) != 0;
    }
    return json_pack("{so sb so so}", "settings", settings, "finished", g->cells[cell].finished, "summary",
                     summary, "runs", take_runs(result, g, cell));
}

static void add_row(table *t, const cell_grid *g, size_t cell) {
    for (size_t axis = 0; axis < g->axis_count; axis++)
        setting_add_value(table_right(t), grid_value(g, cell, axis));
    const experiment e = experiment_refined(&g->cells[cell]);
    if (e.finished) {
        const quartiles residual = grid_measure_cell(g, cell, MEASURE_RESIDUAL);
        text_printf(table_right(t), "%.2e", residual.median);
        text_printf(table_right(t), "%.2e to %.2e", residual.lower, residual.upper);
        if (e.classical)
            text_printf(table_right(t), "%.2e", grid_measure_cell(g, cell, MEASURE_DISTANCE).median);
        text_printf(table_right(t), "%zu of %zu", experiment_successes(&e), e.evolution.runs);
        text_printf(table_right(t), "%.0f%%", 100 * grid_measure_cell(g, cell, MEASURE_SUCCESSES).median);
        const double evaluations = grid_measure_cell(g, cell, MEASURE_EVALUATIONS).median;
        text_add_count(table_right(t), isnan(evaluations) ? 0 : (unsigned long long)llround(evaluations));
    } else {
        text_add(table_right(t), "unfinished");
    }
    table_end_row(t);
}

static void add_table(evs_result *result, const cell_grid *g) {
    static const char *const headings[] = {"residual",  "quartiles", "distance",
                                           "successes", "share",     "evaluations"};
    table t = {0};
    for (size_t axis = 0; axis < g->axis_count; axis++)
        text_add(table_right(&t), g->axes[axis].setting->name);
    for (size_t i = 0; i < COUNT_OF(headings); i++)
        if (g->kind != PROBLEM_RK || strcmp(headings[i], "distance") != 0)
            text_add(table_right(&t), headings[i]);
    table_end_row(&t);
    table_rule(&t);
    for (size_t cell = 0; cell < g->count; cell++)
        add_row(&t, g, cell);
    table_finish(&t, &result->report);
    text_add(&result->report, "\n");
    text_printf(outcome_line(result, "Medians"), "the residual%s and the evaluations of a run\n",
                g->kind == PROBLEM_RK ? "" : ", the distance from the classical weights");
    text_printf(outcome_line(result, "Success"), "%s\n", meaning_of_success(g));
}

void sweep_set_result(evs_result *result, const cell_grid *g, const char *problem_name, const session *s) {
    json_t *cells = json_array(), *varied = json_object();
    for (size_t cell = 0; cell < g->count; cell++)
        result->failed |= json_array_append_new(cells, json_cell(result, g, cell)) != 0;
    result_set(result, NULL, "cells", cells);
    char command[16];
    snprintf(command, sizeof command, "sweep %s", problem_name);
    outcome_set_command(result, command, s);
    for (size_t axis = 0; axis < g->axis_count; axis++) {
        const char *name = g->axes[axis].setting->name;
        result->failed |= json_object_set(varied, name, g->axes[axis].values) != 0;
        /* A seed or runs that vary have no one value. */
        if (json_object_get(json_object_get(result->document, "settings"), name))
            result_set(result, "settings", name, json_null());
    }
    result_set(result, "settings", "set", json_incref(g->fixed));
    result_set(result, "settings", "vary", varied);
    add_title(&result->report, g, problem_name);
    text_add(&result->report, "\n\n");
    add_table(result, g);
    for (const experiment *e = g->cells; e < g->cells + g->count; e++)
        if (e->own_samples.passed_over.length)
            result_warn(result, "%s", e->own_samples.passed_over.data);
}

static void add_run(text *csv, const cell_grid *g, size_t cell, const experiment *e, size_t run) {
    for (size_t axis = 0; axis < g->axis_count; axis++) {
        text value = {0};
        setting_add_value(&value, grid_value(g, cell, axis));
        csv_add(csv, text_string(&value));
        text_add(csv, ",");
        csv->failed |= value.failed;
        text_free(&value);
    }
    const run_record *record = evolution_record(&e->evolution, run);
    text_printf(csv, "%zu,", run);
    text_add_double(csv, record->residual);
    if (e->classical) {
        text_add(csv, ",");
        text_add_double(csv, experiment_error(e, run));
    }
    text_printf(csv, ",%d,%llu,%llu,%s\n", record->residual <= e->success_level,
                (unsigned long long)record->generations, (unsigned long long)record->evaluations,
                stop_reason_name((stop_reason)record->stop));
}

static void add_runs(report *r, const cell_grid *g) {
    text csv = {0};
    for (size_t axis = 0; axis < g->axis_count; axis++)
        text_printf(&csv, "%s,", g->axes[axis].setting->name);
    text_printf(&csv, "run,residual,%ssuccess,generations,evaluations,stop\n",
                g->kind == PROBLEM_RK ? "" : "distance,");
    for (size_t cell = 0; cell < g->count; cell++) {
        const experiment e = experiment_refined(&g->cells[cell]);
        for (size_t run = 0; e.finished && run < e.evolution.runs; run++)
            add_run(&csv, g, cell, &e, run);
    }
    report_add_file(r, "runs", "csv", &csv);
    text_add(&r->body, "<p>Every run is in <a href=\"runs.csv\">runs.csv</a>.</p>\n");
}

void sweep_write_up(report *r, const cell_grid *g, const char *problem_name) {
    report_start(r);
    add_title(&r->title, g, problem_name);
    report_paragraph(r, "Each cell holds the runs that evolve gives with its settings. A success is %s.",
                     meaning_of_success(g));
    for (size_t i = 0; i < COUNT_OF(measures); i++)
        if (measures[i].measure != MEASURE_DISTANCE || g->kind != PROBLEM_RK)
            grid_draw(r, g, measures[i].measure, measures[i].file, measures[i].caption);
    grid_tabulate(r, g, "sweep", "The cells. Lower and upper are the quartiles.");
    add_runs(r, g);
}
