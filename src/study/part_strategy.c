/* The SHADE strategy beside the published one. It is not the paper's, so no claim rests on it. */
#include "study/chart.h"
#include "study/parts.h"
#include "study/sheet.h"

#include <string.h>

static const chart_axis cost_axis = {"evaluations", "evaluations in a run", true};

static void start(report *r) {
    const bool first = !report_has_heading(r, "The SHADE strategy");
    start_additions(r, "The SHADE strategy");
    if (first)
        report_paragraph(
            r, "The problems of Tables 5 to 10 again, with --strategy shade at its own defaults and the same "
               "number of runs. It is not the paper's algorithm, so no verdict rests on it.");
}

static const experiment *published_twin(const experiments *x, const experiment *shade) {
    const unsigned groups = shade->stages ? GROUP_BIT(GROUP_TABLEAUX) : WEIGHT_GROUPS;
    const experiment *e = x->list.all;
    while (!(groups & GROUP_BIT(e->group)) || strcmp(e->label, shade->label) != 0)
        e++;
    return e;
}

static void tabulate(report *r, const experiments *x, experiment_group group, const char *name,
                     const char *caption) {
    sheet t = sheet_start(r, name, caption,
                          "problem,runs,published_successes,shade_successes,published_residual,shade_"
                          "residual,published_evaluations,shade_evaluations");
    FOR_GROUP(shade, &x->list, group) {
        const experiment *published = published_twin(x, shade);
        sheet_row(&t, false);
        sheet_text(&t, shade->label);
        sheet_number(&t, "%.0f", (double)shade->evolution.runs);
        sheet_number(&t, "%.0f", (double)experiment_successes(published));
        sheet_number(&t, "%.0f", (double)experiment_successes(shade));
        sheet_number(&t, "%.3e", experiment_spread(published, experiment_residual).median);
        sheet_number(&t, "%.3e", experiment_spread(shade, experiment_residual).median);
        sheet_number(&t, "%.0f", experiment_spread(published, experiment_evaluations).median);
        sheet_number(&t, "%.0f", experiment_spread(shade, experiment_evaluations).median);
    }
    sheet_finish(&t);
}

void shade_on_weights(report *r, const experiments *x) {
    start(r);
    chart c = chart_start(
        r, "figure-10-weights",
        "Figure 10, weights. The median run of each stencil and Adams-Bashforth method, by both strategies.",
        cost_axis, (chart_axis){"residual", "residual", true});
    text_add(&c.script, "set format x '1e%T'\n");
    for (int is_shade = 0; is_shade < 2; is_shade++) {
        chart_series(&c, is_shade ? CHART_CROSSES : CHART_RINGS, is_shade + 1, true,
                     is_shade ? "shade" : "published");
        FOR_GROUP(shade, &x->list, GROUP_SHADE_WEIGHTS) {
            const experiment *e = is_shade ? shade : published_twin(x, shade);
            chart_point(&c, experiment_spread(e, experiment_evaluations).median,
                        experiment_spread(e, experiment_residual).median);
        }
    }
    chart_finish(&c);
}

void shade_on_tableaux(report *r, const experiments *x) {
    start(r);
    chart c = chart_start(r, "figure-10-tableaux",
                          "Figure 10, tableaux. Every run for order 5 in 6 stages, by both strategies.",
                          cost_axis, RESIDUAL_AXIS);
    text_add(&c.script, "set format x '1e%T'\n");
    const experiment *shade = experiments_next(&x->list, GROUP_SHADE_TABLEAUX, NULL);
    for (int is_shade = 0; is_shade < 2; is_shade++) {
        const experiment *e = is_shade ? shade : published_twin(x, shade);
        chart_series(&c, is_shade ? CHART_CROSSES : CHART_RINGS, is_shade + 1, true,
                     is_shade ? "shade" : "published");
        for (size_t run = 0; run < e->evolution.runs; run++)
            chart_point(&c, experiment_evaluations(e, run), experiment_residual(e, run));
    }
    chart_finish(&c);
    /* Both tables come here, so that the two figures stand side by side. */
    tabulate(r, x, GROUP_SHADE_WEIGHTS, "table-shade-weights",
             "Weights by both strategies. Residuals and evaluations are medians.");
    tabulate(r, x, GROUP_SHADE_TABLEAUX, "table-shade-tableaux",
             "Tableaux by both strategies, without refinement.");
}
