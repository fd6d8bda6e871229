#include "base/bounds.h"
#include "scheme/result.h"

#include <evoscheme/evoscheme.h>

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Any seed must pass: set EVS_TEST_SEED to try another. */
static evs_search search_of(size_t runs) {
    const char *seed = getenv("EVS_TEST_SEED");
    return (evs_search){
        .size = sizeof(evs_search), .seed = seed ? strtoull(seed, NULL, 10) : 1, .runs = runs};
}

static evs_result *evolve_stencil(evs_fd_problem problem, const evs_evolution *sizes, size_t runs) {
    problem.size = sizeof problem;
    const evs_search search = search_of(runs);
    evs_result *result = NULL;
    cr_assert(evs_evolve_fd(&problem, sizes, &search, &result, NULL) == EVS_OK);
    return result;
}

static void expect_weights(evs_result *result, const double *expected, size_t count, double tolerance) {
    double weights[MAX_OFFSETS];
    cr_assert(evs_scheme_values(evs_result_scheme(result), "weights", weights, MAX_OFFSETS) == count);
    for (size_t j = 0; j < count; j++)
        cr_expect(fabs(weights[j] - expected[j]) <= tolerance, "%.12f is not %.12f", weights[j], expected[j]);
    evs_result_free(result);
}

static void expect_minimum(evs_result *result, double minimum) {
    const double residual = evs_result_number(result, "residual");
    cr_expect(fabs(residual - minimum) <= 0.02 * minimum + 2e-11, "%g, but the minimum is %g", residual,
              minimum);
    cr_expect(strstr(evs_result_text(result), "No run reached") == NULL);
    evs_result_free(result);
}

static const evs_evolution shade = {.size = sizeof shade, .strategy = "shade"};

/* The minima here were found by linear programming on 50-digit samples. */
static void expect_stencil_minima(const evs_evolution *evolution, size_t runs) {
    const struct {
        const char *offsets;
        double minimum;
    } rows[] = {{"-1,1", 0.00690351},
                {"-1,0,1", 0.00690351},
                {"-2,-1,1,2", 3.258659e-07},
                {"-2,-1,0,1,2", 3.258659e-07},
                {"-3,-2,-1,1,2,3", 2.218647e-11},
                {"-3,-2,-1,0,1,2,3", 2.218647e-11},
                {"-4,-3,-2,-1,1,2,3,4", 1.824914e-15},
                {"-4,-3,-2,-1,0,1,2,3,4", 1.824911e-15},
                {"0,1", 1.60968},
                {"0,1,2", 0.01380671},
                {"0,1,2,3", 0.0001515533},
                {"0,1,2,3,4", 1.954987e-06},
                {"0,1,2,3,4,5", 2.826549e-08},
                {"0,1,2,3,4,5,6", 4.435989e-10},
                {"-3,-1,1,3", 7.332027e-07},
                {"-3,-2,-1,1", 0.0001262875}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        expect_minimum(
            evolve_stencil((evs_fd_problem){.offsets = rows[i].offsets, .derivative = 1}, evolution, runs),
            rows[i].minimum);
}

static void expect_adams_bashforth_minima(const evs_evolution *evolution, size_t runs) {
    const double minima[] = {1.499494, 0.00165511, 2.42696e-06, 3.856165e-09, 7.870649e-12};
    const evs_search search = search_of(runs);
    for (size_t steps = 1; steps <= COUNT_OF(minima); steps++) {
        evs_result *result = NULL;
        cr_assert(evs_evolve_ab(&(evs_ab_problem){.size = sizeof(evs_ab_problem), .steps = steps}, evolution,
                                &search, &result, NULL) == EVS_OK);
        expect_minimum(result, minima[steps - 1]);
    }
}

Test(evolve_minima, stencils, .disabled = EVS_SANITIZED) {
    expect_stencil_minima(NULL, 30);
}

Test(evolve_minima, adams_bashforth, .disabled = EVS_SANITIZED) {
    expect_adams_bashforth_minima(NULL, 30);
}

Test(evolve_minima, shade_needs_one_run, .disabled = EVS_SANITIZED) {
    expect_stencil_minima(&shade, 1);
    expect_adams_bashforth_minima(&shade, 1);
}

static void expect_shade_to_arrive(size_t stages, size_t order, size_t runs, size_t least, double target) {
    evs_evolution evolution = shade;
    evolution.target = target;
    const evs_search search = search_of(runs);
    const evs_rk_problem problem = {.size = sizeof problem, .stages = stages, .order = order};
    evs_result *result = NULL;
    cr_assert(evs_evolve_rk(&problem, &evolution, &search, &result, NULL) == EVS_OK);
    size_t arrived = 0;
    for (size_t run = 0; run < runs; run++) {
        const json_t *entry = json_array_get(json_object_get(result->document, "runs"), run);
        const char *stop = json_string_value(json_object_get(entry, "stop"));
        arrived += json_number_value(json_object_get(entry, "residual")) <= 1e-13 &&
                   strcmp(stop, target > 0 ? "target" : "stalled") == 0;
    }
    cr_expect(arrived >= least, "%zu of %zu runs reached order %zu", arrived, runs, order);
    cr_expect(evs_result_number(result, "analysis.exact_residual") < 1.1e-13);
    cr_expect(target > 0 || evs_result_number(result, "analysis.order") == (double)order);
    evs_result_free(result);
}

Test(evolve_shade, reaches_order_5_in_6_stages, .disabled = EVS_SANITIZED) {
    expect_shade_to_arrive(6, 5, 10, 9, 0);
    expect_shade_to_arrive(6, 5, 10, 9, 1e-13);
}

Test(evolve_shade, reaches_order_6_in_7_stages, .disabled = EVS_SANITIZED) {
    expect_shade_to_arrive(7, 6, 4, 2, 0);
}

Test(evolve_weights, have_the_digits_that_the_paper_prints) {
    expect_weights(evolve_stencil((evs_fd_problem){.offsets = "-1,1", .derivative = 1}, NULL, 5),
                   (double[]){-0.500013397, 0.500013397}, 2, 5e-10);
    expect_weights(evolve_stencil((evs_fd_problem){.offsets = "0:2", .derivative = 1}, NULL, 5),
                   (double[]){-1.499934810, 1.999923208, -0.499988397}, 3, 5e-10);
    const evs_search search = search_of(2);
    evs_result *result = NULL;
    cr_assert(evs_evolve_ab(&(evs_ab_problem){.size = sizeof(evs_ab_problem), .steps = 2}, NULL, &search,
                            &result, NULL) == EVS_OK);
    expect_weights(result, (double[]){1.499995277, -0.499995637}, 2, 3e-8);
}

Test(evolve_weights, approach_theory_for_any_function_step_and_derivative) {
    const char *functions[] = {"bell", "packet", "chirp", "runge", "front"};
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        const evs_fd_problem halves = {
            .offsets = "-1/2,0,1/2", .derivative = 2, .step = 0.3 * (double)i, .function = functions[i]};
        expect_weights(evolve_stencil(halves, NULL, 3), (double[]){4, -8, 4}, 3, 1e-3);
    }
}

Test(evolve_weights, warn_when_the_samples_do_not_determine_them) {
    const char *offsets[] = {"-4:4", "-4:-1,1:4", "-3:-1,1:3", "-1,1", "0:5"};
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        evs_result *result =
            evolve_stencil((evs_fd_problem){.offsets = offsets[i], .derivative = 1}, NULL, 4);
        cr_expect((strstr(evs_result_text(result), "do not determine") != NULL) == (i < 2), "%s", offsets[i]);
        cr_expect((evs_result_number(result, "analysis.trusted_digits") < 3) == (i < 2), "%s", offsets[i]);
        evs_result_free(result);
    }
}

Test(evolve_weights, warn_when_the_search_ended_too_soon) {
    const evs_evolution brief = {.size = sizeof brief, .max_generations = 5};
    evs_result *result = evolve_stencil((evs_fd_problem){.offsets = "-2:2", .derivative = 1}, &brief, 2);
    cr_assert(strstr(evs_result_text(result), "No run reached the minimum") != NULL);
    evs_result_free(result);
}

static evs_result *evolve_tableau(size_t stages, const evs_evolution *sizes, size_t runs) {
    const evs_search search = search_of(runs);
    evs_result *result = NULL;
    cr_assert(evs_evolve_rk(&(evs_rk_problem){.size = sizeof(evs_rk_problem), .stages = stages}, sizes,
                            &search, &result, NULL) == EVS_OK);
    return result;
}

Test(evolve_tableaux, up_to_four_stages_reach_rounding_level) {
    for (size_t stages = 1; stages <= 4; stages++) {
        evs_result *result = evolve_tableau(stages, NULL, 20);
        cr_expect(evs_result_number(result, "analysis.exact_residual") < 2e-15);
        cr_expect(evs_result_number(result, "analysis.order") == (double)stages);
        evs_result_free(result);
    }
}

Test(evolve_tableaux, say_so_when_no_run_reached_the_order) {
    evs_result *result =
        evolve_tableau(6, &(evs_evolution){.size = sizeof(evs_evolution), .max_generations = 50}, 2);
    cr_assert(evs_result_number(result, "analysis.order") < 5);
    cr_assert(strstr(evs_result_text(result), "No run reached order 5") != NULL);
    evs_result_free(result);
}

Test(evolve_result, doubles_round_trip_through_the_document) {
    evs_result *result = evolve_tableau(4, NULL, 1);
    json_t *parsed = json_loads(evs_result_json(result), 0, NULL);
    const json_t *b = json_object_get(json_object_get(parsed, "scheme"), "b");
    double values[4];
    cr_assert(evs_scheme_values(evs_result_scheme(result), "b", values, 4) == 4);
    for (size_t i = 0; i < 4; i++)
        cr_assert(json_number_value(json_array_get(b, i)) == values[i]);
    cr_assert(evs_result_number(result, "scheme.b.3") == values[3] &&
              isnan(evs_result_number(result, "scheme.b.4")));
    json_decref(parsed);
    evs_result_free(result);
}

Test(evolve_settings, an_older_shorter_struct_gets_the_defaults) {
    const evs_rk_problem older = {offsetof(evs_rk_problem, order), 2, 99, 0};
    const evs_search search = search_of(1);
    evs_result *result = NULL;
    cr_assert(evs_evolve_rk(&older, NULL, &search, &result, NULL) == EVS_OK);
    cr_assert(evs_result_number(result, "settings.order") == 2);
    evs_result_free(result);
    cr_assert(evs_evolve_rk(&(evs_rk_problem){0, 2, 2, 0}, NULL, NULL, &result, NULL) == EVS_BAD_INPUT &&
              !result);
}
