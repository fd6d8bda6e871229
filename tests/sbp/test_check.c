#include "base/bounds.h"
#include "support/checked.h"

#include <criterion/criterion.h>
#include <evoscheme/check.h>
#include <evoscheme/export.h>
#include <evoscheme/read.h>
#include <evoscheme/spectrum.h>
#include <math.h>
#include <string.h>

static const char *const names[] = {"sbp2", "sbp4", "sbp6", "sbp6-strand", "sbp8", NULL};

#define WEIGHTS "weights = [1/12 -2/3 0 2/3 -1/12]\n"
#define NORM "norm = [17/48 59/48 43/48 49/48]\n"
#define BOUNDARY(entry, mirror)                                                                              \
    "boundary = [-24/17 59/34 -4/17 -3/34; -1/2 0 1/2; 4/43 -59/86 0 " entry " -4/43; 3/98 0 " mirror        \
    " 0 32/49 -4/49]\n"

static void expect_sound(json_t *found, double order, const char *what) {
    cr_expect(figure_of(found, "order") == order && figure_of(found, "boundary_order") == order / 2 &&
                  figure_of(found, "summation_by_parts") == 1 && figure_of(found, "positive_norm") == 1 &&
                  !suspect_count(found),
              "%s", what);
    json_decref(found);
}

/* The errors are from Python's fractions, and the radii from NumPy. */
Test(sbp_check, published_operators_have_their_figures_however_they_are_rounded) {
    static const double figures[][3] = {{2, 0.353553, 0.999497},
                                        {4, 0.314407, 1.3714},
                                        {6, 0.886988, 1.80331},
                                        {6, 0.537171, 1.58482},
                                        {8, 14.0472, 124.068}};
    for (size_t i = 0; names[i]; i++) {
        json_t *found = analysis_of(scheme_named(names[i]));
        cr_expect(fabs(figure_of(found, "boundary_error") / figures[i][1] - 1) < 1e-5 &&
                      fabs(figure_of(found, "spectral_radius") / figures[i][2] - 1) < 1e-5 &&
                      figure_of(found, "identity_residual") == 0,
                  "%s", names[i]);
        expect_sound(found, figures[i][0], names[i]);
        for (size_t digits = 6; digits <= 16; digits += 5) {
            evs_scheme *op = scheme_named(names[i]);
            scheme_round(op, digits);
            expect_sound(analysis_of(op), figures[i][0], names[i]);
        }
    }
}

Test(sbp_check, a_planted_typo_comes_first) {
    const size_t first = planted_typos_found(names + 1, 120, 1);
    cr_assert(first >= 117, "%zu of 120", first);
}

Test(sbp_check, a_slip_in_q_is_named_as_a_pair) {
    json_t *found = analysis_of(scheme_parsed(WEIGHTS NORM BOUNDARY("95/86", "-95/98")));
    cr_assert(figure_of(found, "summation_by_parts") == 1 && figure_of(found, "boundary_order") == 0);
    cr_assert(suspect_count(found) == 2 && strcmp(suspect_word(found, 0, "entry"), "boundary[3,4]") == 0 &&
              strcmp(suspect_word(found, 1, "entry"), "boundary[4,3]") == 0);
    json_decref(found);
}

Test(sbp_check, an_illegible_entry_is_recovered) {
    json_t *found = analysis_of(scheme_parsed(WEIGHTS NORM BOUNDARY("?", "-59/98")));
    const json_t *recovered = json_array_get(json_object_get(found, "suspects"), 0);
    cr_assert(suspect_count(found) == 1 && fabs(figure_of(recovered, "suggested") - 59.0 / 86) < 1e-15);
    json_decref(found);
}

/* The first has one-sided rows of the right order, and the second all but a positive norm. */
Test(sbp_check, an_operator_without_an_energy_estimate_fails_its_expected_order) {
    static const char *const cases[][2] = {
        {"weights = [-1/2 0 1/2]\nnorm = [1/2]\nboundary = [-3/2 2 -1/2]", "does not sum by parts"},
        {"weights = [3/4 -2 0 2 -3/4]\nnorm = [-1/4 7/4]\nboundary = [2 -5 3; -5/7 0 8/7 -3/7]",
         "norm is not positive"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_scheme *op = scheme_parsed(cases[i][0]);
        evs_check_rules rules = EVS_CHECK_RULES_DEFAULTS;
        rules.expect_order = 2;
        evs_result *result = NULL;
        evs_error error;
        cr_assert(evs_check((const evs_scheme *[]){op}, 1, &rules, &result, &error) == EVS_GOAL_NOT_MET);
        cr_assert(strstr(error.message, cases[i][1]), "%s", error.message);
        evs_result_free(result);
        json_t *found = analysis_of(op);
        cr_assert(warns_of(found, cases[i][1]) && figure_of(found, "summation_by_parts") == (double)i);
        json_decref(found);
    }
}

static double step_of_rk4(evs_scheme *op) {
    evs_spectrum *spectrum = NULL;
    evs_scheme *rk4 = scheme_named("rk4");
    evs_result *result = NULL;
    cr_assert(evs_spectrum_of_scheme(op, &spectrum, NULL) == EVS_OK);
    evs_check_rules rules = EVS_CHECK_RULES_DEFAULTS;
    rules.spectrum = spectrum;
    cr_assert(evs_check((const evs_scheme *[]){rk4}, 1, &rules, &result, NULL) == EVS_OK);
    const double step = evs_result_number(result, "analysis.max_step");
    evs_result_free(result);
    evs_spectrum_free(spectrum);
    evs_scheme_free(rk4);
    evs_scheme_free(op);
    return step;
}

/* RK4 is stable up to sqrt(8) on the imaginary axis. The interior's curve limits the first two, and a pair of
 * the boundary's eigenvalues the last. */
Test(sbp_check, as_a_spectrum_it_has_the_curve_and_the_boundary) {
    static const struct {
        const char *name;
        double radius;
    } cases[] = {{"sbp2", 1}, {"sbp4", 1.372222}, {"sbp8", 124.068}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_scheme *rounded = scheme_named(cases[i].name);
        scheme_round(rounded, 6);
        const double step = step_of_rk4(scheme_named(cases[i].name));
        cr_expect(fabs(step * cases[i].radius / sqrt(8) - 1) < (i < 2 ? 1e-6 : 1e-4), "%g", step);
        cr_expect(fabs(step_of_rk4(rounded) / step - 1) < 1e-4, "%s", cases[i].name);
    }
    evs_scheme *mistyped = scheme_parsed(WEIGHTS NORM BOUNDARY("59/68", "-59/98"));
    evs_spectrum *spectrum = NULL;
    evs_error error;
    cr_assert(evs_spectrum_of_scheme(mistyped, &spectrum, &error) == EVS_BAD_INPUT);
    cr_assert(strstr(error.message, "does not sum by parts"));
    evs_scheme_free(mistyped);
}

Test(sbp_check, every_export_reads_back) {
    static const char *const formats[] = {"c", "fortran", "python", "latex", "csv"};
    for (size_t k = 0; k < 2 * COUNT_OF(formats); k++) {
        evs_scheme *op = scheme_named(k % 2 ? "sbp8" : "sbp2");
        evs_result *result = NULL;
        cr_assert(evs_export(op, formats[k / 2], NULL, &result, NULL) == EVS_OK);
        expect_sound(analysis_of(scheme_parsed(evs_result_text(result))), k % 2 ? 8 : 2, formats[k / 2]);
        evs_result_free(result);
        evs_scheme_free(op);
    }
}

Test(sbp_check, arrays_that_make_no_operator_are_refused) {
    static const char *const cases[][2] = {
        {WEIGHTS "norm = [17/48 59/48 43/48]\n" BOUNDARY("59/86", "-59/98"), "boundary has 4 rows"},
        {NORM BOUNDARY("59/86", "-59/98"), "interior stencil are missing"},
        {"offsets = [1 2]\nweights = [2/3 -1/12]\n" NORM BOUNDARY("59/86", "-59/98"), "no mirror image"},
        {"offsets = [-2 -1 0 1 2]\n" WEIGHTS NORM, "needs its boundary"},
        {WEIGHTS "norm = [1/2]\nboundary = [-1 1]", "reaches outside the grid"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_scheme *op = NULL;
        evs_error error;
        cr_assert(evs_scheme_parse(cases[i][0], strlen(cases[i][0]), NULL, &op, &error) == EVS_BAD_INPUT);
        cr_expect(strstr(error.message, cases[i][1]), "%s", error.message);
    }
}
