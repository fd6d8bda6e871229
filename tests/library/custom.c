#include "outcomes.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

typedef struct bowl {
    size_t dimensions;
    double outside; /* the fitness where x[0] is below `wall` */
    double wall;
    pthread_t caller;
    atomic_size_t lanes;
    atomic_size_t odd_batches;
    atomic_size_t calls_elsewhere;
} bowl;

/* Least, at -3, where coordinate d is d / 4. */
static void bowl_fitness(const double *x, size_t stride, size_t count, double *fitness, void *user) {
    bowl *b = user;
    b->lanes += count;
    b->odd_batches += !count || count > stride || stride % 8 || (uintptr_t)x % 64 || (uintptr_t)fitness % 64;
    b->calls_elsewhere += !pthread_equal(b->caller, pthread_self());
    for (size_t i = 0; i < (count + 7) / 8 * 8; i++) {
        double sum = 0;
        for (size_t d = 0; d < b->dimensions; d++)
            sum += (x[d * stride + i] - (double)d / 4) * (x[d * stride + i] - (double)d / 4);
        /* Padding that looks better than any vector must not win. */
        fitness[i] = i >= count ? -100 : x[i] < b->wall ? b->outside : sum - 3;
    }
}

static evs_custom_problem pose(bowl *b) {
    b->caller = pthread_self();
    evs_custom_problem problem = EVS_CUSTOM_PROBLEM_DEFAULTS;
    problem.dimensions = b->dimensions;
    problem.fitness = bowl_fitness;
    problem.user = b;
    return problem;
}

static evs_result *solve(const evs_custom_problem *problem, size_t generations, evs_search search,
                         evs_status expected) {
    evs_evolution sizes = EVS_EVOLUTION_DEFAULTS;
    sizes.population = 147;
    sizes.max_generations = sizes.stall = generations;
    search.size = sizeof search;
    search.runs = 3;
    evs_result *result = NULL;
    evs_error error = {{0}};
    cr_assert_eq(evs_evolve_custom(problem, &sizes, &search, &result, &error), expected, "%s", error.message);
    return result;
}

Test(library_custom, passes_zero_on_the_way_to_a_negative_minimum) {
    for (uint64_t seed = 0; seed < 5; seed++) {
        bowl b = {.dimensions = 1 + seed, .wall = -INFINITY};
        const evs_custom_problem problem = pose(&b);
        evs_result *result = solve(&problem, 400, (evs_search){.seed = seed, .threads = 1}, EVS_OK);
        double best[5];
        cr_assert_eq(evs_result_values(result, "best", best, 5), b.dimensions);
        for (size_t d = 0; d < b.dimensions; d++)
            cr_assert(fabs(best[d] - (double)d / 4) < 1e-5);
        cr_assert(fabs(evs_result_number(result, "residual") + 3) < 1e-10);
        cr_assert(evs_result_number(result, "performance.evaluations") == (double)b.lanes);
        cr_assert(!b.odd_batches && !b.calls_elsewhere && !evs_result_scheme(result));
        evs_result_free(result);
    }
}

Test(library_custom, stops_at_a_target) {
    bowl b = {.dimensions = 4, .wall = -INFINITY};
    evs_custom_problem problem = pose(&b);
    problem.target = -2.99;
    evs_result *result = solve(&problem, 400, (evs_search){0}, EVS_OK);
    const double reached = evs_result_number(result, "residual");
    cr_assert(reached <= -2.99 && reached > -3 + 1e-8);
    cr_assert_str_eq(evs_result_string(result, "runs.0.stop"), "exact");
    cr_assert(strstr(evs_result_text(result), "3 reached the target"));
    evs_result_free(result);
}

Test(library_custom, ranks_what_is_not_finite_last) {
    const double worst[] = {NAN, INFINITY, -INFINITY};
    for (size_t i = 0; i < 3; i++) {
        bowl b = {.dimensions = 2, .wall = 0.5, .outside = worst[i]};
        const evs_custom_problem problem = pose(&b);
        evs_result *result = solve(&problem, 400, (evs_search){0}, EVS_OK);
        const double first = evs_result_number(result, "best.0");
        cr_assert(first >= 0.5 && first < 0.5 + 1e-6);
        evs_result_free(result);

        b.wall = INFINITY;
        result = solve(&problem, 20, (evs_search){0}, EVS_GOAL_NOT_MET);
        cr_assert_eq(evs_result_values(result, "runs", NULL, 0), 3);
        cr_assert_eq(evs_result_values(result, "best", NULL, 0), 0);
        cr_assert(isnan(evs_result_number(result, "residual")));
        evs_result_free(result);
    }
}

Test(library_custom, gives_the_same_bits_at_any_thread_count_cost_and_kernel_set) {
    const size_t dimensions[] = {1, 9, 200};
    for (size_t i = 0; i < 3; i++)
        for (size_t threads = 2; threads <= 5; threads += 3) {
            bowl b = {.dimensions = dimensions[i], .wall = -0.5, .outside = NAN};
            evs_custom_problem problem = pose(&b);
            evs_result *alone =
                solve(&problem, 30, (evs_search){.threads = 1, .kernels = "portable"}, EVS_OK);
            problem.cost = threads == 2 ? 1 : 1e6;
            assert_same_outcome(alone, solve(&problem, 30, (evs_search){.threads = threads}, EVS_OK));
            cr_assert(!b.odd_batches);
        }
}

static int stop_once_negative(const evs_progress *progress, void *user) {
    *(double *)user = progress->best;
    return progress->best < 0;
}

Test(library_custom, is_stopped_by_progress_with_the_best_so_far, .timeout = 60) {
    bowl b = {.dimensions = 3, .wall = -INFINITY};
    const evs_custom_problem problem = pose(&b);
    double seen = NAN;
    evs_result *result =
        solve(&problem, 1000000000, (evs_search){.progress = stop_once_negative, .progress_user = &seen},
              EVS_INTERRUPTED);
    cr_assert(seen < 0 && evs_result_number(result, "residual") <= seen);
    cr_assert_eq(evs_result_values(result, "best", NULL, 0), 3);
    evs_result_free(result);
}

/* Waits out the pause between reports at the first, so that the second comes early in the first run. */
static int stop_at_the_second_report(const evs_progress *progress, void *user) {
    (void)progress;
    if ((*(size_t *)user)++)
        return 1;
    nanosleep(&(struct timespec){0, 150000000}, NULL);
    return 0;
}

Test(library_custom, resumes_its_own_checkpoint_and_no_other) {
    const char *path = EVS_TEST_FOLDER "/custom.checkpoint";
    remove(path);
    bowl b = {.dimensions = 6, .wall = -0.5, .outside = NAN};
    evs_custom_problem problem = pose(&b);
    problem.name = "bowl";
    evs_result *unbroken = solve(&problem, 100, (evs_search){0}, EVS_OK);
    const size_t all_lanes = atomic_exchange(&b.lanes, 0);

    size_t reports = 0;
    const evs_search broken = {
        .threads = 1, .progress = stop_at_the_second_report, .progress_user = &reports, .checkpoint = path};
    evs_result_free(solve(&problem, 100, broken, EVS_INTERRUPTED));
    b.lanes = 0;

    evs_custom_problem others[] = {problem, problem, problem, problem, problem};
    others[0].name = NULL;
    others[1].dimensions = 7;
    others[2].start_low = -2;
    others[3].start_high = nextafter(1, 2);
    others[4].target = 0;
    const evs_search resumed = {.threads = 2, .checkpoint = path};
    for (size_t i = 0; i < 5; i++)
        cr_assert_null(solve(&others[i], 100, resumed, EVS_BAD_INPUT));
    problem.cost = 1e6;
    assert_same_outcome(unbroken, solve(&problem, 100, resumed, EVS_OK));
    cr_assert(b.lanes > 0 && b.lanes < all_lanes);
    remove(path);
}

Test(library_custom, refuses_a_bad_problem_with_the_cause) {
    bowl b = {.dimensions = 2};
    const char *const causes[] = {"dimensions", "dimensions", "fitness", "start_low",
                                  "start_low",  "target",     "cost",    "UTF-8"};
    evs_custom_problem bad[8];
    for (size_t i = 0; i < 8; i++)
        bad[i] = pose(&b);
    bad[0].dimensions = 0;
    bad[1].dimensions = SIZE_MAX;
    bad[2].fitness = NULL;
    bad[3].start_low = 1;
    bad[4].start_high = INFINITY;
    bad[5].target = NAN;
    bad[6].cost = -1;
    bad[7].name = "\xff";
    for (size_t i = 0; i < 8; i++) {
        evs_result *result = NULL;
        evs_error error;
        cr_assert_eq(evs_evolve_custom(&bad[i], NULL, NULL, &result, &error), EVS_BAD_INPUT);
        cr_assert(!result && strstr(error.message, causes[i]), "%s", error.message);
    }
    cr_assert(b.lanes == 0);
}
