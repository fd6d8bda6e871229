#include "base/bounds.h"
#include "engine/random.h"
#include "families/multistep/lmm.h"
#include "support/checked.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

/* Null stands for an unbounded figure. */
static bool is_near(const json_t *found, const char *key, double value, double tolerance) {
    return isinf(value) ? json_is_null(json_object_get(found, key))
                        : fabs(figure_of(found, key) - value) <= tolerance;
}

/* Hairer, Norsett and Wanner, Solving ODEs I, III.2, and II, V.1 and V.2. */
Test(analysis_multistep, published_figures_hold_exactly_and_rounded) {
    static const struct {
        const char *name;
        double constant, real, angle;
        bool l_stable;
    } published[] = {{"am1", -1.0 / 12, INFINITY, 90, false},    {"am2", -1.0 / 24, 6, 0, false},
                     {"am3", -19.0 / 720, 3, 0, false},          {"am4", -3.0 / 160, 90.0 / 49, 0, false},
                     {"bdf1", -1.0 / 2, INFINITY, 90, true},     {"bdf2", -1.0 / 3, INFINITY, 90, true},
                     {"bdf3", -1.0 / 4, INFINITY, 86.03, false}, {"bdf4", -1.0 / 5, INFINITY, 73.35, false},
                     {"bdf5", -1.0 / 6, INFINITY, 51.84, false}, {"bdf6", -1.0 / 7, INFINITY, 17.84, false},
                     {"leapfrog", 1.0 / 6, 0, 0, false},         {"milne-simpson", -1.0 / 180, 0, 0, false}};
    for (size_t i = 0; i < COUNT_OF(published); i++)
        for (size_t digits = 0; digits <= 16; digits += 8) {
            evs_scheme *method = scheme_named(published[i].name);
            if (digits)
                scheme_round(method, digits);
            json_t *found = analysis_of(method);
            cr_expect(is_near(found, "error_constant", published[i].constant, 1e-6) &&
                          is_near(found, "real_stability", published[i].real, 1e-6) &&
                          is_near(found, "stability_angle", published[i].angle, 0.005) &&
                          figure_of(found, "zero_stable") == 1 &&
                          figure_of(found, "a_stable") == (published[i].angle == 90) &&
                          figure_of(found, "l_stable") == published[i].l_stable,
                      "%s at %zu digits", published[i].name, digits);
            json_decref(found);
        }
}

static void expect_figure(const char *typed, const char *key, double value) {
    json_t *found = analysis_of(scheme_parsed(typed));
    cr_expect(is_near(found, key, value, 1e-7), "%s: %s is %g", typed, key, figure_of(found, key));
    json_decref(found);
}

Test(analysis_multistep, the_root_condition_is_exact_or_within_the_digits) {
    static const struct {
        const char *typed;
        bool holds;
    } cases[] = {
        {"alpha -5 4 1\nbeta 2 4 0", false},               /* a root at -5 */
        {"alpha -1 -1 1 1\nbeta 0 2 2 0", false},          /* a double one at -1 */
        {"alpha -1 1 -2 2 -1 1\nbeta 0 0 0 0 0 4", false}, /* and at i */
        {"alpha -1 0 0 0 1\nbeta 0 8/3 -4/3 8/3 0", true},
        {"alpha -1/4 5/4 -2 1\nbeta 0 0 0 1/4", true}, /* a double one inside */
        {"alpha -100000000000000000001 1 100000000000000000000\nbeta 0 200000000000000000001 0", false},
        {"alpha -99999999999999999999 -1 100000000000000000000\nbeta 0 199999999999999999999 0", true},
        {"alpha -0.33333334 0 0.33333333\nbeta 0 0.66666667 0", true},
        {"alpha -0.33333433 0.00000100 0.33333333\nbeta 0 0.66666767 0", false},
        {"alpha -0.33333333 -0.33333334 0.33333333 0.33333334\nbeta 0 0.66666667 0.66666667 0", false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_figure(cases[i].typed, "zero_stable", cases[i].holds);
}

Test(analysis_multistep, marginal_methods_are_told_apart) {
    expect_figure("alpha -1 0 1\nbeta 0 2 0", "imaginary_stability", 1);
    expect_figure("alpha -1 0 1\nbeta 0.33333333 1.3333333 0.33333333", "imaginary_stability", sqrt(3));
    expect_figure("alpha -1 0 1\nbeta 1 0 1", "a_stable", 1);
    /* The trapezoidal rule, with a root at -1 on both sides. */
    expect_figure("alpha -1 0 1\nbeta 1/2 1 1/2", "a_stable", 1);
    /* The theta method is A-stable from 1/2 on, and has the real interval 2 / (1 - 2 theta) below that. */
    expect_figure("alpha -1 1\nbeta 499/1000 501/1000", "a_stable", 1);
    expect_figure("alpha -1 1\nbeta 501/1000 499/1000", "real_stability", 1000);
    expect_figure("alpha -1 1\nbeta 5000000000001/10000000000000 "
                  "4999999999999/10000000000000",
                  "a_stable", 0);
    expect_figure("alpha -1 1\nbeta 1/4 3/4", "r_infinity", 1.0 / 3);
}

static double growth_of(const double *alpha, const double *beta, double complex z) {
    enum { STEPS = 3, TURNS = 40000 };
    double complex y[STEPS] = {0.3, -0.7, 1};
    for (int n = 0; n < TURNS && cabs(y[2]) < 1e9 && cabs(y[2]) + cabs(y[1]) > 1e-30; n++) {
        double complex sum = 0;
        for (size_t j = 0; j < STEPS; j++) {
            sum += (z * beta[j] - alpha[j]) * y[j];
            y[j] = j + 1 < STEPS ? y[j + 1] : sum / (alpha[STEPS] - z * beta[STEPS]);
        }
    }
    return cabs(y[2]);
}

static bool grows_on_ray(const double *alpha, const double *beta, double degrees) {
    for (int k = -40; k <= 60; k++)
        if (growth_of(alpha, beta, -pow(1.1, k) * cexp(degrees * M_PI / 180 * (double complex)I)) > 1e3)
            return true;
    return false;
}

/* Methods with the roots 1, p and q, against the recurrence itself. */
Test(analysis_multistep, random_methods_decay_inside_their_region_and_grow_outside) {
    random_stream stream = random_for_run(7, 0);
    size_t bounded = 0, sectors = 0;
    for (int round = 0; round < 60; round++) {
        const double p = random_between(&stream, -0.8, 0.8), q = random_between(&stream, -0.8, 0.8);
        const double alpha[] = {-p * q, p * q + p + q, -1 - p - q, 1}, sum = (1 - p) * (1 - q);
        double beta[] = {0, 0, 0, sum};
        for (size_t j = 0; j < 3; j++)
            beta[3] -= beta[j] = sum * random_between(&stream, -0.3, 0.45);
        evs_scheme *method = scheme_new(&lmm_family);
        cr_assert(numbers_from_doubles(&method->array[LMM_ALPHA], alpha, 4) &&
                  numbers_from_doubles(&method->array[LMM_BETA], beta, 4));
        json_t *found = analysis_of(method);
        const double real = figure_of(found, "real_stability"), angle = figure_of(found, "stability_angle");
        if (isfinite(real)) {
            bounded++;
            cr_expect(growth_of(alpha, beta, -0.95 * real) < 1 && growth_of(alpha, beta, -1.05 * real) > 1e3,
                      "round %d", round);
        } else {
            sectors += angle < 88;
            cr_expect(!grows_on_ray(alpha, beta, fmax(angle - 1, 0)) &&
                          (angle >= 88 || grows_on_ray(alpha, beta, angle + 2)),
                      "round %d", round);
        }
        json_decref(found);
    }
    cr_expect(bounded >= 5 && sectors >= 5, "%zu bounded, %zu sectors", bounded, sectors);
}

Test(analysis_multistep, files_are_read_in_either_direction, .init = scratch_enter, .fini = scratch_leave) {
    json_t *found = analysis_of(scheme_named(EVS_SOURCE_DIR "/tests/analysis/cases/alpha-beta-adams.txt"));
    cr_expect(figure_of(found, "order") == 2 && figure_of(found, "real_stability") == 1);
    json_decref(found);
    found = analysis_of(scheme_named(EVS_SOURCE_DIR "/tests/analysis/cases/alpha-beta-bdf2.txt"));
    cr_expect(figure_of(found, "order") == 2 && figure_of(found, "a_stable") == 1 &&
              !warns_of(found, "newest"));
    json_decref(found);
    found = analysis_of(scheme_parsed("alpha 1 -1 0\nbeta 5/12 8/12 -1/21"));
    cr_expect(warns_of(found, "newest") && strcmp(suspect_word(found, 0, "entry"), "beta[3]") == 0);
    json_decref(found);
    found = analysis_of(scheme_parsed("alpha 1 -2 1\nbeta 0 1 0"));
    cr_expect(warns_of(found, "y'' = f") && !suspect_count(found));
    json_decref(found);
    scratch_write("newest.txt", "alpha 3 -4 1\nbeta 2 0 0");
    program_run run = program_start("export newest.txt --to csv");
    program_expect(&run, 0, "taken in reverse");
    cr_expect_str_eq(run.out, "kind,lmm\nalpha,1,-4,3\nbeta,0,0,2\n");
    program_free(&run);
}

Test(analysis_multistep, faults_are_refused_by_name, .init = scratch_enter, .fini = scratch_leave) {
    static const char *const cases[][2] = {
        {"alpha 0 -1 1\nbeta -1/2 3/2", "alpha has 3 entries, but beta has 2"},
        {"alpha 3/4 0 1/4\nbeta 3/2 0 0", "solved for the new value"},
        {"alpha 11/27 0 0 16/27\nbeta 4/9 0 0 16/9", "solved for the new value"},
        {"alpha 4/3 -1/3\nbeta 2/3 0 0", "solved for the new value"},
        {"a = [0 -1 1]\nb = [-1/12 8/12 5/12]", "label the rows alpha and beta"},
        {"alpha -1 1 0\nbeta 0 1 0", "alpha ends with 0"},
        {"alpha -1 1\nbeta 0 0", "beta is all zero"},
        {"{\"kind\": \"lmm\", \"alpha\": [-1, 1]}", "beta is missing"},
        {"{\"kind\": \"lmm\", \"alpha\": [1], \"beta\": [1]}", "from 2 to 33"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scratch_write("bad.txt", cases[i][0]);
        program_run run = program_start("check bad.txt");
        program_expect(&run, 2, cases[i][1]);
        program_free(&run);
    }
    program_run run = program_start("export bdf2 --to sundials");
    program_expect(&run, 2, "sundials cannot hold a linear multistep method");
    program_free(&run);
}
