/* design rk on a spectrum, and in two registers. */
#include "design/rk_designed.h"
#include "step/stepped.h"
#include "support/program.h"
#include "support/scratch.h"

TestSuite(step_design, .init = scratch_enter, .fini = scratch_leave);

enum { WAVES = 601 };

static double figure(const evs_result *result, const char *key) {
    char path[64];
    snprintf(path, sizeof path, "analysis.%s", key);
    return evs_result_number(result, path);
}

/* The recurrence in two registers must be the tableau's step. */
static void expect_two_registers(const evs_result *result) {
    const stepper m = stepper_of(evs_result_scheme(result));
    double a[MOST_STEPPED], b[MOST_STEPPED];
    cr_assert(evs_result_values(result, "scheme.storage.A", a, MOST_STEPPED) == m.stages &&
              evs_result_values(result, "scheme.storage.B", b, MOST_STEPPED) == m.stages);
    const double complex z = -0.7 + 1.1 * I;
    double complex u = 1, d = 0;
    for (size_t i = 0; i < m.stages; i++) {
        d = a[i] * d + z * u;
        u += b[i] * d;
    }
    cr_assert(cabs(u - one_step(&m, z)) < 1e-12 && figure(result, "certified_digits") == 50);
}

/* s - 1 on the disk is Jeltsch and Nevanlinna's, 2 s^2 Chebyshev's, and sqrt(s (s - 2)) Kinnmark and Gray's.
 * The others are from cone programs on samples, and agree with Kubatko, Yeager and Ketcheson (2014). */
Test(step_design, the_known_optima_are_reached) {
    const struct {
        const char *spectrum;
        size_t order, stages;
        double step;
        const char *storage;
    } cases[] = {{"disk", 2, 5, 4, NULL},        {"real", 1, 4, 32, NULL},
                 {"real", 3, 5, 10.5355, NULL},  {"central2", 4, 6, sqrt(24), NULL},
                 {"real", 1, 14, 392, NULL},     {"real", 4, 10, 32.7468, NULL},
                 {"dg1", 2, 3, 0.590452, NULL},  {"dg2", 3, 6, 0.551002, "2n"},
                 {"dg3", 4, 8, 0.421256, NULL},  {"dg3", 4, 6, 0.286067, "2n"},
                 {"upwind3", 4, 4, 1.7453, NULL}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        evs_spectrum *spectrum = spectrum_named(cases[i].spectrum);
        evs_result *result = designed((evs_rk_goal){.order = cases[i].order,
                                                    .stages = cases[i].stages,
                                                    .objective = "step",
                                                    .spectrum = spectrum,
                                                    .storage = cases[i].storage},
                                      cases[i].storage ? 16 : 4, 0);
        cr_expect(fabs(figure(result, "max_step") / cases[i].step - 1) < 1e-4, "case %zu: %g", i,
                  figure(result, "max_step"));
        cr_expect(figure(result, "order") == (double)cases[i].order && figure(result, "max_coefficient") < 5);
        if (cases[i].storage)
            expect_two_registers(result);
        evs_result_free(result);
        evs_spectrum_free(spectrum);
    }
}

/* Toulorge and Desmet's method has 0.4132. */
Test(step_design, two_registers_beat_the_published_method_of_eight_stages, .disabled = EVS_SANITIZED) {
    evs_spectrum *spectrum = spectrum_named("dg3");
    evs_result *result = designed(
        (evs_rk_goal){.order = 4, .stages = 8, .objective = "step", .spectrum = spectrum, .storage = "2n"},
        16, 0);
    cr_assert(figure(result, "max_step") > 0.995 * 0.421256);
    expect_two_registers(result);
    evs_result_free(result);
    evs_spectrum_free(spectrum);
}

Test(step_design, the_step_holds_on_the_whole_curve_and_no_further) {
    double complex values[WAVES];
    upwind_values(values, WAVES);
    evs_spectrum *spectrum = spectrum_named("upwind3");
    evs_result *result =
        designed((evs_rk_goal){.order = 3, .stages = 5, .objective = "step", .spectrum = spectrum}, 8, 0);
    const stepper m = stepper_of(evs_result_scheme(result));
    const double h = figure(result, "max_step");
    cr_assert(fabs(h - 2.8322) < 1e-4 && most_growth(&m, values, WAVES, h) < 1e-12 &&
              most_growth(&m, values, WAVES, 1.001 * h) > 1e-4);
    /* The polynomial fixes the error coefficient of the tallest tree, and the other three can vanish. */
    const double tallest = fabs(evs_result_number(result, "analysis.stability_polynomial.4") - 1.0 / 24);
    cr_assert(figure(result, "error_norm") < 1.01 * tallest && figure(result, "internal_amplification") < 5);
    evs_result_free(result);
    evs_spectrum_free(spectrum);
}

Test(step_design, every_smaller_step_is_stable_across_a_gap_in_the_spectrum) {
    double complex values[200];
    for (size_t i = 0; i < 200; i++)
        values[i] = cexp(I * M_PI * (double)(i % 100) / 99) - (i < 100 ? 1 : 20);
    evs_spectrum *spectrum = spectrum_of(values, 200);
    evs_result *result =
        designed((evs_rk_goal){.order = 2, .stages = 6, .objective = "step", .spectrum = spectrum}, 8, 0);
    const stepper m = stepper_of(evs_result_scheme(result));
    const double h = figure(result, "max_step");
    cr_assert(h > 1.25 && most_growth(&m, values, 200, h) < 1e-10);
    evs_result_free(result);
    evs_spectrum_free(spectrum);
}

Test(step_design, a_floor_on_the_step_holds_under_each_objective) {
    double complex values[WAVES];
    upwind_values(values, WAVES);
    evs_spectrum *spectrum = spectrum_named("upwind3");
    const char *const objectives[] = {NULL, "error", "ssp", "real-stability", "imaginary-stability"};
    for (size_t i = 0; i < sizeof objectives / sizeof *objectives; i++) {
        evs_result *result = designed(
            (evs_rk_goal){
                .order = 3, .stages = 5, .objective = objectives[i], .spectrum = spectrum, .min_step = 2.5},
            8, 0);
        const stepper m = stepper_of(evs_result_scheme(result));
        cr_assert(figure(result, "max_step") >= 2.5 && most_growth(&m, values, WAVES, 2.5) < 1e-12);
        /* At the largest step the least error is 1.01e-2. */
        cr_assert(i != 1 || figure(result, "error_norm") < 7e-3);
        evs_result_free(result);
    }
    evs_spectrum_free(spectrum);
}

/* The SSP coefficients are Ruuth's (Math. Comp. 75, 2006). On the axes the form costs nothing. */
Test(step_design, two_registers_go_with_each_objective) {
    const struct {
        size_t order, stages;
        const char *objective, *key;
        double least, most;
    } cases[] = {{4, 5, NULL, "max_coefficient", 0, 20},
                 {4, 5, "error", "error_norm", 0, 5.7e-3}, /* Carpenter and Kennedy's */
                 {3, 3, "ssp", "ssp", 0.32234, 0.32236},
                 {3, 5, "ssp", "ssp", 1.4015, 1.4016},
                 {3, 5, "real-stability", "real_stability", 10.535, 10.536},
                 {2, 5, "imaginary-stability", "imaginary_stability", 3.9999, 4}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        evs_result *result = designed((evs_rk_goal){.order = cases[i].order,
                                                    .stages = cases[i].stages,
                                                    .objective = cases[i].objective,
                                                    .storage = "2n"},
                                      64, 0);
        const double reached = figure(result, cases[i].key);
        cr_expect(reached >= cases[i].least && reached <= cases[i].most, "case %zu: %g", i, reached);
        cr_expect(figure(result, "order") >= (double)cases[i].order);
        expect_two_registers(result);
        evs_result_free(result);
    }
}

Test(step_design, a_saved_design_is_checked_and_exported_in_its_form) {
    json_t *own = program_take_json(program_start("design rk --order 3 --stages 4 --storage 2n --spectrum "
                                                  "dg2 --maximize step --runs 8 --json --out m.json"));
    json_t *again = program_take_json(program_start("check m.json --spectrum dg2 --expect-order 3 --json"));
    const json_t *step = json_object_get(json_object_get(again, "analysis"), "max_step");
    cr_assert(fabs(json_number_value(step) - 0.315953) < 1e-5);
    cr_assert(json_equal(json_object_get(own, "scheme"), json_object_get(again, "scheme")));
    program_run run = program_start("export m.json --to c --name m");
    program_expect(&run, 0, NULL);
    cr_assert(strstr(run.out, "m_storage_B[4]") && strstr(run.out, "double *u, double *d)"));
    program_free(&run);
    json_decref(own);
    json_decref(again);
}

Test(step_design, a_checkpoint_belongs_to_its_spectrum) {
    const char *const design =
        "design rk --order 2 --stages 3 --maximize step --runs 4 --json --checkpoint c";
    json_t *first = program_take_json(program_start("%s --spectrum dg1", design));
    json_t *resumed = program_take_json(program_start("%s --spectrum dg1", design));
    cr_assert(json_equal(json_object_get(first, "exact"), json_object_get(resumed, "exact")));
    program_run run = program_start("%s --spectrum disk", design);
    program_expect(&run, 2, "spectrum");
    program_free(&run);
    json_decref(first);
    json_decref(resumed);
}

Test(step_design, what_cannot_be_had_is_answered_with_the_reason) {
    const struct {
        const char *options, *reason;
        int code;
    } cases[] = {{"--order 3 --maximize step", "needs --spectrum", 2},
                 {"--order 3 --min-step 1", "needs --spectrum", 2},
                 {"--order 3 --spectrum disk", "needs --maximize step or --min-step", 2},
                 {"--order 3 --spectrum disk --maximize step --min-step 1", "floor for other objectives", 2},
                 {"--order 3 --storage 2r", "can be 2n", 2},
                 {"--order 3 --storage 2n --embedded", "no embedded row", 2},
                 {"--order 4 --stages 4 --storage 2n", "use 5 or more", 2},
                 {"--order 2 --spectrum central2 --maximize step", "at any step", 1},
                 {"--order 3 --stages 5 --spectrum upwind3 --min-step 2.9", "more than 2.8321", 1}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        program_run run = program_start("design rk %s", cases[i].options);
        program_expect(&run, cases[i].code, cases[i].reason);
        program_free(&run);
    }
}
