/* A sweep from end to end: read the grid, run its cells, write them up, publish. */
#include <evoscheme/sweep.h>

#include "base/bounds.h"
#include "base/host.h"
#include "base/settings.h"
#include "jobs/scheduler.h"
#include "search/outcome.h"
#include "study/publish.h"
#include "study/sweep_report.h"

#include <inttypes.h>
#include <string.h>

typedef struct sweep {
    evs_sweep_plan plan;
    session session;
    cell_grid grid;
    experiment_list list;
    report report;
    folder folder, partial;
    evs_result *result;
} sweep;

static void describe_values(session *s, const char *name, const json_t *values) {
    text words = {0};
    if (!json_is_array(values))
        setting_add_value(&words, values);
    for (size_t i = 0; i < json_array_size(values); i++) {
        text_add(&words, i ? ";" : "");
        setting_add_value(&words, json_array_get(values, i));
    }
    session_describe(s, name, "%s", text_string(&words));
    if (words.failed)
        session_fail(s, "memory ran out");
    text_free(&words);
}

/* The runs stay out, so that raising them extends a checkpoint. Files count by their contents. */
static void describe(sweep *w) {
    session *s = &w->session;
    const cell_grid *g = &w->grid;
    session_describe(s, "command", "sweep %s", w->plan.problem);
    for (size_t axis = 0; axis < g->axis_count; axis++) {
        session_describe(s, "vary", "%s", g->axes[axis].setting->name);
        describe_values(s, g->axes[axis].setting->name, g->axes[axis].values);
    }
    const setting *row;
    for (size_t i = 0; (row = setting_at(i)); i++) {
        const json_t *value = row->problems & g->kind ? json_object_get(g->fixed, row->name) : NULL;
        if (value && strcmp(row->name, "runs") != 0 && strcmp(row->name, "samples") != 0)
            describe_values(s, row->name, value);
    }
    text checksums = {0};
    for (const experiment *e = g->cells; e < g->cells + g->count; e++)
        if (e->measured == &e->own_samples)
            text_printf(&checksums, " %016" PRIx64, e->measured->checksum);
    if (checksums.length || checksums.failed)
        session_describe(s, "samples", "checksum%s", text_string(&checksums));
    text_free(&checksums);
}

static evs_status prepare(sweep *w, size_t runs, evs_error *error) {
    session *s = &w->session;
    cell_grid *g = &w->grid;
    TRY(grid_from_lists(g, w->plan.problem, w->plan.set, w->plan.vary, error));
    TRY(experiments_reserve(&w->list, g->count, error));
    TRY(grid_pose(g, &(experiment){.evolution = {.seed = s->settings.seed, .runs = runs}}, &w->list, error));
    /* A seed or runs among the fixed settings replace those of the search. */
    if (json_object_get(g->fixed, "seed"))
        s->settings.seed = g->cells->evolution.seed;
    s->settings.runs = g->cells->evolution.runs;
    const experiment *refused = NULL;
    const evs_status status = experiments_prepare(&w->list, s, &refused, error);
    if (refused)
        grid_blame(g, (size_t)(refused - g->cells), error);
    describe(w);
    return status;
}

static evs_status publish(sweep *w, folder *f, evs_error *error) {
    /* The runs are over, and an interruption now would only lose them. */
    TRY(publish_files(f, &w->report, NULL, NULL, w->result, error));
    return publish_page(f, &w->report, &w->session, w->result, error);
}

static evs_status run(sweep *w, evs_error *error) {
    session *s = &w->session;
    const bool writes = session_leads(s);
    if (writes) {
        TRY(folder_open(&w->folder, error));
        TRY(sweep_check_names(&w->folder, error));
    }
    TRY(scheduler_open(s, error));
    const evs_status status = experiments_run(&w->list, s, GROUP_BIT(0), error);
    scheduler_close(s);
    TRY(status);
    size_t finished = 0;
    for (size_t cell = 0; cell < w->grid.count; cell++)
        finished += w->grid.cells[cell].finished;
    if (!finished)
        return session_status(s, error);

    evs_result *result = w->result = result_new(NULL);
    if (!result)
        return OUT_OF_MEMORY(error);
    sweep_set_result(result, &w->grid, w->plan.problem, s);
    experiments_add_performance(&w->list, s, result);
    result_set(result, NULL, "complete", json_boolean(finished == w->grid.count));
    if (finished < w->grid.count)
        result_warn(result, "The sweep was interrupted: %zu of its %zu cells are finished.", finished,
                    w->grid.count);
    if (!writes)
        return session_status(s, error);
    sweep_write_up(&w->report, &w->grid, w->plan.problem);
    if (finished == w->grid.count) {
        TRY(publish(w, &w->folder, error));
        folder_remove_partial(&w->folder);
    } else {
        TRY(folder_open_partial(&w->partial, &w->folder, error));
        TRY(publish(w, &w->partial, error));
    }
    return session_status(s, error);
}

evs_status evs_sweep(const evs_sweep_plan *plan, const evs_search *search, evs_result **result,
                     evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    sweep w = {.plan = EVS_SWEEP_PLAN_DEFAULTS};
    evs_search given = EVS_SEARCH_DEFAULTS;
    TRY(settings_read(&w.plan, plan, error));
    TRY(settings_read(&given, search, error));
    TRY(session_start(&w.session, search, 1, error));
    w.folder =
        (folder){.path = w.plan.folder ? w.plan.folder : "sweep", .owner = "sweep", .replaces_all = true};
    evs_status status = prepare(&w, given.runs, error);
    if (status == EVS_OK)
        status = run(&w, error);
    folder_close(&w.partial);
    folder_close(&w.folder);
    report_release(&w.report);
    experiments_free(&w.list);
    grid_free(&w.grid);
    /* Once there are results, a folder that fails must not lose them. */
    return w.result
               ? result_finish(w.result, status == EVS_BAD_INPUT ? EVS_SYSTEM_ERROR : status, result, error)
               : status;
}
