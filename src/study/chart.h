/* A figure of the report: a CSV file of series, and the gnuplot script that draws it. */
#ifndef STUDY_CHART_H
#define STUDY_CHART_H

#include "base/statistics.h"
#include "study/report.h"

typedef enum chart_style {
    CHART_LINE,
    CHART_DASHED,
    CHART_MARKED, /* a line through points */
    CHART_DOTS,
    CHART_CROSSES,
    CHART_RINGS,
    CHART_RANGE, /* a line through points, with bars from `low` to `high` */
    CHART_WHISKER,
    CHART_BOX
} chart_style;

enum { CHART_BLACK = 7 };

/* A logarithmic axis shows all smaller values here. */
#define CHART_FLOOR 1e-18

typedef struct chart_axis {
    const char *column; /* in the CSV file */
    const char *label;
    bool logarithmic;
} chart_axis;

typedef struct chart {
    report *report;
    const char *name;
    bool logarithmic;
    text csv;
    text script; /* settings may be added until chart_finish */
    text plot;
    text series;
    size_t points; /* in the current series */
    size_t drawn;  /* series that have points */
    chart_style style;
    int colour;
    bool in_legend;
    size_t legend_entries, longest_entry;
    double slanted_tics_height; /* in pixels, beyond that of level ones */
} chart;

chart chart_start(report *r, const char *name, const char *caption, chart_axis x, chart_axis y);

/* Starts a series. Its name is unique and has no comma, at which gnuplot cuts even a quoted cell. `colour`
 * counts from 1. */
void chart_series(chart *c, chart_style style, int colour, bool in_legend, const char *format, ...)
    __attribute__((format(printf, 5, 6)));

void chart_point(chart *c, double x, double y);
void chart_range(chart *c, double x, double y, double low, double high);

/* The median, with the least and the most. */
static inline void chart_spread(chart *c, double x, quartiles spread) {
    chart_range(c, x, spread.median, spread.least, spread.most);
}

/* A legend entry without data, which explains a style. */
void chart_explain(chart *c, chart_style style, const char *meaning);
void chart_finish(chart *c);

#endif
