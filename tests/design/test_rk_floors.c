/* Floors on the stable intervals, and the error norm under a maximised one. */
#include "base/bounds.h"
#include "design/rk_designed.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/result.h"
#include "support/program.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* The largest |R| on the segment from 0 to `end`, by taking a step of y' = z y in plain doubles. */
static double largest_growth(const evs_scheme *tableau, double complex end) {
    enum { SAMPLES = 2000 };
    const size_t s = tableau_stages(tableau);
    double largest = 0;
    for (int sample = 1; sample <= SAMPLES; sample++) {
        double complex y[MAX_SEARCH_STAGES + 1];
        for (size_t i = 0; i <= s; i++) {
            y[i] = 1;
            for (size_t j = 0; j < i; j++)
                y[i] +=
                    end * sample / SAMPLES * y[j] *
                    mpq_get_d(
                        (i < s ? &tableau->array[RK_A].at[i * s + j] : &tableau->array[RK_B].at[j])->value);
        }
        largest = fmax(largest, cabs(y[s]));
    }
    return largest;
}

static void expect_floors(evs_rk_goal goal, size_t runs) {
    evs_result *result = designed(goal, runs, 0);
    const double real = goal.min_real_stability * (1 - 1e-9),
                 imaginary = goal.min_imaginary_stability * (1 - 1e-9);
    cr_assert(evs_result_number(result, "analysis.real_stability") >= real &&
              evs_result_number(result, "analysis.imaginary_stability") >= imaginary);
    cr_assert(largest_growth(result->scheme, -real) < 1 + 1e-11 &&
              largest_growth(result->scheme, I * imaginary) < 1 + 1e-11);
    evs_result_free(result);
}

Test(design_rk_floors, a_floor_on_a_rare_component_is_met, .disabled = EVS_SANITIZED) {
    expect_floors((evs_rk_goal){.order = 6, .min_real_stability = 6}, 0);
}

Test(design_rk_floors, a_floor_far_along_the_axis_is_met, .disabled = EVS_SANITIZED) {
    expect_floors((evs_rk_goal){.order = 2, .stages = 15, .min_real_stability = 150}, 3);
}

/* 2 s^2 is Chebyshev's bound. On the imaginary axis, s - 1 and sqrt(s (s - 2)) are Kinnmark and Gray's
 * (1984). */
Test(design_rk_floors, floors_at_a_known_optimum_are_met) {
    const evs_rk_goal goals[] = {
        {.order = 1, .stages = 1, .min_real_stability = 2},
        {.order = 1, .stages = 6, .min_real_stability = 72},
        {.order = 1, .stages = 4, .min_real_stability = 32, .objective = "ssp"},
        {.order = 1, .stages = 4, .min_real_stability = 32, .objective = "real-stability"},
        {.order = 1, .stages = 4, .min_imaginary_stability = 3, .objective = "error"},
        {.order = 2, .stages = 5, .min_imaginary_stability = 4, .embedded = 1},
        {.order = 2, .stages = 3, .min_imaginary_stability = 2, .objective = "real-stability"},
        {.order = 4, .stages = 6, .min_imaginary_stability = sqrt(24)},
        {.order = 4, .min_real_stability = 2.785293563405282, .min_imaginary_stability = sqrt(8)},
        {.order = 4,
         .min_real_stability = 2.785293563405282,
         .embedded = 1,
         .fsal = 1,
         .objective = "error"}};
    for (size_t i = 0; i < COUNT_OF(goals); i++)
        expect_floors(goals[i], 16);
}

Test(design_rk_floors, an_impossible_floor_is_answered_with_the_best_there_is) {
    static const struct {
        const char *options, *failed, *key, *message;
        double best;
    } cases[] = {{"--order 4 --min-real-stability 2.7852936", "min-real-stability", "best_real_stability",
                  "is 2.78529.", 2.7852935634},
                 {"--order 4 --stages 6 --min-real-stability 1000 --minimize error", "min-real-stability",
                  "best_real_stability", "is 9.972", 9.972},
                 {"--order 3 --min-real-stability 2 --min-imaginary-stability 5", "min-imaginary-stability",
                  "best_imaginary_stability", "is 1.73205.", 1.7320508},
                 {"--order 3 --min-real-stability 3 --min-imaginary-stability 1", "min-real-stability",
                  "best_real_stability", "while keeping --min-imaginary-stability 1", 2.5127453},
                 {"--order 2 --stages 5 --embedded --min-imaginary-stability 4.01", "min-imaginary-stability",
                  "best_imaginary_stability", "is 4.", 4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        program_run run = program_start("design rk %s --runs 16 --json --seed %llu", cases[i].options,
                                        (unsigned long long)test_seed());
        program_expect(&run, 1, cases[i].message);
        json_t *document = json_loads(run.out, 0, NULL);
        const char *failed = "";
        double best = 0;
        cr_assert(
            json_unpack(document, "{s{s[s!] sF}}", "analysis", "failed", &failed, cases[i].key, &best) == 0);
        cr_assert(strcmp(failed, cases[i].failed) == 0 && fabs(best / cases[i].best - 1) < 1e-4, "case %zu",
                  i);
        cr_assert(!json_object_get(document, "scheme"));
        json_decref(document);
        program_free(&run);
    }
}

Test(design_rk_floors, a_floor_is_not_blamed_for_another_option) {
    program_run run =
        program_start("design rk --order 4 --max-coefficient 0.3 --min-real-stability 2.7 --runs 16");
    program_expect(&run, 1, "--max-coefficient 0.3");
    cr_assert(!strstr(run.err, "stability"));
    program_free(&run);
}

/* The yardstick is a search for the least error under a floor just short of the maximised interval. */
Test(design_rk_floors, a_maximised_interval_comes_with_the_least_error) {
    const evs_rk_goal goals[] = {
        {.order = 4, .stages = 6, .objective = "imaginary-stability", .min_real_stability = 4},
        {.order = 3, .stages = 5, .objective = "real-stability"}};
    for (size_t i = 0; i < COUNT_OF(goals); i++) {
        evs_result *widest = designed(goals[i], 48, 0);
        evs_rk_goal floored = goals[i];
        floored.objective = "error";
        *(i ? &floored.min_real_stability : &floored.min_imaginary_stability) =
            (1 - 1e-6) *
            evs_result_number(widest, i ? "analysis.real_stability" : "analysis.imaginary_stability");
        evs_result *least = designed(floored, 48, 0);
        cr_assert(evs_result_number(widest, "analysis.error_norm") <
                      1.5 * evs_result_number(least, "analysis.error_norm"),
                  "case %zu", i);
        evs_result_free(least);
        evs_result_free(widest);
    }
}
