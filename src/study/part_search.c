/* Sensitivity to the search's own settings: population and stopping. */
#include "study/chart.h"
#include "study/parts.h"
#include "study/sheet.h"

#include <math.h>

/* The paper's boundary between populations that fail and those that suffice. */
enum { FAILING_POPULATION = 100, CHOSEN_POPULATION = 150, LARGEST_POPULATION = 1000 };

static const double least_gain_shown = 1e-4;

static size_t population_of(const experiment *e) {
    return e->evolution.plan.population.size;
}

static void draw_populations(report *r, const experiments *x, experiment_group group, const char *name,
                             const char *caption) {
    chart c = chart_start(r, name, caption, (chart_axis){"population", "population", true},
                          group == GROUP_STENCIL_POPULATION ? DISTANCE_AXIS : RESIDUAL_AXIS);
    const char *separator = "set xtics (";
    size_t least = SIZE_MAX;
    size_t most = 0;
    chart_series(&c, CHART_DOTS, 2, true, "each run");
    FOR_GROUP(e, &x->list, group) {
        text_printf(&c.script, "%s%zu", separator, population_of(e));
        separator = ", ";
        least = population_of(e) < least ? population_of(e) : least;
        most = population_of(e);
        for (size_t run = 0; run < e->evolution.runs; run++)
            chart_point(&c, (double)population_of(e), experiment_error(e, run));
    }
    text_printf(&c.script, ")\nset xrange [%zu / 1.15:%zu * 1.15]\n", least, most);
    chart_series(&c, CHART_MARKED, 1, true, "median");
    FOR_GROUP(e, &x->list, group)
    chart_point(&c, (double)population_of(e), experiment_spread(e, experiment_error).median);
    chart_finish(&c);
}

static void judge_small_populations(report *r, const experiments *x) {
    claim c = {"population-small", "Central 6 needs a population of 150: up to 100 it always fails",
               .figure = "figure-3-central",
               .rule = "No run at 100 or less, and half of those at 150 or more, come within twice the least "
                       "median distance."};
    double best = INFINITY;
    FOR_GROUP(e, &x->list, GROUP_STENCIL_POPULATION)
    best = fmin(best, experiment_spread(e, experiment_error).median);
    size_t runs[2] = {0};
    size_t accurate[2] = {0};
    FOR_GROUP(e, &x->list, GROUP_STENCIL_POPULATION) {
        const bool large = population_of(e) >= CHOSEN_POPULATION;
        for (size_t run = 0; run < e->evolution.runs && (large || population_of(e) <= FAILING_POPULATION);
             run++) {
            runs[large]++;
            accurate[large] += experiment_error(e, run) <= 2 * best;
        }
    }
    text_add(&c.paper, "never accurate up to 100");
    text_printf(&c.ours, "accurate: %zu of %zu up to 100, %zu of %zu from 150", accurate[0], runs[0],
                accurate[1], runs[1]);
    text_add(&c.why, accurate[0] ? "Small populations stall early more often, but not always."
                                 : "Large populations failed too.");
    report_claim(r, &c,
                 verdict_of((size_t)!accurate[0] + (2 * accurate[1] >= runs[1]), runs[0] && runs[1] ? 2 : 0));
}

static void judge_large_populations(report *r, const experiments *x) {
    claim c = {"population-large", "A population of 1000 gains little over 150, at several times the cost",
               .figure = "figure-3-central",
               .rule = "The median distance falls by under 0.1%, and the cost in evaluations is within a "
                       "factor of 3 of the paper's."};
    double gain = 1;
    double cost = 1;
    size_t found = 0;
    FOR_GROUP(e, &x->list, GROUP_STENCIL_POPULATION)
    if (population_of(e) == CHOSEN_POPULATION || population_of(e) == LARGEST_POPULATION) {
        const double power = population_of(e) == LARGEST_POPULATION ? 1 : -1;
        gain *= pow(experiment_spread(e, experiment_error).median, power);
        cost *= pow(experiment_spread(e, experiment_point_evaluations).median, power);
        found++;
    }
    const double paper_gain = report_paper_number(r, "gain from population 150 to 1000");
    const double paper_cost = report_paper_number(r, "cost from population 150 to 1000");
    text_printf(&c.paper, "a gain under %g%%, at %g times the cost", 100 * paper_gain, paper_cost);
    if (fabs(1 - gain) < least_gain_shown)
        text_printf(&c.ours, "a change under %g%%", 100 * least_gain_shown);
    else
        text_printf(&c.ours, "a %s of %.2f%%", gain < 1 ? "gain" : "loss", 100 * fabs(1 - gain));
    text_printf(&c.ours, ", at %.1f times the cost", cost);
    text_add(&c.why, "Runs that stall before the minimum move the median of a few repeats.");
    report_claim(r, &c,
                 verdict_of((size_t)(1 - gain < paper_gain) + within_factor(cost, paper_cost, SAME_FACTOR),
                            found == 2 ? 2 : 0));
}

static void judge_tableau_populations(report *r, const experiments *x) {
    claim c = {
        "population-stages", "Larger populations give far better six-stage winners",
        .figure = "figure-3-stages",
        .rule = "The best run at the largest population is 10 times better than the best at the smallest."};
    const experiment *smallest = experiments_next(&x->list, GROUP_TABLEAU_POPULATION, NULL);
    const experiment *largest = smallest;
    FOR_GROUP(e, &x->list, GROUP_TABLEAU_POPULATION)
    largest = e;
    const double before = experiment_best(smallest)->residual;
    const double after = experiment_best(largest)->residual;
    text_add(&c.paper, "exponentially better");
    text_printf(&c.ours, "%.1e at %zu, %.1e at %zu", before, population_of(smallest), after,
                population_of(largest));
    text_add(&c.why, "Runs of one size differ by orders of magnitude, so a few repeats may hide a trend.");
    report_claim(r, &c, verdict_of(10 * after <= before, largest != smallest));
}

static void draw_run(chart *c, const evolution *e, size_t run, int colour, const char *name) {
    const run_record *record = evolution_record(e, run);
    const double *history = evolution_history(e, run);
    chart_series(c, CHART_LINE, colour, true, "%s (number %zu)", name, run);
    for (size_t k = 0; k < record->history_count; k++)
        if (k == 0 || k + 1 == record->history_count || history[k] != history[k - 1] ||
            history[k] != history[k + 1])
            chart_point(c, (double)(k * record->history_stride), history[k]);
    chart_point(c, (double)record->generations, record->residual);
    chart_series(c, CHART_RINGS, colour, true, "%s stops: %s", name,
                 stop_reason_name((stop_reason)record->stop));
    chart_point(c, (double)record->generations, record->residual);
}

static void draw_convergence(report *r, const experiment *six_stages) {
    chart c = chart_start(
        r, "figure-4-convergence",
        "Figure 4. The best residual of the winning and of the median six-stage run, and where each stopped.",
        (chart_axis){"generation", "generation", false}, RESIDUAL_AXIS);
    const evolution *e = &six_stages->evolution;
    text_add(&c.script, "set offsets 0, graph 0.03, 0, graph 0.05\n");
    draw_run(&c, e, evolution_best_run(e), 1, "winning run");
    draw_run(&c, e, experiment_ranked_run(six_stages, e->runs / 2), 2, "typical run");
    chart_finish(&c);
}

static void add_settings_row(sheet *t, const char *name, run_sizes sizes, double points, size_t runs,
                             const experiments *x) {
    sheet_row(t, false);
    sheet_text(t, name);
    sheet_number(t, "%.0f", (double)sizes.population);
    sheet_number(t, "%.0f", (double)sizes.stall);
    sheet_number(
        t, "%.0f",
        fmin((double)sizes.max_generations, x->max_generations ? (double)x->max_generations : INFINITY));
    sheet_number(t, "%.0f", points);
    sheet_number(t, "%.0f", (double)(x->runs ? x->runs : runs));
}

static const char heading[] = "Population and stopping";

void sensitivity_to_stencil_population(report *r, const experiments *x) {
    start_sensitivity(r, x, heading);
    draw_populations(r, x, GROUP_STENCIL_POPULATION, "figure-3-central",
                     "Figure 3, left. Central 6 on 200 points, by population.");
    judge_small_populations(r, x);
    judge_large_populations(r, x);
}

void sensitivity_to_tableau_population(report *r, const experiments *x) {
    start_sensitivity(r, x, heading);
    draw_populations(
        r, x, GROUP_TABLEAU_POPULATION, "figure-3-stages",
        "Figure 3, right. Six stages by population, with the paper's shorter limits for this experiment: "
        "75,000 generations, or 7,500 without a gain.");
    judge_tableau_populations(r, x);
}

void sensitivity_to_stopping(report *r, const experiments *x) {
    start_sensitivity(r, x, heading);
    draw_convergence(r, experiments_next(&x->list, GROUP_TABLEAUX, NULL));
}

void settings_for_training(report *r, const experiments *x) {
    start_sensitivity(r, x, heading);
    sheet t = sheet_start(r, "table-3-settings", "Table 3. The settings for training.",
                          "problem,population,stall,max_generations,points,runs");
    add_settings_row(&t, "finite differences", training_sizes(1).published, STENCIL_POINTS, TRAINING_RUNS, x);
    add_settings_row(&t, "Adams-Bashforth", training_sizes(1).published, ADAMS_POINTS, TRAINING_RUNS, x);
    add_settings_row(&t, "Runge-Kutta up to order 4", order_problem_sizes(4).published, NAN, ORDER_RUNS, x);
    add_settings_row(&t, "Runge-Kutta order 5", order_problem_sizes(5).published, NAN, ORDER_RUNS, x);
    sheet_finish(&t);
}
