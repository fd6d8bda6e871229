/* Bounds and start ranges of custom problems. */
#include "outcomes.h"

#include <stdbool.h>
#include <stdio.h>

enum { MOST = 30, STRATEGIES = 2 };
static const char *const strategies[STRATEGIES] = {"published", "shade"};

/* The squared distance from `centre`, each coordinate in its own unit. It notes the range of what it sees. */
typedef struct bowl {
    size_t dimensions;
    double centre[MOST], unit[MOST], least[MOST], most[MOST];
    bool saw_not_finite;
} bowl;

static void bowl_fitness(const double *x, size_t stride, size_t count, double *fitness, void *user) {
    bowl *b = user;
    /* The padding too, which a callback may evaluate. */
    for (size_t i = 0; i < (count + 7) / 8 * 8; i++) {
        fitness[i] = 0;
        for (size_t d = 0; d < b->dimensions; d++) {
            const double value = x[d * stride + i], away = (value - b->centre[d]) / b->unit[d];
            fitness[i] += away * away;
            b->least[d] = value < b->least[d] ? value : b->least[d];
            b->most[d] = value > b->most[d] ? value : b->most[d];
            b->saw_not_finite |= !isfinite(value);
        }
    }
}

static evs_custom_problem pose(bowl *b, const double *lower, const double *upper) {
    for (size_t d = 0; d < b->dimensions; d++) {
        b->unit[d] = b->unit[d] > 0 ? b->unit[d] : 1;
        b->least[d] = INFINITY;
        b->most[d] = -INFINITY;
    }
    evs_custom_problem problem = EVS_CUSTOM_PROBLEM_DEFAULTS;
    problem.dimensions = b->dimensions;
    problem.fitness = bowl_fitness;
    problem.user = b;
    problem.lower = lower;
    problem.upper = upper;
    return problem;
}

/* One run at the default sizes, which must stay inside the bounds. */
static evs_result *solve(const evs_custom_problem *problem, const char *strategy, const char *kernels) {
    const evs_evolution evolution = {.size = sizeof evolution, .strategy = strategy};
    const evs_search search = {.size = sizeof search, .seed = 1, .runs = 1, .threads = 1, .kernels = kernels};
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_evolve_custom(problem, &evolution, &search, &result, &error) == EVS_OK, "%s",
              error.message);
    const bowl *b = problem->user;
    cr_assert(!b->saw_not_finite);
    for (size_t d = 0; d < b->dimensions; d++)
        cr_assert((!problem->lower || b->least[d] >= problem->lower[d]) &&
                      (!problem->upper || b->most[d] <= problem->upper[d]),
                  "%s took x[%zu] from %g to %g", strategy, d, b->least[d], b->most[d]);
    return result;
}

static void expect_best(const evs_custom_problem *problem, const double *expected, double tolerance) {
    const bowl *b = problem->user;
    for (size_t s = 0; s < STRATEGIES; s++) {
        evs_result *result = solve(problem, strategies[s], NULL);
        double best[MOST];
        cr_assert(evs_result_values(result, "best", best, MOST) == b->dimensions);
        for (size_t d = 0; d < b->dimensions; d++)
            cr_expect(fabs(best[d] - expected[d]) <= tolerance * b->unit[d], "%s: x[%zu] is %.17g, not %g",
                      strategies[s], d, best[d], expected[d]);
        evs_result_free(result);
    }
}

Test(library_bounds, a_box_may_have_sides_of_very_different_lengths) {
    bowl b = {.dimensions = 4, .centre = {5.0003, -2.007, 0.04, 100.9}, .unit = {1e-3, 1e-2, 0.1, 1}};
    const double lower[] = {5, -2.01, 0, 100}, upper[] = {5.001, -2, 0.1, 101};
    const evs_custom_problem problem = pose(&b, lower, upper);
    expect_best(&problem, b.centre, 1e-9);
    assert_same_outcome(solve(&problem, "shade", NULL), solve(&problem, "shade", "portable"));
}

Test(library_bounds, an_optimum_in_a_corner_is_reached) {
    bowl b = {.dimensions = MOST};
    double lower[MOST], upper[MOST], corner[MOST];
    for (size_t d = 0; d < MOST; d++) {
        lower[d] = (double)d;
        upper[d] = (double)d + 2;
        corner[d] = d % 2 ? lower[d] : upper[d];
        b.centre[d] = corner[d] + (d % 2 ? -1 : 1);
    }
    const evs_custom_problem problem = pose(&b, lower, upper);
    expect_best(&problem, corner, 1e-9);
}

Test(library_bounds, may_be_infinite_equal_or_on_one_side) {
    bowl b = {.dimensions = 4, .centre = {3, 3, 3, -20}};
    const double lower[] = {-INFINITY, 0.25, 7, -INFINITY}, upper[] = {INFINITY, 0.25, INFINITY, -10};
    evs_custom_problem problem = pose(&b, lower, upper);
    expect_best(&problem, (double[]){3, 0.25, 7, -20}, 1e-6);
    problem = pose(&b, lower, NULL);
    expect_best(&problem, (double[]){3, 3, 7, -20}, 1e-6);
    problem = pose(&b, NULL, upper);
    expect_best(&problem, (double[]){3, 0.25, 3, -20}, 1e-6);
}

Test(library_bounds, a_start_range_holds_the_first_vectors_and_no_later_ones) {
    const double start_lower[] = {10, -1e-3}, start_upper[] = {12, 0};
    bowl b = {.dimensions = 2, .centre = {13, 5e-4}, .unit = {1, 1e-3}};
    for (size_t s = 0; s < STRATEGIES; s++) {
        evs_custom_problem problem = pose(&b, NULL, NULL);
        problem.start_lower = start_lower;
        problem.start_upper = start_upper;
        problem.target = 1e9; /* met by the first population */
        evs_result_free(solve(&problem, strategies[s], NULL));
        for (size_t d = 0; d < 2; d++)
            cr_expect(b.least[d] >= start_lower[d] && b.most[d] <= start_upper[d] &&
                      b.most[d] - b.least[d] > (start_upper[d] - start_lower[d]) / 2);
        problem.target = -INFINITY;
        expect_best(&problem, b.centre, 1e-9);
    }
}

Test(library_bounds, bad_ranges_are_refused_with_the_cause) {
    const struct {
        double lower, upper, start_lower, start_upper;
        const char *cause;
    } rows[] = {{2, 1, 1, 2, "bounds of x[1] are crossed"},
                {NAN, 1, 0, 1, "no number lies between the bounds of x[1]"},
                {INFINITY, INFINITY, 0, 1, "no number lies between the bounds of x[1]"},
                {0, 1, 1, 0, "start range of x[1] is crossed"},
                {0, INFINITY, 0, INFINITY, "must be finite"},
                {0, 1, NAN, 1, "must be finite"},
                {0, 1, 0.5, 1.5, "leaves its bounds"},
                {0, 1, 0.5, 0.5, "single value"}};
    bowl b = {.dimensions = 2};
    evs_result *result = NULL;
    evs_error error;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        const double lower[] = {0, rows[i].lower}, upper[] = {1, rows[i].upper};
        evs_custom_problem problem = pose(&b, lower, upper);
        problem.start_lower = (const double[]){0, rows[i].start_lower};
        problem.start_upper = (const double[]){1, rows[i].start_upper};
        cr_expect(evs_evolve_custom(&problem, NULL, NULL, &result, &error) == EVS_BAD_INPUT);
        cr_expect(!result && strstr(error.message, rows[i].cause), "%s", error.message);
        problem.start_upper = NULL;
        cr_expect(evs_evolve_custom(&problem, NULL, NULL, &result, &error) == EVS_BAD_INPUT);
        cr_expect(!result && strstr(error.message, "go together"), "%s", error.message);
    }
}

Test(library_bounds, a_checkpoint_belongs_to_its_bounds) {
    const char *path = EVS_TEST_FOLDER "/bounds.checkpoint";
    remove(path);
    bowl b = {.dimensions = 1};
    double upper = 2;
    const evs_custom_problem problem = pose(&b, NULL, &upper);
    const evs_search search = {.size = sizeof search, .runs = 1, .threads = 1, .checkpoint = path};
    evs_result *result = NULL;
    cr_assert(evs_evolve_custom(&problem, NULL, &search, &result, NULL) == EVS_OK);
    evs_result_free(result);
    upper = 3;
    evs_error error;
    cr_expect(evs_evolve_custom(&problem, NULL, &search, &result, &error) == EVS_BAD_INPUT);
    cr_expect(strstr(error.message, "bounds"), "%s", error.message);
    remove(path);
}
