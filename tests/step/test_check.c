/* check --spectrum, and a stencil's own limits. */
#include "engine/random.h"
#include "scheme/spectrum/spectrum.h"
#include "step/stepped.h"
#include "support/checked.h"
#include "support/program.h"
#include "support/scratch.h"

#include <stdio.h>
#include <stdlib.h>

TestSuite(step_check, .init = scratch_enter, .fini = scratch_leave);

/* Frees the scheme. */
static double figure_on(evs_scheme *scheme, const evs_spectrum *spectrum, const char *path) {
    evs_check_rules rules = EVS_CHECK_RULES_DEFAULTS;
    rules.spectrum = spectrum;
    evs_result *result;
    evs_error error;
    cr_assert(evs_check((const evs_scheme *[]){scheme}, 1, &rules, &result, &error) == EVS_OK, "%s",
              error.message);
    const double figure =
        evs_result_type(result, path) == EVS_NULL ? INFINITY : evs_result_number(result, path);
    evs_result_free(result);
    evs_scheme_free(scheme);
    return figure;
}

static double step_on(const char *scheme, const evs_spectrum *spectrum) {
    return figure_on(scheme_named(scheme), spectrum, "analysis.max_step");
}

/* The Galerkin figures are Cockburn and Shu's (2001) and Toulorge and Desmet's (2012), to more digits. */
Test(step_check, known_steps) {
    const struct {
        const char *scheme, *spectrum;
        double step, within;
    } cases[] = {{"euler", "disk", 1, 1e-9},
                 {"euler", "central2-d2", 0.5, 1e-9},
                 {"ssp104", "disk", 6, 1e-6},
                 {"rk4", "central2", 2 * M_SQRT2, 1e-9},
                 {"rk4", "real", 2.785293563, 1e-9},
                 {"heun", "dg1", 1.0 / 3, 1e-9},
                 {"ssp33", "dg2", 0.209754, 1e-6},
                 {"rk4", "dg3", 0.145394, 1e-6},
                 {"rkc84", "dg3", 0.4132, 1e-4},
                 {"ssp33", "upwind3", 1.6259, 1e-4},
                 {"rk4", "upwind3", 1.7453, 1e-4},
                 {"ssp33", "pade4", 1, 1e-9},
                 {"ab2", "real", 1, 1e-9},
                 {"ab3", "real", 6.0 / 11, 1e-9},
                 {"ab3", "central2", 0.723627, 1e-6},
                 {"heun", "central2", 0, 0},
                 {"euler", "upwind3", 0, 0},
                 {"bdf3", "central2", 0, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        evs_spectrum *spectrum = spectrum_named(cases[i].spectrum);
        const double step = step_on(cases[i].scheme, spectrum);
        cr_expect(fabs(step - cases[i].step) <= cases[i].within, "%s on %s: %.12g", cases[i].scheme,
                  cases[i].spectrum, step);
        evs_spectrum_free(spectrum);
    }
}

/* Heun's method amplifies by (h k)^4 / 8 and the stencil damps by h k^4 / 12, so h^3 is at most 2 / 3. */
Test(step_check, the_longest_waves_can_set_the_step) {
    evs_spectrum *spectrum = spectrum_named("upwind3");
    cr_assert(fabs(figure_on(scheme_named("heun"), spectrum, "analysis.strict_step") - cbrt(2.0 / 3)) < 1e-6);
    evs_spectrum_free(spectrum);
}

Test(step_check, implicit_methods_and_evaluations) {
    evs_spectrum *spectrum = spectrum_named("real");
    cr_assert(isinf(step_on("bdf2", spectrum)) && isinf(step_on("bdf5", spectrum)) &&
              isinf(step_on("sdirk4", spectrum)));
    /* The theta method at 1/4 has R(-4) = -1. */
    cr_assert(
        fabs(figure_on(scheme_parsed("{\"A\": [[\"1/4\"]], \"b\": [1]}"), spectrum, "analysis.max_step") -
             4) < 1e-9);
    const double each = figure_on(scheme_named("dp5"), spectrum, "analysis.max_step_per_evaluation");
    cr_assert(fabs(6 * each - step_on("dp5", spectrum)) < 1e-12);
    evs_spectrum_free(spectrum);
}

Test(step_check, random_spectra_are_stable_up_to_the_step_and_not_beyond) {
    const char *const names[] = {"ssp33", "rk4", "dp5", "ssp104", "ck4-2n", "rkc84"};
    for (size_t trial = 0; trial < 24; trial++) {
        random_stream stream = random_for_run(5, trial);
        double complex values[30];
        const size_t count = 1 + random_below(&stream, 30);
        const double scale = pow(10, random_between(&stream, -6, 6));
        for (size_t i = 0; i < count; i++)
            values[i] = scale * CMPLX(-random_between(&stream, 0.05, 2), random_between(&stream, -3, 3));
        evs_spectrum *spectrum = spectrum_of(values, count);
        evs_scheme *scheme = scheme_named(names[trial % 6]);
        const stepper m = stepper_of(scheme);
        const double h = figure_on(scheme, spectrum, "analysis.max_step");
        cr_assert(most_growth(&m, values, count, h) < 1e-10 &&
                      most_growth(&m, values, count, 1.0001 * h) > 1e-8,
                  "trial %zu", trial);
        evs_spectrum_free(spectrum);
    }
}

/* 1 + z + z^2 / 9 is under -1 between -3 and -6, and stable again from there to -9. */
Test(step_check, a_stable_island_further_out_does_not_count) {
    evs_spectrum *spectrum = spectrum_of((const double complex[]){-1}, 1);
    evs_scheme *scheme = scheme_parsed("A = [0 0; 1/9 0]\nb = [0 1]");
    cr_assert(fabs(figure_on(scheme, spectrum, "analysis.max_step") - 3) < 1e-9);
    evs_spectrum_free(spectrum);
}

/* Chebyshev's polynomial of degree 3 touches 1 twice before 18, and rounded it passes 1 there. */
Test(step_check, rounded_digits_keep_the_step_of_an_optimal_method) {
    evs_spectrum *spectrum = spectrum_named("real");
    evs_scheme *scheme = scheme_parsed("A = [0 0 0; 0.0370370 0 0; 0 0.148148 0]\nb = [0 0 1]");
    cr_assert(fabs(figure_on(scheme, spectrum, "analysis.max_step") - 18) < 1e-3);
    evs_spectrum_free(spectrum);
}

/* The roots of lambda^2 + (4 + 2 e) lambda + 6 (1 - e), with e = exp(-i t), are those of dg1. */
Test(step_check, real_parts_lost_to_rounding_do_not_forbid_every_step) {
    FILE *file = fopen("dg1.txt", "w");
    cr_assert(file);
    for (int i = 0; i < 400; i++) {
        const double complex e = cexp(-I * M_PI * (i >> 1) / 199),
                             root = csqrt((2 + e) * (2 + e) - 6 * (1 - e));
        const double complex value = -(2 + e) + (i % 2 ? root : -root);
        fprintf(file, "%.4f %.4f\n", creal(value), cimag(value));
    }
    cr_assert(fclose(file) == 0);
    json_t *document = program_take_json(program_start("check heun --spectrum dg1.txt --json"));
    const json_t *found = json_object_get(document, "analysis");
    cr_assert(fabs(figure_of(found, "max_step") - 1.0 / 3) < 1e-4 && warns_of(found, "rounded to 0"));
    json_decref(document);
    scratch_write("waves.txt", "0.0000 0.1000\n0.0000 0.2000\n-4.0000 0.0000\n");
    evs_spectrum *waves = spectrum_named("waves.txt");
    cr_assert(step_on("heun", waves) == 0);
    evs_spectrum_free(waves);
}

/* The determinant of L - lambda, by elimination. */
static double complex galerkin_determinant(int degree, double phase, double complex lambda) {
    double complex l[10][10], product = 1;
    for (int m = 0; m <= degree; m++)
        for (int n = 0; n <= degree; n++)
            l[m][n] = (2 * m + 1) * ((m > n && (m + n) % 2 ? 1 : -1) + (m % 2 ? -1 : 1) * cexp(-I * phase)) -
                      (m == n ? lambda : 0);
    for (int k = 0; k <= degree; k++) {
        product *= l[k][k];
        for (int m = k + 1; m <= degree; m++)
            for (int n = degree; n >= k; n--)
                l[m][n] -= l[m][k] / l[k][k] * l[k][n];
    }
    return product;
}

Test(step_check, the_built_in_curves_are_eigenvalues_of_the_galerkin_matrix) {
    for (int degree = 0; degree <= 9; degree++) {
        evs_spectrum *s = spectrum_named((const char[]){'d', 'g', (char)('0' + degree), 0});
        for (int i = 1; i < 13; i++) {
            const double t = i / 13.0, phase = -M_PI * (degree + 1) * t;
            const double complex lambda = spectrum_curve_at(s, t);
            cr_assert(cabs(galerkin_determinant(degree, phase, lambda)) <
                          1e-5 * cabs(galerkin_determinant(degree, phase, lambda + 1e-3)),
                      "degree %d at %d", degree, i);
        }
        evs_spectrum_free(s);
    }
}

Test(step_check, a_stencil_has_its_radius_and_leapfrog_step) {
    const struct {
        const char *name;
        double radius, step;
    } cases[] = {{"central2", 1, 1},    {"pade4", sqrt(3), 1 / sqrt(3)},
                 {"staggered2", 2, 1},  {"staggered4", 7.0 / 3, 6.0 / 7},
                 {"central2-d2", 4, 1}, {"central4-d2", 16.0 / 3, sqrt(3) / 2},
                 {"upwind3", 1.5, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        json_t *found = analysis_of(scheme_named(cases[i].name));
        cr_expect(fabs(figure_of(found, "spectral_radius") - cases[i].radius) < 1e-9 &&
                      fabs(figure_of(found, "leapfrog_step") - cases[i].step) < 1e-9,
                  "%s", cases[i].name);
        json_decref(found);
    }
}

Test(step_check, the_plot_holds_the_spectrum_at_each_step) {
    json_decref(program_take_json(program_start("check rk4 ab3 --spectrum upwind3 --plot p.svg --json")));
    char *picture = scratch_read("p.svg");
    cr_assert(strstr(picture, "spectrum, h = 1.745") && strstr(picture, "spectrum, h = 0.3965"));
    free(picture);
}

Test(step_check, points_per_wavelength_are_a_band) {
    json_t *points =
        program_take_json(program_start("design fd --offsets -3:3 --points-per-wavelength 4 --json"));
    json_t *band =
        program_take_json(program_start("design fd --offsets -3:3 --band 1.5707963267948966 --json"));
    cr_assert(json_equal(json_object_get(points, "scheme"), json_object_get(band, "scheme")));
    json_decref(points);
    json_decref(band);
}

Test(step_check, what_has_no_step_is_refused) {
    const char *const cases[][2] = {{"check central4 --spectrum disk", "has no largest step"},
                                    {"check rk4 --spectrum dp5", "has no spectrum"},
                                    {"check rk4 --spectrum shapiro2", "only a first or a second derivative"},
                                    {"check rk4 --spectrum dg10", "dg0 to dg9"},
                                    {"design fd --offsets -3:3 --points-per-wavelength 1.5", "2 or more"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        program_run run = program_start("%s", cases[i][0]);
        program_expect(&run, 2, cases[i][1]);
        program_free(&run);
    }
}
