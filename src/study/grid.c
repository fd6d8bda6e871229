#include "study/grid.h"

#include "base/bounds.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

static evs_status read_problem(cell_grid *g, const char *name, evs_error *error) {
    static const char *const names[] = {"fd", "ab", "rk"};
    static const problem_kind kinds[] = {PROBLEM_FD, PROBLEM_AB, PROBLEM_RK};
    for (size_t i = 0; name && i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0) {
            g->kind = kinds[i];
            return EVS_OK;
        }
    return REFUSE(error, "the problem of a sweep is fd, ab or rk, not '%.40s'", name ? name : "");
}

static evs_status read_fixed(cell_grid *g, const char *words, evs_error *error) {
    const setting *row;
    TRY(setting_find(g->kind, words, &row, error));
    if (json_object_get(g->fixed, row->name))
        return REFUSE(error, "%s is set twice", row->name);
    const char *equals = strchr(words, '=');
    const char *word = equals ? equals + 1 : row->type == SETTING_FLAG ? "yes" : "";
    json_t *value = json_array();
    evs_status status = setting_read(row, word, strlen(word), value, error);
    if (status == EVS_OK && json_object_set(g->fixed, row->name, json_array_get(value, 0)) != 0)
        status = OUT_OF_MEMORY(error);
    json_decref(value);
    return status;
}

static evs_status read_axis(cell_grid *g, const char *words, evs_error *error) {
    if (g->axis_count == MOST_AXES)
        return REFUSE(error, "a sweep varies one or two settings, and '%.60s' is a third", words);
    const setting *row;
    TRY(setting_find(g->kind, words, &row, error));
    const char *equals = strchr(words, '=');
    if (!equals)
        return REFUSE(error, "%s needs a list of values: --vary %s=LIST", row->name, row->name);
    if (strcmp(row->name, "history") == 0)
        return REFUSE(error, "history changes no result, so it cannot be varied");
    if (json_object_get(g->fixed, row->name))
        return REFUSE(error, "%s is both set and varied", row->name);
    if (g->axis_count && g->axes[0].setting == row)
        return REFUSE(error, "%s is varied twice", row->name);
    grid_axis *axis = &g->axes[g->axis_count++];
    *axis = (grid_axis){.setting = row, .values = json_array()};
    TRY(setting_read_list(row, equals + 1, axis->values, error));
    g->count *= json_array_size(axis->values);
    if (g->count > MAX_CELLS)
        return REFUSE(error, "a sweep has at most %d cells, and this one would have %zu", MAX_CELLS,
                      g->count);
    return EVS_OK;
}

evs_status grid_from_lists(cell_grid *g, const char *problem_name, const char *const *fixed,
                           const char *const *varied, evs_error *error) {
    *g = (cell_grid){.fixed = json_object(), .posed = json_array(), .count = 1};
    if (!g->fixed || !g->posed)
        return OUT_OF_MEMORY(error);
    TRY(read_problem(g, problem_name, error));
    for (; fixed && *fixed; fixed++)
        TRY(read_fixed(g, *fixed, error));
    for (; varied && *varied; varied++)
        TRY(read_axis(g, *varied, error));
    return g->axis_count ? EVS_OK : REFUSE(error, "a sweep needs --vary NAME=LIST");
}

void grid_free(cell_grid *g) {
    json_decref(g->fixed);
    json_decref(g->posed);
    for (size_t axis = 0; axis < g->axis_count; axis++)
        json_decref(g->axes[axis].values);
}

size_t grid_position(const cell_grid *g, size_t cell, size_t axis) {
    const size_t last = json_array_size(g->axes[g->axis_count - 1].values);
    return axis + 1 < g->axis_count ? cell / last : cell % last;
}

json_t *grid_value(const cell_grid *g, size_t cell, size_t axis) {
    return json_array_get(g->axes[axis].values, grid_position(g, cell, axis));
}

void grid_blame(const cell_grid *g, size_t cell, evs_error *error) {
    text where = {0};
    for (size_t axis = 0; axis < g->axis_count; axis++) {
        text_printf(&where, "%s%s=", axis ? " and " : "", g->axes[axis].setting->name);
        setting_add_value(&where, grid_value(g, cell, axis));
    }
    error_format(error, "at %.150s: %s", text_string(&where), error ? error->message : "");
    text_free(&where);
}

evs_status grid_pose(cell_grid *g, const experiment *base, experiment_list *list, evs_error *error) {
    g->cells = list->all + list->count;
    experiment next = *base;
    for (size_t cell = 0; cell < g->count; cell++, next.evolution.series++) {
        json_t *settings = json_copy(g->fixed);
        bool failed = json_array_append_new(g->posed, settings) != 0;
        for (size_t axis = 0; !failed && axis < g->axis_count; axis++)
            failed = json_object_set(settings, g->axes[axis].setting->name, grid_value(g, cell, axis)) != 0;
        const evs_status status =
            failed ? OUT_OF_MEMORY(error) : settings_pose(g->kind, settings, &next, list, error);
        if (status == EVS_BAD_INPUT)
            grid_blame(g, cell, error);
        TRY(status);
    }
    return EVS_OK;
}

quartiles grid_measure_cell(const cell_grid *g, size_t cell, grid_measure measure) {
    const experiment e = experiment_refined(&g->cells[cell]);
    quartiles spread = {NAN, NAN, NAN, NAN, NAN};
    if (!e.finished)
        return spread;
    switch (measure) {
    case MEASURE_RESIDUAL:
        return experiment_spread(&e, experiment_residual);
    case MEASURE_DISTANCE:
        return e.classical ? experiment_spread(&e, experiment_error) : spread;
    case MEASURE_EVALUATIONS:
        return experiment_spread(&e, experiment_evaluations);
    case MEASURE_SUCCESSES:
        spread.median = (double)experiment_successes(&e) / (double)e.evolution.runs;
        break;
    }
    return spread;
}
