/* A grid's figures and its table. */
#include "base/plot.h"
#include "study/chart.h"
#include "study/grid.h"
#include "study/sheet.h"

#include <math.h>

/* What fits along an axis, and inside a square of a heat map. */
enum { MOST_TICS = 12, LEVEL_TIC_CHARACTERS = 48, MOST_LABELLED_COLUMNS = 7, MOST_LABELLED_ROWS = 14 };

/* In pixels. */
static const double slanted_character_height = 4.5;

/* Values that span more than this factor get a logarithmic axis. */
static const double wide_span = 15;

static const chart_axis measure_axes[] = {
    [MEASURE_RESIDUAL] = {"residual", "residual", true},
    [MEASURE_DISTANCE] = {"distance", "distance from the classical weights", true},
    [MEASURE_SUCCESSES] = {"share", "share of runs that succeed", false},
    [MEASURE_EVALUATIONS] = {"evaluations", "evaluations in a run", true},
};

static double number_at(const grid_axis *axis, size_t i) {
    return json_number_value(json_array_get(axis->values, i));
}

/* Whether the values are numbers that rise, which can stand at their own places. Others stand in a row. */
static bool is_scale(const grid_axis *axis) {
    const size_t count = json_array_size(axis->values);
    for (size_t i = 1; i < count; i++)
        if (!(number_at(axis, i) > number_at(axis, i - 1)))
            return false;
    return count > 1;
}

/* gnuplot reads a tic's label as a format. */
static void add_tic_label(text *script, const char *words) {
    text label = {0};
    for (; *words; words++)
        text_repeat(&label, *words, *words == '%' ? 2 : 1);
    plot_quote(script, text_string(&label));
    script->failed |= label.failed;
    text_free(&label);
}

/* Names the values, which stand at 1, 2, 3 and so on. */
static void add_named_tics(chart *c, char name, const grid_axis *axis) {
    text *script = &c->script;
    const size_t count = json_array_size(axis->values), stride = 1 + count / (MOST_TICS + 1);
    size_t longest = 0;
    text_printf(script, "set %crange [0.5:%zu.5]\nset %ctics (", name, count, name);
    for (size_t i = 0; i < count; i += stride) {
        text value = {0};
        setting_add_value(&value, json_array_get(axis->values, i));
        text_add(script, i ? ", " : "");
        add_tic_label(script, text_string(&value));
        text_printf(script, " %zu", i + 1);
        longest = value.length > longest ? value.length : longest;
        script->failed |= value.failed;
        text_free(&value);
    }
    text_add(script, ")\n");
    if (name == 'x' && (longest + 1) * (count / stride) > LEVEL_TIC_CHARACTERS) {
        text_add(script, "set xtics rotate by 30 right\n");
        c->slanted_tics_height = slanted_character_height * (double)longest;
    }
}

/* The least and the most median, as a figure shows them. */
static void find_range(const cell_grid *g, grid_measure measure, double *least, double *most) {
    *least = INFINITY;
    *most = 0;
    for (size_t cell = 0; cell < g->count; cell++) {
        const double median = grid_measure_cell(g, cell, measure).median;
        if (isfinite(median)) {
            *least = fmin(*least, fmax(median, CHART_FLOOR));
            *most = fmax(*most, fmax(median, CHART_FLOOR));
        }
    }
}

static void draw_line(report *r, const cell_grid *g, grid_measure measure, const char *name,
                      const char *caption) {
    const grid_axis *axis = &g->axes[0];
    const bool scale = is_scale(axis);
    const double first = number_at(axis, 0), last = number_at(axis, g->count - 1);
    const bool logarithmic = scale && first > 0 && last > wide_span * first;
    chart c =
        chart_start(r, name, caption,
                    (chart_axis){scale ? axis->setting->name : "position", axis->setting->name, logarithmic},
                    measure_axes[measure]);
    if (!scale)
        add_named_tics(&c, 'x', axis);
    else if (logarithmic)
        text_printf(&c.script, "set xrange [%.17g:%.17g]\n", first / 1.2, last * 1.2);
    else
        text_printf(&c.script, "set xrange [%.17g:%.17g]\n", first - (last - first) / 25,
                    last + (last - first) / 25);
    if (scale && !logarithmic && axis->setting->type == SETTING_COUNT && last - first < MOST_TICS)
        text_add(&c.script, "set xtics 1\n");
    /* The powers of ten alone would often leave one or two tics. */
    for (size_t cell = 0; logarithmic && g->count <= MOST_LABELLED_COLUMNS && cell < g->count; cell++)
        text_printf(&c.script, "%s%.17g%s", cell ? ", " : "set xtics (", number_at(axis, cell),
                    cell + 1 < g->count ? "" : ")\n");
    if (measure == MEASURE_SUCCESSES)
        text_add(&c.script, "set yrange [-0.04:1.04]\n");
    if (measure == MEASURE_SUCCESSES)
        chart_series(&c, CHART_MARKED, 1, false, "share");
    else
        chart_series(&c, CHART_RANGE, 1, true, "median and quartiles");
    for (size_t cell = 0; cell < g->count; cell++) {
        const quartiles spread = grid_measure_cell(g, cell, measure);
        chart_range(&c, scale ? number_at(axis, cell) : (double)cell + 1, spread.median, spread.lower,
                    spread.upper);
    }
    chart_finish(&c);
}

static void add_squares(chart *c, const cell_grid *g, grid_measure measure) {
    /* The settings come last, as gnuplot cuts even a quoted cell at a comma. */
    text_free(&c->csv);
    text_printf(&c->csv, "column,row,%s,%s,%s\n", measure_axes[measure].column, g->axes[0].setting->name,
                g->axes[1].setting->name);
    for (size_t cell = 0; cell < g->count; cell++) {
        const double median = grid_measure_cell(g, cell, measure).median;
        if (!isfinite(median))
            continue;
        c->drawn = 1;
        text_printf(&c->csv, "%zu,%zu,", grid_position(g, cell, 0) + 1, grid_position(g, cell, 1) + 1);
        text_add_double(&c->csv, median);
        for (size_t axis = 0; axis < MOST_AXES; axis++) {
            text value = {0};
            setting_add_value(&value, grid_value(g, cell, axis));
            text_add(&c->csv, ",");
            csv_add(&c->csv, text_string(&value));
            c->csv.failed |= value.failed;
            text_free(&value);
        }
        text_add(&c->csv, "\n");
    }
}

static void draw_heat_map(report *r, const cell_grid *g, grid_measure measure, const char *name,
                          const char *caption) {
    const bool share = measure == MEASURE_SUCCESSES;
    chart c = chart_start(r, name, caption, (chart_axis){"column", g->axes[0].setting->name, false},
                          (chart_axis){"row", g->axes[1].setting->name, false});
    add_named_tics(&c, 'x', &g->axes[0]);
    add_named_tics(&c, 'y', &g->axes[1]);
    text_printf(&c.script,
                "unset grid\nset tics scale 0\nset rmargin at screen 0.78\nset cblabel '%s%s'\n"
                "# Light enough throughout for black figures.\n"
                "set palette defined (0 '#fffbe6', 1 '#b5e0c4', 2 '#3d9bd1')\n",
                share ? "" : "median ", measure_axes[measure].label);
    double least, most;
    find_range(g, measure, &least, &most);
    /* Whole decades, so that differences in the last digits do not take up all the colours. */
    if (!share && most > 0)
        text_printf(&c.script,
                    "set logscale cb\nset format cb '1e%%T'\nset cbrange [1e%.0f:1e%.0f]\nshown(y) = y > %g "
                    "? y : %g\n",
                    floor(log10(least)), floor(log10(most)) + 1, CHART_FLOOR, CHART_FLOOR);
    else
        text_add(&c.script, "set cbrange [0:1]\n");
    add_squares(&c, g, measure);
    text_printf(&c.plot,
                "plot '%s.csv' skip 1 using 1:2:(0.5):(0.5):(shown($3)) with boxxyerror fillstyle solid "
                "noborder linecolor palette notitle",
                name);
    if (json_array_size(g->axes[0].values) <= MOST_LABELLED_COLUMNS &&
        json_array_size(g->axes[1].values) <= MOST_LABELLED_ROWS)
        text_printf(&c.plot, ", \\\n    '' skip 1 using 1:2:(sprintf(%s)) with labels font ',12' notitle",
                    share ? "'%.0f%%', 100 * $3" : "'%.1e', $3");
    chart_finish(&c);
}

void grid_draw(report *r, const cell_grid *g, grid_measure measure, const char *name, const char *caption) {
    if (g->axis_count == 1)
        draw_line(r, g, measure, name, caption);
    else
        draw_heat_map(r, g, measure, name, caption);
}

static void add_quartiles(sheet *t, quartiles spread) {
    sheet_number(t, "%.2e", spread.median);
    sheet_number(t, "%.2e", spread.lower);
    sheet_number(t, "%.2e", spread.upper);
}

void grid_tabulate(report *r, const cell_grid *g, const char *name, const char *caption) {
    text columns = {0};
    for (size_t axis = 0; axis < g->axis_count; axis++)
        text_printf(&columns, "%s,", g->axes[axis].setting->name);
    text_printf(&columns,
                "median_residual,lower_residual,upper_residual,best_residual,%ssuccesses,run_count,success_"
                "share,median_evaluations",
                g->kind == PROBLEM_RK ? "" : "median_distance,lower_distance,upper_distance,");
    sheet t = sheet_start(r, name, caption, text_string(&columns));
    r->failed |= columns.failed;
    text_free(&columns);
    for (size_t cell = 0; cell < g->count; cell++) {
        const experiment e = experiment_refined(&g->cells[cell]);
        sheet_row(&t, g->axis_count > 1 && grid_position(g, cell, 1) == 0);
        for (size_t axis = 0; axis < g->axis_count; axis++) {
            text value = {0};
            setting_add_value(&value, grid_value(g, cell, axis));
            sheet_text(&t, text_string(&value));
            r->failed |= value.failed;
            text_free(&value);
        }
        const quartiles residual = grid_measure_cell(g, cell, MEASURE_RESIDUAL);
        add_quartiles(&t, residual);
        sheet_number(&t, "%.2e", residual.least);
        if (g->kind != PROBLEM_RK)
            add_quartiles(&t, grid_measure_cell(g, cell, MEASURE_DISTANCE));
        sheet_number(&t, "%.0f", e.finished ? (double)experiment_successes(&e) : NAN);
        sheet_number(&t, "%.0f", (double)e.evolution.runs);
        sheet_number(&t, "%.2f", grid_measure_cell(g, cell, MEASURE_SUCCESSES).median);
        sheet_number(&t, "%.0f", grid_measure_cell(g, cell, MEASURE_EVALUATIONS).median);
    }
    sheet_finish(&t);
}
