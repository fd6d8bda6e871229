/* Training of stencils and Adams-Bashforth weights, beside theory and the paper. */
#include "base/bounds.h"
#include "families/multistep/adams.h"
#include "families/stencil/stencil.h"
#include "families/weights/trust.h"
#include "study/chart.h"
#include "study/parts.h"
#include "study/sheet.h"

#include <math.h>
#include <stdlib.h>

static const struct paper_table {
    experiment_group group;
    const char *name;
    const char *file;
    const char *caption;
    const char *id;
    const char *statement;
} paper_tables[] = {
    {GROUP_CENTRAL, "central", "table-5-central", "Table 5. Central stencils.", "table-5",
     "Central weights come close to theory (Table 5)"},
    {GROUP_FORWARD, "forward", "table-6-forward", "Table 6. Forward stencils.", "table-6",
     "Forward weights come close to theory (Table 6)"},
    {GROUP_UNUSUAL, "unusual offsets", "table-7-unusual",
     "Table 7. Two unusual stencils. The paper lists both as order 4; the second has order 3.", "table-7",
     "Unusual stencils come close to theory (Table 7)"},
    {GROUP_ADAMS, "Adams-Bashforth", "table-8-adams", "Table 8. Adams-Bashforth weights.", "table-8",
     "Adams-Bashforth weights come close to theory (Table 8)"},
};

static const char heading[] = "Stencils and Adams-Bashforth weights";

void target_of_training(report *r, const experiments *x) {
    enum { SAMPLES = 160 };
    (void)x;
    start_training(r, heading);
    const target *bell = target_at(0);
    mpfr_ptr reals = reals_new(2 + TARGET_WORK, 64);
    r->failed |= !reals;
    chart c = chart_start(r, "figure-1-target",
                          "Figure 1. The function and the derivative that weights are trained on.",
                          (chart_axis){"x", "x", false}, (chart_axis){"value", "value", false});
    for (size_t derivative = 0; reals && derivative < 2; derivative++) {
        chart_series(&c, CHART_LINE, (int)derivative + 1, true, "%s",
                     derivative ? "derivative" : bell->formula);
        for (int i = 0; i <= SAMPLES; i++) {
            mpfr_set_d(reals, (8.0 * i - 4 * SAMPLES) / SAMPLES, MPFR_RNDN);
            bell->evaluate(bell, reals, derivative, reals + 2, reals + 1);
            chart_point(&c, real_to_double(reals), real_to_double(reals + 1));
        }
    }
    free(reals);
    chart_finish(&c);
}

static double paper_distance(const report *r, const experiment *e) {
    return json_number_value(json_object_get(report_paper_scheme(r, e->label), "distance"));
}

static double our_distance(const experiment *e) {
    return experiment_error(e, evolution_best_run(&e->evolution));
}

static void draw_errors(report *r, const experiments *x) {
    chart c =
        chart_start(r, "figure-5-weights",
                    "Figure 5, left. The mean absolute error of a weight, for the run of least residual.",
                    (chart_axis){"order", "order of accuracy", false},
                    (chart_axis){"mean_error", "mean absolute error of a weight", true});
    text_add(&c.script, "set xrange [0.6:8.4]\nset xtics 1\n");
    for (size_t i = 0; i <= COUNT_OF(paper_tables); i++)
        for (int paper = 0; paper < 2; paper++) {
            const bool centred = i == COUNT_OF(paper_tables);
            const struct paper_table *f = &paper_tables[centred ? 0 : i];
            chart_series(&c, paper ? CHART_RINGS : CHART_MARKED, (int)i + 1, !paper, "%s%s%s", f->name,
                         centred ? " with centre" : "", paper ? " (paper)" : "");
            FOR_GROUP(e, &x->list, f->group)
            if (e->centre_added == centred)
                chart_point(&c, (double)e->order,
                            (paper ? paper_distance(r, e) : our_distance(e)) /
                                (double)weights_of(e->classical)->count);
        }
    chart_explain(&c, CHART_RINGS, "the paper");
    chart_finish(&c);
}

/* Returns the largest difference from the paper's weights. */
static double add_weights(sheet *t, const experiment *e) {
    const json_t *paper = json_object_get(report_paper_scheme(t->report, e->label), "values");
    double largest = 0;
    for (size_t j = 0; j < weights_of(e->classical)->count; j++) {
        const double theirs = json_number_value(json_array_get(paper, j));
        const double ours = experiment_best(e)->values[j];
        text words = {0};
        sheet_row(t, j == 0);
        sheet_text(t, e->label);
        (e->offsets ? &stencil_kind : &adams_kind)->position(&words, e->classical, j);
        sheet_text(t, text_string(&words));
        text_free(&words);
        sheet_number(t, "%.9f", number_to_double(&weights_of(e->classical)->at[j]));
        sheet_number(t, "%.9f", theirs);
        sheet_number(t, "%.9f", ours);
        largest = fmax(largest, fabs(ours - theirs));
    }
    sheet_row(t, false);
    sheet_text(t, e->label);
    sheet_text(t, "distance");
    sheet_number(t, "%g", NAN);
    sheet_number(t, "%.4e", paper_distance(t->report, e));
    sheet_number(t, "%.4e", our_distance(e));
    return largest;
}

static void compare_table(report *r, const experiments *x, const struct paper_table *f) {
    claim c = {f->id, f->statement, .figure = f->file,
               .rule = "Each scheme is at most 3 times as far from theory as the paper's."};
    sheet t = sheet_start(r, f->file, f->caption, "scheme,term,theory,paper,ours");
    size_t rows = 0, passed = 0, same = 0;
    double ours[2] = {INFINITY, 0};
    double paper[2] = {INFINITY, 0};
    FOR_GROUP(e, &x->list, f->group) {
        same += add_weights(&t, e) <= 1e-6;
        rows++;
        ours[0] = fmin(ours[0], our_distance(e));
        ours[1] = fmax(ours[1], our_distance(e));
        paper[0] = fmin(paper[0], paper_distance(r, e));
        paper[1] = fmax(paper[1], paper_distance(r, e));
        if (our_distance(e) <= SAME_FACTOR * paper_distance(r, e)) {
            passed++;
            continue;
        }
        const trust found = trust_of_best_run(&e->training, &e->evolution, e->classical);
        if (!found.determined && !found.converged)
            text_printf(&c.why, "For %s, no run reached the minimum. ", e->label);
        text_printf(&c.why, "For %s, %s. ", e->label,
                    !found.determined ? "the samples do not determine the weights in double precision"
                    : !found.converged
                        ? "no run reached the minimum"
                        : "our weights fit the samples as well as theory's, and the residual is nearly flat "
                          "around them");
    }
    sheet_finish(&t);
    text_printf(&c.paper, "%.1e to %.1e", paper[0], paper[1]);
    text_printf(&c.ours, "%.1e to %.1e; %zu of %zu pass, %zu equal the paper's to 1e-6", ours[0], ours[1],
                passed, rows, same);
    report_claim(r, &c, verdict_of(passed, rows));
}

static void add_runs(report *r, const experiments *x) {
    sheet t = sheet_start(r, "table-runs", "How far the weights above can be trusted.",
                          "scheme,best_residual,median_residual,classical_residual,median_generations,"
                          "trusted_decimals,warning");
    for (size_t i = 0; i < COUNT_OF(paper_tables); i++)
        FOR_GROUP(e, &x->list, paper_tables[i].group) {
            const trust found = trust_of_best_run(&e->training, &e->evolution, e->classical);
            sheet_row(&t, e == experiments_next(&x->list, paper_tables[i].group, NULL));
            sheet_text(&t, e->label);
            sheet_number(&t, "%.3e", experiment_best(e)->residual);
            sheet_number(
                &t, "%.3e",
                evolution_record(&e->evolution, experiment_ranked_run(e, e->evolution.runs / 2))->residual);
            sheet_number(&t, "%.3e", found.classical_residual);
            sheet_number(&t, "%.0f", experiment_spread(e, experiment_generations).median);
            sheet_number(&t, "%.0f", (double)found.digits);
            sheet_text(&t, !found.determined ? "the samples do not determine the weights"
                           : found.converged ? ""
                                             : "no run reached the minimum");
        }
    sheet_finish(&t);
}

static void judge_growth(report *r, const experiments *x) {
    claim c = {"error-growth", "The error of forward weights grows with the order",
               .figure = "figure-5-weights",
               .rule = "The distance from theory rises at each step from order 1 to 6."};
    size_t steps = 0, rises = 0, paper_rises = 0;
    const experiment *before = NULL;
    FOR_GROUP(e, &x->list, GROUP_FORWARD) {
        steps += before != NULL;
        rises += before && our_distance(e) > our_distance(before);
        paper_rises += before && paper_distance(r, e) > paper_distance(r, before);
        before = e;
    }
    text_printf(&c.paper, "%zu of %zu steps", paper_rises, steps);
    text_printf(&c.ours, "%zu of %zu steps", rises, steps);
    report_claim(r, &c, verdict_of(rises, steps));
}

void training_of_weights(report *r, const experiments *x) {
    start_training(r, heading);
    draw_errors(r, x);
    report_paragraph(
        r, "Each scheme is the run of least residual. Its distance from theory is mostly the bias of fitting "
           "at a finite step, so a smaller distance does not mean a better search.");
    text_add(&r->body, "<div class=\"row\">\n");
    for (size_t i = 0; i < COUNT_OF(paper_tables); i++)
        compare_table(r, x, &paper_tables[i]);
    text_add(&r->body, "</div>\n");
    add_runs(r, x);
    judge_growth(r, x);
}
