/* More points or steps hold every design of fewer, so they must do no worse. */
#include "base/bounds.h"
#include "engine/random.h"

#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <math.h>
#include <stdio.h>

static double take(evs_result *result, const char *path) {
    const double value = evs_result_number(result, path);
    evs_result_free(result);
    return value;
}

static double stencil_figure(evs_fd_goal goal, size_t digits) {
    goal.size = sizeof goal;
    evs_design design = EVS_DESIGN_DEFAULTS;
    design.digits = digits;
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_design_fd(&goal, &design, NULL, &result, &error) == EVS_OK, "%s: %s", goal.offsets,
              error.message);
    cr_assert(evs_result_number(result, "analysis.order") >= (double)goal.order);
    return take(result, goal.band > 0 ? "analysis.band_error" : "analysis.band");
}

static evs_result *adams(size_t steps, size_t order, const char *objective, double band, size_t digits) {
    evs_design design = EVS_DESIGN_DEFAULTS;
    design.digits = digits;
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = 1;
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_design_ab(&(evs_ab_goal){sizeof(evs_ab_goal), steps, order, objective, band}, &design,
                            &search, &result, &error) == EVS_OK,
              "%s", error.message);
    return result;
}

/* The published strategy alone mostly stops near 0.44. */
Test(design_weights_growth, many_free_weights_reach_the_deeper_optimum) {
    cr_expect(take(adams(14, 7, "imaginary-stability", 0, 20), "analysis.imaginary_stability") > 0.455);
}

Test(design_weights_growth, wide_one_sided_stencils_beat_narrow_ones) {
    cr_assert(stencil_figure((evs_fd_goal){.offsets = "0:48", .derivative = 1, .order = 2, .max_error = 1e-3},
                             0) > 2.249);
    cr_assert(stencil_figure((evs_fd_goal){.offsets = "0:60", .derivative = 1, .order = 2, .band = 1}, 0) <
              stencil_figure((evs_fd_goal){.offsets = "0:20", .derivative = 1, .order = 2, .band = 1}, 0) /
                  100);
}

/* Eight digits bring the limit of rounding down to few points. What it adds to an error is a matter of
 * chance, so errors are only held to a factor. */
Test(design_weights_growth, random_stencils_do_no_worse_with_more_points) {
    static const double chance_in_error = 2, chance_in_band = 0.998;
    random_stream stream = random_for_run(12, 0);
    for (int round = 0; round < 12; round++) {
        const bool widest = round % 3 == 0, staggered = random_below(&stream, 2), central = round % 4 == 1;
        const int back = (int)random_below(&stream, 3);
        char offsets[32];
        const evs_fd_goal goal = {.offsets = offsets,
                                  .lhs_offsets = round % 6 == 2 ? "0:1" : NULL,
                                  .derivative = 1 + random_below(&stream, 3),
                                  .order = 1 + random_below(&stream, 3),
                                  .band = widest ? 0 : random_between(&stream, 0.4, 1.5),
                                  .norm = round % 3 == 2 ? "l2" : NULL,
                                  .max_error = widest ? pow(10, random_between(&stream, -4, -2)) : 0};
        double best = widest ? 0 : INFINITY;
        for (int points = 8; points <= 28; points += 10) {
            const int first = central ? -points / 2 : -back, last = first + points - 1;
            if (staggered)
                snprintf(offsets, sizeof offsets, "%d/2:%d/2", 2 * first + 1, 2 * last + 1);
            else
                snprintf(offsets, sizeof offsets, "%d:%d", first, last + 1);
            const double figure = stencil_figure(goal, LEAST_DIGITS);
            cr_assert(widest ? figure > best * chance_in_band : figure < best * chance_in_error,
                      "round %d, %s: %g after %g", round, offsets, figure, best);
            best = widest ? fmax(best, figure) : fmin(best, figure);
        }
    }
}

Test(design_weights_growth, more_steps_lower_the_error_of_the_printed_weights) {
    const double few = take(adams(10, 3, NULL, 0.5, LEAST_DIGITS), "residual");
    cr_assert(take(adams(20, 3, NULL, 0.5, LEAST_DIGITS), "residual") < few);
    cr_assert(few > take(adams(10, 3, NULL, 0.5, 0), "residual"), "eight digits cost nothing");
}

/* Evolution alone finds about 0.6 in 17 steps. */
Test(design_weights_growth, more_steps_widen_the_interval) {
    const double few = take(adams(10, 4, "imaginary-stability", 0, 0), "analysis.imaginary_stability");
    cr_assert(few > 0.916);
    cr_assert(take(adams(17, 4, "imaginary-stability", 0, 0), "analysis.imaginary_stability") > few);
}

Test(design_weights_growth, the_residual_of_a_widest_interval_is_that_of_its_digits) {
    evs_result *result = adams(5, 3, "real-stability", 0, LEAST_DIGITS);
    double weights[5], terms[] = {-1, -1.0 / 2, -1.0 / 6};
    evs_scheme_values(evs_result_scheme(result), "weights", weights, 5);
    for (int j = 0; j < 5; j++) {
        terms[0] += weights[j];
        terms[1] -= weights[j] * j;
        terms[2] += weights[j] * j * j / 2;
    }
    const double largest = fmax(fabs(terms[0]), fmax(fabs(terms[1]), fabs(terms[2])));
    cr_assert(largest > 1e-12 && fabs(take(result, "residual") - largest) < 1e-14);
}
