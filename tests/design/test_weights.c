#include "engine/evolution.h"
#include "engine/plan.h"
#include "engine/random.h"
#include "families/multistep/adams.h"
#include "families/stencil/stencil.h"
#include "scheme/result.h"
#include "support/program.h"

#include <complex.h>
#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <math.h>
#include <string.h>

static evs_result *stencil(evs_fd_goal goal) {
    goal.size = sizeof goal;
    goal.derivative = goal.derivative ? goal.derivative : 1;
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_design_fd(&goal, NULL, NULL, &result, &error) == EVS_OK, "%s: %s", goal.offsets,
              error.message);
    return result;
}

static evs_result *adams(size_t steps, size_t order, const char *objective, double band) {
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_design_ab(&(evs_ab_goal){sizeof(evs_ab_goal), steps, order, objective, band}, NULL, NULL,
                            &result, &error) == EVS_OK,
              "%s", error.message);
    return result;
}

static double take(evs_result *result, const char *path) {
    const double value = evs_result_number(result, path);
    evs_result_free(result);
    return value;
}

static void expect_exact(const numbers *list, const char *expected) {
    text all = {0};
    for (size_t j = 0; j < list->count; j++) {
        text_add(&all, j ? " " : "");
        number_format(&all, &list->at[j]);
    }
    cr_assert(strncmp(text_string(&all), expected, strlen(expected)) == 0, "%s", text_string(&all));
    text_free(&all);
}

/* The compact ones are Lele's (1992). */
Test(design_weights, with_no_goal_the_weights_are_the_textbook_fractions) {
    static const struct {
        const char *offsets, *left;
        size_t derivative;
        double order;
        const char *weights, *left_weights;
    } cases[] = {{"-2:2", "-1:1", 1, 6, "-1/36 -7/9 0 7/9 1/36", "1/3 1 1/3"},
                 {"-3:3", "-2:2", 1, 10, "-1/600 -101/600 -17/24 0", "1/20 1/2 1"},
                 {"-2:2", "-1:1", 2, 6, "3/44 12/11 -51/22", "2/11 1"},
                 {"0:2", "0:1", 1, 3, "-5/2 2 1/2", "1 2"},
                 {"-1/2,1/2", "-1:1", 1, 4, "-12/11 12/11", "1/22 1"},
                 {"0:16", NULL, 1, 16, "-2436559/720720 16 ", ""},
                 {"-3/2,-1/2,1/2,3/2", NULL, 1, 4, "1/24 -9/8 9/8 -1/24", ""},
                 {"-4e-4,-2e-4,-1e-4,0,1e-4,2e-4,4e-4", NULL, 3, 4,
                  "62500000000/3 -2125000000000/3 4000000000000/3 0 -4000000000000/3", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_result *result = stencil((evs_fd_goal){0, cases[i].offsets, cases[i].left, cases[i].derivative,
                                                   .order = EVS_DEFAULT_ORDER});
        expect_exact(weights_of(result->scheme), cases[i].weights);
        expect_exact(&result->scheme->array[FD_LHS_WEIGHTS], cases[i].left_weights);
        cr_assert(take(result, "analysis.order") == cases[i].order, "%s", cases[i].offsets);
    }
    evs_result *result = adams(5, EVS_DEFAULT_ORDER, NULL, 0);
    expect_exact(weights_of(result->scheme), "1901/720 -1387/360 109/30 -637/360 251/720");
    evs_result_free(result);
}

Test(design_weights, least_squares_give_tams_weights_exactly_antisymmetric) {
    static const double tam[] = {0.770882380518, -0.166705904415, 0.020843142770};
    evs_result *result = stencil((evs_fd_goal){.offsets = "-3:3", .order = 4, .band = 1.1, .norm = "l2"});
    number *w = weights_of(result->scheme)->at;
    for (size_t j = 0; j < 3; j++) {
        cr_assert(fabs(number_to_double(&w[4 + j]) - tam[j]) < 1e-12);
        mpq_neg(w[2 - j].value, w[2 - j].value);
        cr_assert(mpq_equal(w[2 - j].value, w[4 + j].value) && number_is_zero(&w[3]));
    }
    evs_result_free(result);
}

Test(design_weights, bands_reach_the_optima_of_linear_programming) {
    static const char *const offsets[] = {"-3:3", "-4:4", "-5:5", "-6:6"};
    static const double free_bands[] = {0.9651, 1.3121, 1.5814, 1.7899},
                        fourth_order[] = {1.0693, 1.4965, 1.7976, 2.0122};
    for (size_t i = 0; i < 4; i++) {
        evs_result *result = stencil((evs_fd_goal){.offsets = offsets[i], .max_error = 1e-4});
        cr_assert(strstr(evs_result_text(result), "does not converge"));
        cr_assert(fabs(take(result, "analysis.band") - free_bands[i]) < 1e-4);
        cr_assert(fabs(take(stencil((evs_fd_goal){.offsets = offsets[i], .order = 4, .max_error = 1e-3}),
                            "analysis.band") -
                       fourth_order[i]) < 1e-4);
    }
    evs_result *compact =
        stencil((evs_fd_goal){.offsets = "-3:3", .lhs_offsets = "-2:2", .order = 4, .max_error = 1e-3});
    const double beta = evs_result_number(compact, "scheme.lhs_weights.0"),
                 alpha = evs_result_number(compact, "scheme.lhs_weights.1");
    for (int i = 0; i <= 1000; i++)
        cr_assert(1 + 2 * alpha * cos(M_PI * i / 1000) + 2 * beta * cos(M_PI * i / 500) > 0);
    cr_assert(fabs(take(compact, "analysis.band") - 2.533) < 1e-3);
}

/* The one-sided stencils on 0 ... 4 of order 2, by their last two weights. */
static void largest_error_of(const void *data, const kernel_set *kernels, const lane_batch *batch,
                             size_t live, void *scratch, double *fitness) {
    (void)data, (void)kernels, (void)live, (void)scratch;
    for (size_t lane = 0; lane < batch->count; lane++) {
        const double p = batch->x[lane], q = batch->x[batch->stride + lane];
        const double w[] = {-1.5 - p - 3 * q, 2 + 3 * p + 8 * q, -0.5 - 3 * p - 6 * q, p, q};
        fitness[lane] = 0;
        for (int i = 1; i <= 200; i++) {
            const double complex turn = cexp(I * (i / 200.0));
            const double complex value = w[0] + turn * (w[1] + turn * (w[2] + turn * (w[3] + turn * w[4])));
            fitness[lane] = fmax(fitness[lane], cabs(value - I * (i / 200.0)));
        }
    }
}

Test(design_weights, the_direct_method_and_evolution_agree_on_a_one_sided_stencil) {
    session s;
    cr_assert(session_start(&s, NULL, 3, NULL) == EVS_OK);
    const problem posed = {.dimensions = 2,
                           .points = 200,
                           .cost = 1,
                           .batch = KERNEL_GROUP,
                           .start_low = -1,
                           .start_high = 1,
                           .evaluate = largest_error_of};
    evolution e = {plan_of(&posed, &published_strategy, (run_sizes){40, 1000, 200}), .seed = 1, .runs = 3};
    cr_assert(evolution_run(&s, &e, 1, NULL) == EVS_OK);
    const run_record *best = evolution_record(&e, evolution_best_run(&e));
    evs_result *direct = stencil((evs_fd_goal){.offsets = "0:4", .order = 2, .band = 1});
    cr_assert(fabs(evs_result_number(direct, "scheme.weights.4") - best->values[1]) < 2e-3);
    cr_assert(fabs(take(direct, "analysis.band_error") / best->residual - 1) < 5e-4);
    evolution_free(&e);
}

Test(design_weights, random_requests_keep_their_order_and_beat_taylor_in_their_own_norm) {
    random_stream stream = random_for_run(8, 0);
    for (int round = 0; round < 12; round++) {
        char offsets[96];
        const int back = (int)random_below(&stream, 5);
        snprintf(offsets, sizeof offsets, "%d:%d,%d/2", -back, 6 - back, 15 - 2 * back);
        const size_t order = 1 + random_below(&stream, 3), derivative = 1 + random_below(&stream, 3);
        const double band = random_between(&stream, 0.3, 2);
        evs_result *fits[2];
        symbol symbols[2];
        for (int i = 0; i < 2; i++) {
            fits[i] = stencil((evs_fd_goal){0, offsets, round % 4 ? NULL : "-1:1", derivative, order, band,
                                            i ? "max" : "l2", 0});
            symbols[i] = stencil_symbol(fits[i]->scheme);
            cr_assert(evs_result_number(fits[i], "analysis.order") >= (double)order);
            cr_assert(evs_result_number(fits[i], "analysis.band_error") <
                          evs_result_number(fits[i], "analysis.taylor_band_error"),
                      "round %d", round);
        }
        cr_assert(symbol_mean_error(&symbols[0], band) < take(fits[1], "residual") &&
                  take(fits[0], "residual") <= symbol_mean_error(&symbols[1], band));
        cr_assert(symbol_largest_error(&symbols[1], band) < symbol_largest_error(&symbols[0], band),
                  "round %d", round);
    }
}

/* The known intervals of stabilised Adams-type methods: 2k at order 1, and 2 and 3/2 + sqrt(2) at order 2. */
Test(design_weights, spare_steps_reach_the_known_intervals) {
    cr_assert(fabs(take(adams(5, 1, "real-stability", 0), "analysis.real_stability") - 10) < 2e-3);
    cr_assert(fabs(take(adams(3, 2, "real-stability", 0), "analysis.real_stability") - 2) < 1e-3);
    cr_assert(fabs(take(adams(4, 2, "real-stability", 0), "analysis.real_stability") - 1.5 - sqrt(2)) < 1e-3);
    const double imaginary = take(adams(5, 2, "imaginary-stability", 0), "analysis.imaginary_stability");
    cr_assert(imaginary > 0.85 && imaginary <= 1);
}

static double frequency_error(const double *weights, double nudge) {
    static const double third_difference[] = {1, -3, 3, -1};
    double sum = 0;
    for (int i = 0; i < 2000; i++) {
        const double wh = 0.8 * (i + 0.5) / 2000;
        double complex sigma = 0;
        for (int j = 0; j < 4; j++)
            sigma += (weights[j] + nudge * third_difference[j]) * cexp(I * wh * j);
        sum += pow(cabs(I * (cexp(-I * wh) - 1) / sigma - wh), 2) / 2000;
    }
    return sqrt(sum);
}

Test(design_weights, adams_weights_for_a_band_are_a_minimum_of_the_frequency_error) {
    evs_result *result = adams(4, 3, NULL, 0.8);
    double weights[4];
    evs_scheme_values(result->scheme, "weights", weights, 4);
    const double error = frequency_error(weights, 0);
    cr_assert(error < frequency_error(weights, 1e-4) && error < frequency_error(weights, -1e-4));
    cr_assert(fabs(take(result, "analysis.band_error") / error - 1) < 1e-5);
}

enum { CELLS = 200 };

/* A packet of five points a wave, carried twice round a periodic grid by u_t = -u_x. Returns the largest
 * error. */
static double advect(evs_result *result) {
    double w[11], u[CELLS], start[CELLS], term[CELLS], next[CELLS], error = 0;
    evs_scheme_values(result->scheme, "weights", w, 11);
    evs_result_free(result);
    for (int i = 0; i < CELLS; i++)
        u[i] = start[i] = cos(2 * M_PI * i / 5) * exp(-pow((i - 100) / 12.0, 2));
    for (int step = 0; step < 4 * CELLS; step++) {
        /* The exponential's series in a step of 1/2, so that time adds no error. */
        memcpy(term, u, sizeof term);
        for (int power = 1; power <= 10; power++) {
            for (int i = 0; i < CELLS; i++) {
                next[i] = 0;
                for (int j = 0; j < 11; j++)
                    next[i] -= 0.5 / power * w[j] * term[(i + j - 5 + CELLS) % CELLS];
            }
            for (int i = 0; i < CELLS; i++)
                u[i] += term[i] = next[i];
        }
    }
    for (int i = 0; i < CELLS; i++)
        error = fmax(error, fabs(u[i] - start[i]));
    return error;
}

Test(design_weights, a_wave_packet_travels_truer_than_with_taylors_stencil) {
    const double taylor = advect(stencil((evs_fd_goal){.offsets = "-5:5"}));
    const double designed = advect(stencil((evs_fd_goal){.offsets = "-5:5", .order = 4, .band = 1.5}));
    cr_assert(taylor > 0.4 && designed < taylor / 8, "%g against %g", designed, taylor);
}

Test(design_weights, bad_requests_name_their_cause) {
    static const struct {
        const char *options;
        int code;
        const char *message;
    } cases[] = {{"fd --offsets -3:3 --band 3.2", 2, "cannot pass pi"},
                 {"fd --offsets -3:3 --order 7", 2, "order 6 at most"},
                 {"fd --offsets -1,0,1,0", 2, "0"},
                 {"fd --offsets -1:1 --lhs-offsets 0,1,1", 2, "lhs-offsets"},
                 {"fd --offsets -3:3 --band 1 --max-error 1e-3", 2, "--band"},
                 {"fd --offsets -3:3 --band 1 --norm l1", 2, "l2 or max"},
                 {"fd --offsets -3:3 --max-error 1e-18", 1, "rounding"},
                 {"fd --offsets 0:1 --lhs-offsets 0:1", 1, "cannot be inverted"},
                 {"ab --steps 3 --order 4", 2, "order 3 at most"},
                 {"ab --steps 3 --maximize ssp", 2, "real-stability or imaginary-stability"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        program_run run = program_start("design %s", cases[i].options);
        program_expect(&run, cases[i].code, cases[i].message);
        program_free(&run);
    }
}

/* The third moment is small, but more than rounding each weight to its own 8 digits can explain. */
Test(design_weights, few_digits_do_not_raise_the_order_of_a_wide_stencil) {
    json_t *document =
        program_take_json(program_start("design fd --offsets -16:16 --band 2 --digits 8 --json"));
    const json_t *weights = json_object_get(json_object_get(document, "scheme"), "weights");
    const json_t *found = json_object_get(document, "analysis");
    double moment = 0;
    for (size_t j = 0; j < json_array_size(weights); j++)
        moment += json_number_value(json_array_get(weights, j)) * pow((double)j - 16, 3) / 6;
    cr_assert(fabs(moment) > 1e-7);
    cr_expect(json_number_value(json_object_get(found, "order")) == 2);
    cr_expect(fabs(json_number_value(json_object_get(found, "error_constant")) - moment) < 1e-12);
    json_decref(document);
}
