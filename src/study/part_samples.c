/* Sensitivity to the training samples: shape, amplitude, number and step. */
#include "study/chart.h"
#include "study/parts.h"
#include "study/sheet.h"

#include <math.h>

/* "No influence" allows this factor between the largest and the smallest median. */
static const double no_influence = 2;

static double median_error(const experiment *e) {
    return e ? experiment_spread(e, experiment_error).median : NAN;
}

/* As one would say it: 1.3, 16 or 12,400. */
static void add_factor(text *out, double factor) {
    if (factor >= 10 && factor < 1e9)
        text_add_count(out, (unsigned long long)llround(factor));
    else
        text_printf(out, factor >= 0.1 && factor < 10 ? "%.1f" : "%.1e", factor);
}

static void vary_target(report *r, const experiments *x, experiment_group group, claim *c) {
    const bool shapes = group == GROUP_SHAPE;
    sheet t = sheet_start(r, shapes ? "table-shape" : "table-amplitude",
                          shapes ? "The distance of central 6 from theory, by target function."
                                 : "The same, by the height of the bell.",
                          shapes ? "function,median,least,most" : "height,median,least,most");
    double least = INFINITY;
    double most = 0;
    FOR_GROUP(e, &x->list, group) {
        const quartiles spread = experiment_spread(e, experiment_error);
        sheet_row(&t, false);
        if (shapes)
            sheet_text(&t, e->sampling.function->formula);
        else
            sheet_number(&t, "%g", e->sampling.amplitude * e->sampling.function->height);
        sheet_number(&t, "%.3e", spread.median);
        sheet_number(&t, "%.3e", spread.least);
        sheet_number(&t, "%.3e", spread.most);
        least = fmin(least, spread.median);
        most = fmax(most, spread.median);
    }
    sheet_finish(&t);
    c->figure = t.name;
    c->rule = "Median distances from theory stay within a factor of 2.";
    text_add(&c->paper, "no difference");
    text_printf(&c->ours, "%.1e to %.1e", least, most);
    report_claim(r, c, verdict_of(within_factor(least, most, no_influence), 1));
}

static void draw_points(report *r, const experiments *x, experiment_group group, const char *name,
                        bool by_cost, const char *caption) {
    chart c = chart_start(r, name, caption,
                          by_cost ? (chart_axis){"point_evaluations", "point evaluations in a run", true}
                                  : (chart_axis){"points", "training points N", true},
                          DISTANCE_AXIS);
    if (by_cost)
        text_add(&c.script, "set format x '1e%T'\n");
    for (size_t h = 0; h < x->steps.count; h++) {
        chart_series(&c, CHART_RANGE, (int)h + 1, true, "h = %.12g", x->steps.at[h]);
        FOR_GROUP(e, &x->list, group)
        if (e->sampling.step == x->steps.at[h])
            chart_spread(&c,
                         by_cost ? experiment_spread(e, experiment_point_evaluations).median
                                 : (double)e->sampling.points,
                         experiment_spread(e, experiment_error));
    }
    chart_finish(&c);
}

static const experiment *with_points(const experiments *x, size_t points) {
    FOR_GROUP(e, &x->list, GROUP_STRETCHED)
    if (e->sampling.points == points)
        return e;
    return NULL;
}

static void judge_step(report *r, const experiments *x, experiment_group group, claim *c) {
    double worst = 0;
    size_t worst_points = 0;
    /* Fewer points than weights leave the fit free, whatever the step. */
    FOR_GROUP(first, &x->list, group)
    FOR_GROUP(second, &x->list, group)
    if (first != second && first->sampling.points == second->sampling.points &&
        first->sampling.points > weights_of(first->classical)->count &&
        median_error(first) / median_error(second) > worst) {
        worst = median_error(first) / median_error(second);
        worst_points = first->sampling.points;
    }
    c->figure = group == GROUP_STRETCHED ? "figure-2-points" : "figure-2-fixed-points";
    c->rule = "At each N above 6, the medians for all steps are within a factor of 2.";
    text_add(&c->paper, "no influence");
    text_add(&c->ours, "a factor of ");
    add_factor(&c->ours, worst);
    text_add(&c->ours, " at worst");
    report_claim(r, c, verdict_of(worst <= no_influence, worst_points != 0));
}

static void judge_points(report *r, const experiments *x) {
    claim c = {
        "points", "More training points bring the weights closer to theory", .figure = "figure-2-points",
        .rule =
            "The gains from 6 to 200 and from 200 to 800 points are within a factor of 3 of the paper's. It "
            "starts at 1 point, which leaves six weights free to drift without bound."};
    const double paper[] = {report_paper_number(r, "gain from 1 to 200 points"),
                            report_paper_number(r, "gain from 200 to 800 points")};
    const double middle = median_error(with_points(x, 200));
    const double ours[] = {median_error(with_points(x, 6)) / middle,
                           middle / median_error(with_points(x, 800))};
    text_printf(&c.paper, "%g times, then %g times", paper[0], paper[1]);
    add_factor(&c.ours, ours[0]);
    text_add(&c.ours, " times, then ");
    add_factor(&c.ours, ours[1]);
    text_add(&c.ours, " times");
    text_add(&c.why, "The distance falls as 1/N^2 once the samples resolve the bell.");
    const size_t passed =
        (size_t)within_factor(ours[0], paper[0], SAME_FACTOR) + within_factor(ours[1], paper[1], SAME_FACTOR);
    report_claim(r, &c, verdict_of(passed, isnan(ours[0] + ours[1]) ? 0 : 2));
}

static void judge_cost(report *r, const experiments *x) {
    claim c = {"cost", "Distance and point evaluations of central 6 at 800 points", .figure = "figure-2-cost",
               .rule = "Both medians are within a factor of 3 of the paper's run."};
    const experiment *e = with_points(x, 800);
    const double cost = e ? experiment_spread(e, experiment_point_evaluations).median : NAN;
    const double paper_distance = report_paper_number(r, "distance at 800 points");
    const double paper_cost = report_paper_number(r, "point evaluations at 800 points");
    text_printf(&c.paper, "%.1e, after %.1e", paper_distance, paper_cost);
    text_printf(&c.ours, "%.1e, after %.1e", median_error(e), cost);
    const size_t passed = (size_t)within_factor(median_error(e), paper_distance, SAME_FACTOR) +
                          within_factor(cost, paper_cost, SAME_FACTOR);
    report_claim(r, &c, verdict_of(passed, e ? 2 : 0));
}

void sensitivity_to_target(report *r, const experiments *x) {
    start_sensitivity(r, x, "The target function");
    claim shape = {"shape", .statement = "The target's shape has no notable influence"};
    text_add(&shape.why,
             "The distance is mostly the bias of fitting at a finite step, which grows with the square of "
             "the target's wavenumbers.");
    vary_target(r, x, GROUP_SHAPE, &shape);
    vary_target(r, x, GROUP_AMPLITUDE,
                &(claim){"amplitude", .statement = "The target's height, 0.1 to 1000, has no influence"});
}

void sensitivity_to_samples(report *r, const experiments *x) {
    start_sensitivity(r, x, "Training points and step size");
    report_paragraph(
        r, "The paper can be read in two ways. Either the N points always span the whole bell and h only "
           "stretches the x axis, or the bell stays fixed and the N points, h apart, are centred on it.");
    draw_points(r, x, GROUP_STRETCHED, "figure-2-points", false,
                "Figure 2, left. Central 6 with the bell stretched to span the points. Lines that coincide "
                "hide each other.");
    draw_points(r, x, GROUP_STRETCHED, "figure-2-cost", true,
                "Figure 2, right. The same runs against their cost.");
    draw_points(r, x, GROUP_UNSTRETCHED, "figure-2-fixed-points", false,
                "Figure 2, left, with the bell held fixed.");
    draw_points(r, x, GROUP_UNSTRETCHED, "figure-2-fixed-cost", true,
                "Figure 2, right, with the bell held fixed.");
    judge_step(
        r, x, GROUP_STRETCHED,
        &(claim){"step-stretched", .statement = "The step has no influence, if it stretches the bell"});
    claim fixed = {"step-fixed", .statement = "The step has no influence, if the bell is held fixed"};
    text_add(
        &fixed.why,
        "Under this reading h sets the bias of the fit, and a short span leaves the weights undetermined.");
    judge_step(r, x, GROUP_UNSTRETCHED, &fixed);
    judge_points(r, x);
    judge_cost(r, x);
}
