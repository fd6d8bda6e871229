#include "study/chart.h"

#include "base/plot.h"
#include "study/sheet.h"

#include <math.h>
#include <string.h>

/* In pixels. gnuplot cannot measure a browser's text, so the axis's label and the legend get room of their
 * own. */
enum { WIDTH = 560, PLOT_HEIGHT = 320, AXIS_HEIGHT = 66, LEGEND_ROW_HEIGHT = 19 };

/* Two columns of the legend fit up to this many characters each. */
enum { LONGEST_IN_TWO_COLUMNS = 30 };

static const struct {
    bool ranged;
    const char *with;
} styles[] = {
    [CHART_LINE] = {false, "lines"},
    [CHART_DASHED] = {false, "lines dashtype (5,4) linewidth 1.3"},
    [CHART_MARKED] = {false, "linespoints"},
    [CHART_DOTS] = {false, "points pointtype 7 pointsize 0.35"},
    [CHART_CROSSES] = {false, "points pointtype 2 pointsize 1.2"},
    [CHART_RINGS] = {false, "points pointtype 6 pointsize 1.2"},
    [CHART_RANGE] = {true, "yerrorlines"},
    [CHART_WHISKER] = {true, "yerrorbars pointtype 0 linewidth 1.2"},
    [CHART_BOX] = {true, "boxxyerror fillstyle transparent solid 0.25"},
};

static void add_axis(text *script, char name, chart_axis axis) {
    text_printf(script, "set %clabel ", name);
    plot_quote(script, axis.label);
    text_add(script, "\n");
    if (axis.logarithmic)
        text_printf(script, "set logscale %c\nset format %c '%s'\n", name, name, name == 'y' ? "1e%T" : "%g");
}

chart chart_start(report *r, const char *name, const char *caption, chart_axis x, chart_axis y) {
    chart c = {.report = r, .name = name, .logarithmic = y.logarithmic};
    text_printf(&c.csv, "series,%s,%s,low,high\n", x.column, y.column);
    add_axis(&c.script, 'x', x);
    add_axis(&c.script, 'y', y);
    text_add(&c.script, "set rmargin 4\n");
    if (y.logarithmic)
        text_printf(
            &c.script,
            "# A logarithmic axis has no 0, so all under %g is drawn there.\nshown(y) = y > %g ? y : %g\n",
            CHART_FLOOR, CHART_FLOOR, CHART_FLOOR);
    else
        text_add(&c.script, "shown(y) = y\n");
    text_add(&c.script, "x(series) = strcol(1) eq series ? column(2) : NaN\n"
                        "y(series, n) = strcol(1) eq series ? shown(column(n)) : NaN\n");
    report_note(r, OUTLINE_FIGURE, name, caption);
    text_printf(&r->body, "<figure id=\"%s\"><img src=\"%s.svg\" alt=\"", name, name);
    html_add(&r->body, caption);
    text_add(&r->body, "\"><figcaption>");
    html_add(&r->body, caption);
    text_printf(&r->body, " <a href=\"%s.csv\">CSV</a>, <a href=\"%s.gp\">script</a></figcaption></figure>\n",
                name, name);
    return c;
}

static void count_in_legend(chart *c, const char *title) {
    c->legend_entries++;
    if (strlen(title) > c->longest_entry)
        c->longest_entry = strlen(title);
}

static void add_clause(chart *c) {
    const char *name = text_string(&c->series);
    if (c->in_legend)
        count_in_legend(c, name);
    text_printf(&c->plot, "%s'%s.csv' skip 1 using ", c->drawn++ ? ", \\\n    " : "plot ", c->name);
    text quoted = {0};
    plot_quote(&quoted, name);
    const char *series = text_string(&quoted);
    text_printf(&c->plot, "(x(%s)):(y(%s, 3))", series, series);
    if (c->style == CHART_BOX)
        text_printf(&c->plot, ":(x(%s) - 0.22):(x(%s) + 0.22)", series, series);
    if (styles[c->style].ranged)
        text_printf(&c->plot, ":(y(%s, 4)):(y(%s, 5))", series, series);
    text_printf(&c->plot, " with %s linetype %d title %s", styles[c->style].with, c->colour,
                c->in_legend ? series : "''");
    c->plot.failed |= quoted.failed || c->series.failed;
    text_free(&quoted);
}

void chart_series(chart *c, chart_style style, int colour, bool in_legend, const char *format, ...) {
    text_free(&c->series);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&c->series, format, arguments);
    va_end(arguments);
    c->points = 0;
    c->style = style;
    c->colour = colour;
    c->in_legend = in_legend;
}

void chart_range(chart *c, double x, double y, double low, double high) {
    if (!isfinite(x) || !isfinite(y))
        return;
    if (!c->points++)
        add_clause(c);
    csv_add(&c->csv, text_string(&c->series));
    const double cells[] = {x, y, low, high};
    for (size_t i = 0; i < 4; i++) {
        text_add(&c->csv, ",");
        if (!isnan(cells[i]))
            text_add_double(&c->csv, cells[i]);
    }
    text_add(&c->csv, "\n");
}

void chart_point(chart *c, double x, double y) {
    chart_range(c, x, y, NAN, NAN);
}

void chart_explain(chart *c, chart_style style, const char *meaning) {
    count_in_legend(c, meaning);
    text_printf(&c->plot, ", \\\n    keyentry with %s linetype %d title ", styles[style].with, CHART_BLACK);
    plot_quote(&c->plot, meaning);
}

static void add_layout(text *script, const chart *c) {
    const size_t columns = c->longest_entry > LONGEST_IN_TWO_COLUMNS ? 1 : 2;
    const size_t rows = (c->legend_entries + columns - 1) / columns;
    const double legend = (double)rows * LEGEND_ROW_HEIGHT + 6;
    const double below = legend + AXIS_HEIGHT + c->slanted_tics_height, height = PLOT_HEIGHT + below;
    plot_start(script, WIDTH, (int)height);
    text_printf(script, "set bmargin at screen %.3f\n", below / height);
    if (rows)
        text_printf(script,
                    "set key at screen 0.54, screen %.3f center top vertical maxrows %zu Left reverse "
                    "samplen 2.5 font ',12'\n",
                    legend / height, rows);
}

void chart_finish(chart *c) {
    text script = {.failed = c->script.failed || c->plot.failed};
    text_printf(&script, "# To redraw, in this folder: gnuplot %s.gp > %s.svg\n", c->name, c->name);
    add_layout(&script, c);
    text_printf(&script, "%s%s\n", text_string(&c->script),
                c->drawn ? text_string(&c->plot) : "unset logscale\nplot [0:1] [0:1] NaN notitle");
    text_free(&c->script);
    text_free(&c->plot);
    text_free(&c->series);
    report_add_file(c->report, c->name, "csv", &c->csv);
    report_add_file(c->report, c->name, "gp", &script);
}
