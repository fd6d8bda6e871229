/* Validation: the evolved and the classical schemes on problems that they were not trained on. */
#include "base/bounds.h"
#include "families/runge_kutta/tableau.h"
#include "families/weights/trust.h"
#include "study/chart.h"
#include "study/curve.h"
#include "study/parts.h"
#include "study/sheet.h"

#include <math.h>

enum { MOST_LINES = 8 };

/* An evolved scheme, beside the classical one of its order. */
typedef struct comparison {
    char label[64];
    size_t order;
    const char *doubt; /* why the evolved scheme may lack its order, or NULL */
    curve evolved, classical;
    bool refined; /* beyond the paper, so no claim rests on it */
} comparison;

typedef struct panel {
    experiment_group group;
    const char *file;
    const char *caption;
    const char *id;
    const char *statement;
    comparison lines[MOST_LINES];
    size_t count;
} panel;

/* Kutta's methods of orders 3 and 4 (1901), and Butcher's of order 5 (1964). */
static evs_scheme *classical_tableau(size_t stages) {
    static const double third[] = {0.5, -1, 2, 1.0 / 6, 2.0 / 3, 1.0 / 6};
    static const double fourth[] = {0.5, 0, 0.5, 0, 0, 1, 1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    static const double fifth[] = {0.25,     0.125,    0.125,    0,         0,         0.5,       3.0 / 16,
                                   -3.0 / 8, 3.0 / 8,  9.0 / 16, -3.0 / 7,  8.0 / 7,   6.0 / 7,   -12.0 / 7,
                                   8.0 / 7,  7.0 / 90, 0,        32.0 / 90, 12.0 / 90, 32.0 / 90, 7.0 / 90};
    return tableau_from_vector(stages == 3 ? third : stages == 4 ? fourth : fifth, stages);
}

static void compare(report *r, panel *p, const experiment *e, const double *values, const char *note,
                    const char *doubt) {
    evs_scheme *classical = e->stages ? classical_tableau(e->stages) : scheme_copy(e->classical);
    evs_scheme *evolved =
        e->stages ? tableau_from_vector(values, e->stages) : weights_replaced(e->classical, values);
    if (classical && evolved) {
        comparison *line = &p->lines[p->count++];
        *line = (comparison){"", e->order, doubt, curve_measure(evolved), curve_measure(classical), false};
        snprintf(line->label, sizeof line->label, "%s%s", e->label, note);
    } else {
        r->failed = true;
    }
    evs_scheme_free(classical);
    evs_scheme_free(evolved);
}

static void measure(report *r, panel *p, const experiments *x) {
    FOR_GROUP(e, &x->list, p->group) {
        if (e->classical && !e->centre_added) {
            const trust found = trust_of_best_run(&e->training, &e->evolution, e->classical);
            compare(r, p, e, experiment_best(e)->values, "",
                    !found.determined  ? "the samples do not determine its weights"
                    : !found.converged ? "no run reached the minimum"
                                       : NULL);
        }
        for (size_t rank = 0; e->stages && rank < (e->stages == 6 ? 2 : 1) && rank < e->evolution.runs;
             rank++) {
            const run_record *record = evolution_record(&e->evolution, experiment_ranked_run(e, rank));
            compare(r, p, e, record->values,
                    e->stages < 6 ? ""
                    : rank        ? " (second best)"
                                  : " (best)",
                    record->residual > ROUNDING_LEVEL ? "it does not meet the order conditions" : NULL);
        }
        if (e->stages == 6) {
            const run_record *record = evolution_record(&e->refined, evolution_best_run(&e->refined));
            compare(r, p, e, record->values, " (refined)",
                    record->residual > ROUNDING_LEVEL ? "it does not meet the order conditions" : NULL);
            p->lines[p->count - 1].refined = true;
        }
    }
}

static void draw_curve(chart *c, const curve *line) {
    for (size_t i = 0; i < CURVE_POINTS; i++)
        if (line->error[i] > 0)
            chart_point(c, line->step[i], line->error[i]);
}

static void draw(report *r, const panel *p) {
    chart c = chart_start(r, p->file, p->caption, (chart_axis){"step", "step h", true},
                          (chart_axis){"error", "relative error", true});
    text_add(&c.script, "set format x '1e%T'\nset xrange [5e-6:0.2]\nset yrange [1e-17:*]\n");
    for (size_t i = 0; i < p->count; i++) {
        const comparison *line = &p->lines[i];
        /* Lines of one order share their classical scheme. */
        if (i == 0 || line->order != p->lines[i - 1].order) {
            chart_series(&c, CHART_DASHED, (int)i + 1, false, "classical order %zu", line->order);
            draw_curve(&c, &line->classical);
        }
        chart_series(&c, CHART_LINE, (int)i + 1, true, "%s: slope %.2f", line->label, line->evolved.slope);
        draw_curve(&c, &line->evolved);
        chart_series(&c, line->evolved.cause == BEND_BIAS ? CHART_RINGS : CHART_CROSSES, (int)i + 1, false,
                     "bend of %s", line->label);
        if (line->evolved.cause != BEND_NONE)
            chart_point(&c, line->evolved.step[line->evolved.bend], line->evolved.error[line->evolved.bend]);
    }
    chart_explain(&c, CHART_DASHED, "classical");
    chart_explain(&c, CHART_RINGS, "bent by training bias");
    chart_explain(&c, CHART_CROSSES, "bent by rounding");
    chart_finish(&c);
}

static void add_fit(sheet *t, const curve *line) {
    static const char *const causes[] = {"", "rounding", "training bias"};
    sheet_number(t, "%.2f", line->slope);
    sheet_number(t, "%.1e", line->cause == BEND_NONE ? NAN : line->step[line->bend]);
    sheet_text(t, causes[line->cause]);
}

static void add_slopes(sheet *t, const panel *p) {
    for (size_t i = 0; i < p->count; i++) {
        const comparison *line = &p->lines[i];
        sheet_row(t, i == 0);
        sheet_text(t, line->label);
        sheet_number(t, "%.0f", (double)line->order);
        add_fit(t, &line->evolved);
        add_fit(t, &line->classical);
        sheet_text(t, line->doubt ? line->doubt : "");
    }
}

static void judge_orders(report *r, const panel *p) {
    claim c = {p->id, p->statement, .figure = p->file,
               .rule = "Each evolved scheme's slope is within 0.3 of its order."};
    size_t passed = 0, judged = 0;
    for (size_t i = 0; i < p->count; i++) {
        const comparison *line = &p->lines[i];
        if (line->refined)
            continue;
        judged++;
        text_printf(&c.paper, "%s%zu", i ? ", " : "", line->order);
        text_printf(&c.ours, "%s%.2f", i ? ", " : "", line->evolved.slope);
        if (curve_has_order(&line->evolved, line->order))
            passed++;
        else
            text_printf(&c.why, "For %s, %s. ", line->label,
                        line->doubt ? line->doubt : "another error term reaches into the fitted steps");
    }
    report_claim(r, &c, verdict_of(passed, judged));
}

static void judge_bends(report *r, const panel *forward, const panel *adams) {
    claim c = {"bends", "Training bias bends the forward and Adams-Bashforth lines at small steps",
               .figure = forward->file,
               .rule = "In each family, most lines leave their slope far above rounding level."};
    size_t bent[2] = {0};
    for (size_t k = 0; k < 2; k++)
        for (size_t i = 0; i < (k ? adams : forward)->count; i++)
            bent[k] += (k ? adams : forward)->lines[i].evolved.cause == BEND_BIAS;
    text_add(&c.paper, "lines bend");
    text_printf(&c.ours, "%zu of %zu, and %zu of %zu", bent[0], forward->count, bent[1], adams->count);
    report_claim(r, &c, verdict_of((size_t)(2 * bent[0] > forward->count) + (2 * bent[1] > adams->count), 2));
}

static void judge_against_butcher(report *r, const panel *tableaux) {
    enum { AT_ONE_64TH = 6 };
    claim c = {"beats-butcher", "One of the two best fifth-order tableaux beats Butcher's",
               .figure = tableaux->file, .rule = "It shows order 5, and has the smaller error at h = 1/64."};
    bool beats = false;
    for (size_t i = 0; i < 2 && tableaux->lines[i].order == 5 && !tableaux->lines[i].refined; i++) {
        const comparison *line = &tableaux->lines[i];
        const double ratio = line->evolved.error[AT_ONE_64TH] / line->classical.error[AT_ONE_64TH];
        beats |= ratio < 1 && curve_has_order(&line->evolved, 5);
        text_printf(&c.ours, "%s%.3g", i ? " and " : "", ratio);
    }
    text_add(&c.paper, "a smaller error");
    text_add(&c.ours, " times Butcher's error");
    text_add(&c.why,
             "The paper calls this a coincidence of its test problem, and it needs a run that converged.");
    report_claim(r, &c, verdict_of(beats, 1));
}

void validation_of_schemes(report *r, const experiments *x) {
    panel panels[] = {
        {GROUP_CENTRAL, "figure-6-central", "Figure 6, left. Central stencils.", "order-central",
         .statement = "Central stencils have their orders"},
        {GROUP_FORWARD, "figure-6-forward", "Figure 6, right. Forward stencils.", "order-forward",
         .statement = "Forward stencils have their orders"},
        {GROUP_TABLEAUX, "figure-7-tableaux",
         "Figure 7, left. Runge-Kutta tableaux, beside those of Kutta (orders 3 and 4) and Butcher (order "
         "5). The refined one goes beyond the paper.",
         "order-tableaux", .statement = "Runge-Kutta tableaux have their orders"},
        {GROUP_ADAMS, "figure-7-adams", "Figure 7, right. Adams-Bashforth weights.", "order-adams",
         .statement = "Adams-Bashforth weights have their orders"},
    };
    report_heading(r, 2, "Validation");
    report_paragraph(r, "Stencils differentiate 2 exp(18x) at x = 0. Adams-Bashforth weights integrate its "
                        "derivative from 0 to "
                        "1, from exact starting values. Tableaux solve y' = 1 - x + 4y from y(0) = 1 to x = "
                        "1. The paper does not "
                        "say where it takes its errors, so these points are our choice.");
    report_paragraph(
        r,
        "A slope p comes from fitting log(error) = a + p log(h) + b h to five fixed steps: 1/32 to 1/128, or "
        "1/16 to 1/64 for tableaux. A bend is the first smaller step whose error is off that line by a "
        "factor of 2.");
    const bool stencils = figure_is_ready(6, x), integrators = figure_is_ready(7, x);
    for (size_t i = stencils ? 0 : 2; i < (integrators ? 4U : 2U); i++) {
        measure(r, &panels[i], x);
        draw(r, &panels[i]);
        judge_orders(r, &panels[i]);
    }
    if (stencils && integrators) {
        sheet t = sheet_start(
            r, "table-slopes", "The fitted orders, and where each line bends.",
            "scheme,order,slope,bends_at,cause,classical_slope,classical_bends_at,classical_cause,doubt");
        for (size_t i = 0; i < COUNT_OF(panels); i++)
            add_slopes(&t, &panels[i]);
        sheet_finish(&t);
        judge_bends(r, &panels[1], &panels[3]);
    }
    if (integrators)
        judge_against_butcher(r, &panels[2]);
}
