/* Two settings that the paper chooses without a test: the first F and CR, and the re-seeding. */
#include "engine/strategy.h"
#include "study/parts.h"

#include <math.h>

/* The chance of a false finding that each test accepts, and the factor in cost that still "hardly matters".
 */
static const double significance = 0.05, no_influence = 2;

static const population_settings *settings_of(const experiment *e) {
    return &e->evolution.plan.population;
}

static const experiment *cell_with(const cell_grid *g, size_t reseed) {
    const experiment *e = g->cells;
    while (settings_of(e)->reseed != reseed ||
           settings_of(e)->first.scale != published_strategy.first.scale ||
           settings_of(e)->first.rate != published_strategy.first.rate)
        e++;
    return e;
}

/* The median would jump between the runs that converge and those that go on to the last generation. */
static double mean_cost(const experiment *e) {
    double sum = 0;
    for (size_t run = 0; run < e->evolution.runs; run++)
        sum += experiment_evaluations(e, run);
    return sum / (double)e->evolution.runs;
}

static bool any_success(const cell_grid *g) {
    for (size_t cell = 0; cell < g->count; cell++)
        if (experiment_successes(&g->cells[cell]))
            return true;
    return false;
}

static void add_successes(text *out, const experiment *e) {
    text_printf(out, "%zu of %zu", experiment_successes(e), e->evolution.runs);
}

/* Whether every start does as the paper's does. Bonferroni's correction shares the significance among the
 * comparisons, each of which has two sides. */
static bool starts_are_alike(const cell_grid *g, claim *c) {
    const experiment *usual = cell_with(g, published_strategy.reseed);
    const double level = significance / (2.0 * (double)(g->count - 1) * TRIED_PROBLEMS);
    size_t least = SIZE_MAX, most = 0, unlike = 0;
    double factor = 1;
    for (const experiment *e = g->cells; e < g->cells + g->count; e++) {
        const size_t successes = experiment_successes(e);
        const double ratio = mean_cost(e) / mean_cost(usual), own = fmax(ratio, 1 / ratio);
        least = successes < least ? successes : least;
        most = successes > most ? successes : most;
        factor = fmax(factor, own);
        if (own <= no_influence &&
            fmin(experiment_chance_of_lead(e, usual), experiment_chance_of_lead(usual, e)) >= level)
            continue;
        text_printf(&c->why, "%s F = %g with CR = %g",
                    unlike++ ? "," : " Unlike the paper's start:", settings_of(e)->first.scale,
                    settings_of(e)->first.rate);
    }
    if (unlike)
        text_printf(&c->why, ", on %s.", usual->label);
    text_printf(&c->ours, "%s%s: %zu to %zu successes of %zu, costs within a factor of %.1f",
                c->ours.length ? "; " : "", usual->label, least, most, usual->evolution.runs, factor);
    return !unlike;
}

void sensitivity_to_controls(report *r, const experiments *x) {
    start_additions(r, "The first F and CR");
    report_paragraph(
        r,
        "The paper starts from F = 0.6 and CR = 0.25, and holds that self-adaptation makes the choice "
        "negligible. Here both go to the ends of their ranges, with %zu runs at each start.",
        x->controls->cells->evolution.runs);
    grid_draw(r, &x->controls[0], MEASURE_SUCCESSES, "figure-8-central",
              "Figure 8, left. Successes of central 6 on 200 points, by the first F and CR.");
    grid_draw(r, &x->controls[1], MEASURE_SUCCESSES, "figure-8-stages",
              "Figure 8, right. The same for order 4 in 4 stages.");
    grid_tabulate(r, &x->controls[0], "table-controls-central",
                  "Central 6, by the first F and CR. Lower and upper are the quartiles.");
    grid_tabulate(r, &x->controls[1], "table-controls-stages", "Four stages, by the first F and CR.");
    claim c = {"controls", "The first F and CR hardly matter", .figure = "figure-8-central",
               .rule =
                   "On both problems, no start succeeds more or less often than the paper's beyond chance "
                   "(Fisher's exact test, 5% "
                   "over all starts), and each mean of evaluations is within a factor of 2 of that start's.",
               .untested = "No run succeeded, so there is nothing to compare."};
    text_add(&c.paper, "a negligible influence");
    size_t passed = 0, judged = 0;
    for (size_t i = 0; i < TRIED_PROBLEMS; i++)
        if (any_success(&x->controls[i])) {
            judged++;
            passed += starts_are_alike(&x->controls[i], &c);
        }
    report_claim(r, &c, verdict_of(passed, judged));
}

void sensitivity_to_reseeding(report *r, const experiments *x) {
    start_additions(r, "Re-seeding");
    report_paragraph(
        r,
        "In each generation the paper replaces five individuals by new ones, to keep the population "
        "diverse. Here that number varies, with %zu runs at each.",
        x->reseeding->cells->evolution.runs);
    grid_draw(r, &x->reseeding[0], MEASURE_SUCCESSES, "figure-9-central",
              "Figure 9, left. Successes of central 6 on 200 points, by the individuals re-seeded of 150.");
    grid_draw(r, &x->reseeding[1], MEASURE_SUCCESSES, "figure-9-stages",
              "Figure 9, right. The same for order 4 in 4 stages, of 350.");
    grid_tabulate(r, &x->reseeding[0], "table-reseed-central",
                  "Central 6, by the individuals re-seeded. Lower and upper are the quartiles.");
    grid_tabulate(r, &x->reseeding[1], "table-reseed-stages", "Four stages, by the individuals re-seeded.");
    claim c = {"reseed", "Re-seeding five individuals helps the search", .figure = "figure-9-central",
               .rule = "On both problems, more runs succeed with five than with none, beyond chance "
                       "(Fisher's exact test, 5%).",
               .untested = "No run succeeded, so there is nothing to compare."};
    text_add(&c.paper, "assumed, without a test");
    size_t passed = 0, judged = 0;
    for (const cell_grid *g = x->reseeding; g < x->reseeding + TRIED_PROBLEMS; g++) {
        if (!any_success(g))
            continue;
        const experiment *with = cell_with(g, published_strategy.reseed), *without = cell_with(g, 0);
        text_printf(&c.ours, "%s%s: ", judged++ ? "; " : "", with->label);
        add_successes(&c.ours, with);
        text_add(&c.ours, " succeed with five, ");
        add_successes(&c.ours, without);
        text_add(&c.ours, " with none");
        if (experiment_chance_of_lead(with, without) < significance)
            passed++;
        else
            text_printf(&c.why, "On %s, %s. ", with->label,
                        experiment_chance_of_lead(without, with) < significance
                            ? "it does harm"
                            : "the difference is within chance");
    }
    report_claim(r, &c, verdict_of(passed, judged));
}
