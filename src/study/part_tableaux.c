/* Training of Runge-Kutta tableaux, beside the paper. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/tableau.h"
#include "study/chart.h"
#include "study/parts.h"
#include "study/sheet.h"

#include <float.h>
#include <math.h>

enum { SIZES = 3 };

static void draw_boxes(report *r, const experiment *const sizes[SIZES]) {
    chart c =
        chart_start(r, "figure-5-tableaux",
                    "Figure 5, right. The residuals of all runs. Boxes span the quartiles and whiskers the "
                    "extremes; residuals under 1e-18 are drawn there.",
                    (chart_axis){"position", "tableau", false}, RESIDUAL_AXIS);
    text_printf(&c.script,
                "set xrange [0.4:3.6]\nset yrange [3e-19:10]\nset xtics ('%s' 1, '%s' 2, '%s' 3)\n",
                sizes[0]->label, sizes[1]->label, sizes[2]->label);
    quartiles spread[SIZES];
    chart_series(&c, CHART_WHISKER, 1, false, "extremes");
    for (int i = 0; i < SIZES; i++)
        chart_spread(&c, i + 1, spread[i] = experiment_spread(sizes[i], experiment_error));
    chart_series(&c, CHART_BOX, 1, true, "quartiles");
    for (int i = 0; i < SIZES; i++)
        chart_range(&c, i + 1, spread[i].median, spread[i].lower, spread[i].upper);
    chart_series(&c, CHART_CROSSES, CHART_BLACK, true, "median");
    for (int i = 0; i < SIZES; i++)
        chart_point(&c, i + 1, spread[i].median);
    chart_series(&c, CHART_DOTS, 2, true, "each run");
    for (int i = 0; i < SIZES; i++)
        for (size_t run = 0; run < sizes[i]->evolution.runs; run++)
            chart_point(&c, i + 1.28 + 0.02 * (double)(run % 10), experiment_error(sizes[i], run));
    chart_series(&c, CHART_DOTS, 4, true, "each run refined (not in the paper)");
    for (int i = 0; i < SIZES; i++)
        for (size_t run = 0; run < sizes[i]->refined.runs; run++)
            chart_point(&c, i + 0.72 - 0.02 * (double)(run % 10),
                        evolution_record(&sizes[i]->refined, run)->residual);
    chart_series(&c, CHART_RINGS, 3, true, "the paper's best");
    for (int i = 0; i < SIZES; i++)
        chart_point(&c, i + 1,
                    json_number_value(json_object_get(report_paper_scheme(r, sizes[i]->label), "residual")));
    chart_finish(&c);
}

static void add_coefficients(sheet *t, const experiment *e) {
    const json_t *paper = json_object_get(report_paper_scheme(t->report, e->label), "values");
    for (size_t row = 1; row <= e->stages; row++)
        for (size_t column = 0; column < row; column++) {
            char entry[64];
            if (row < e->stages)
                snprintf(entry, sizeof entry, "a%zu%zu", row + 1, column + 1);
            else
                snprintf(entry, sizeof entry, "b%zu", column + 1);
            sheet_row(t, row == 1);
            sheet_text(t, e->label);
            sheet_text(t, entry);
            sheet_number(t, "%.15f", json_number_value(json_array_get(paper, tableau_index(row, column))));
            sheet_number(t, "%.15f", experiment_best(e)->values[tableau_index(row, column)]);
            sheet_number(t, "%.15f",
                         evolution_record(&e->refined, evolution_best_run(&e->refined))
                             ->values[tableau_index(row, column)]);
        }
}

static double exact_residual(report *r, const experiment *e, const double *vector) {
    evs_scheme *tableau = tableau_from_vector(vector, e->stages);
    const double residual = tableau ? tableau_residual(tableau, e->order) : NAN;
    r->failed |= isnan(residual);
    evs_scheme_free(tableau);
    return residual;
}

static void add_residuals(sheet *t, const experiment *e, const char *method, double paper) {
    sheet_row(t, !isnan(paper));
    sheet_text(t, e->label);
    sheet_text(t, method);
    sheet_number(t, "%.3e", paper);
    sheet_number(t, "%.3e", experiment_best(e)->residual);
    sheet_number(t, "%.3e", exact_residual(t->report, e, experiment_best(e)->values));
    sheet_number(t, "%.3e", experiment_spread(e, experiment_error).median);
    sheet_number(t, "%.0f", (double)experiment_successes(e));
    sheet_number(t, "%.0f", (double)e->evolution.runs);
}

static void judge_best(sheet *t, const experiment *e) {
    const double paper =
        json_number_value(json_object_get(report_paper_scheme(t->report, e->label), "residual"));
    const double ours = experiment_best(e)->residual;
    const experiment refined = experiment_refined(e);
    add_residuals(t, e, "the published algorithm", paper);
    add_residuals(t, &refined, "refined (not in the paper)", NAN);

    char id[48];
    char statement[96];
    snprintf(id, sizeof id, "table-10-stages-%zu", e->stages);
    snprintf(statement, sizeof statement, "%s reach order %zu (Table 10)", e->label, e->order);
    claim c = {id, statement, .figure = t->name, .rule = "The best residual is at most 3 times the paper's."};
    text_printf(&c.paper, "%.3e", paper);
    text_printf(&c.ours, "%.3e; %zu of %zu runs under %g", ours, experiment_successes(e), e->evolution.runs,
                ROUNDING_LEVEL);
    if (e->stages == 6)
        text_add(&c.why,
                 "The paper's tableau is valid, but came from a rare run: about one in several hundred gets "
                 "that far. Most creep along a narrow valley until the generations run out.");
    text_printf(
        &c.why,
        " With Newton refinement, which the paper does not use, %zu runs are under %g and the best is %.1e.",
        experiment_successes(&refined), ROUNDING_LEVEL, experiment_best(&refined)->residual);
    report_claim(t->report, &c, verdict_of(ours <= SAME_FACTOR * paper, 1));
}

static void judge_variation(report *r, const experiment *const sizes[SIZES]) {
    claim c = {"variation", "Runs vary most for 4 stages", .figure = "figure-5-tableaux",
               .rule = "Its quartiles span the most decades, counted from rounding level."};
    double decades[SIZES];
    for (size_t i = 0; i < SIZES; i++) {
        const quartiles spread = experiment_spread(sizes[i], experiment_error);
        decades[i] = log10(fmax(spread.upper, DBL_EPSILON) / fmax(spread.lower, DBL_EPSILON));
    }
    text_add(&c.paper, "largest for 4");
    text_printf(&c.ours, "%.1f, %.1f and %.1f decades for 3, 4 and 6", decades[0], decades[1], decades[2]);
    text_add(
        &c.why,
        "The four-stage box is tall only when a quarter of its runs stop short, and a quarter converge.");
    report_claim(r, &c, verdict_of(decades[1] > fmax(decades[0], decades[2]), 1));
}

void training_of_tableaux(report *r, const experiments *x) {
    const experiment *sizes[SIZES];
    const experiment *each = NULL;
    for (size_t i = SIZES; i--;)
        sizes[i] = each = experiments_next(&x->list, GROUP_TABLEAUX, each);

    start_training(r, "Runge-Kutta tableaux");
    draw_boxes(r, sizes);
    sheet t =
        sheet_start(r, "table-10-residuals", "Table 10. The best residuals, as evolved and after refinement.",
                    "tableau,method,paper,ours,ours_in_exact_arithmetic,median,runs_at_rounding_level,runs");
    for (size_t i = 0; i < SIZES; i++)
        judge_best(&t, sizes[i]);
    sheet_finish(&t);
    judge_variation(r, sizes);
    t = sheet_start(r, "table-9-tableaux",
                    "Table 9. The best tableaux. The conditions leave free parameters, so two right answers "
                    "need not be alike.",
                    "tableau,entry,paper,ours,ours_refined");
    for (size_t i = 0; i < SIZES; i++)
        add_coefficients(&t, sizes[i]);
    sheet_finish(&t);
}
