/* Verdicts on stencils, filters and Adams-Bashforth weights. */
#include "base/bounds.h"
#include "families/multistep/adams.h"
#include "support/checked.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

#define CASE(name) scheme_named(EVS_SOURCE_DIR "/tests/analysis/cases/" name ".txt")
#define FIVE_POINTS "derivative: 1\noffsets -2 -1 0 1 2\nweights "

/* `entry` is the first suspect, and `warning` part of a warning; either may be NULL for none. */
static void expect_verdict(evs_scheme *scheme, double order, const char *entry, const char *suggested,
                           const char *warning) {
    json_t *found = analysis_of(scheme);
    char *all = json_dumps(found, 0);
    cr_expect(figure_of(found, "order") == order, "not order %g: %s", order, all);
    cr_expect(entry ? strcmp(suspect_word(found, 0, "entry"), entry) == 0 &&
                          strcmp(suspect_word(found, 0, "suggested_exact"), suggested) == 0
                    : !suspect_count(found),
              "%s", all);
    cr_expect(!warning || warns_of(found, warning), "%s", all);
    free(all);
    json_decref(found);
}

Test(analysis_weights, the_small_cases_get_their_answers) {
    expect_verdict(CASE("filter"), 4, NULL, NULL, NULL);
    expect_verdict(CASE("interpolation"), 2, NULL, NULL, NULL);
    expect_verdict(CASE("adams-moulton-weights"), 1, NULL, NULL,
                   "Adams-Moulton weights, from that of f[n+1] back, they have order 4");
    expect_verdict(CASE("common-denominator"), 0, NULL, NULL, "Dividing the weights by 240 gives order 6");
    expect_verdict(CASE("rounded-zero"), 14, NULL, NULL, "more digits");
    json_t *found = analysis_of(CASE("constant-is-noise"));
    cr_expect(figure_of(found, "order") == 39 && json_is_null(json_object_get(found, "error_constant")));
    json_decref(found);
}

Test(analysis_weights, other_conventions_are_named) {
    expect_verdict(scheme_parsed("weights 3/2 -1/2"), 2, NULL, NULL, "taken for those of an Adams-Bashforth");
    expect_verdict(scheme_parsed("weights 5/12 -4/3 23/12"), 1, NULL, NULL,
                   "oldest first, they have order 3");
    expect_verdict(scheme_parsed("weights 23 -16 5"), 0, NULL, NULL, "by 12 gives order 3");
    expect_verdict(scheme_parsed("derivative: 0\noffsets -2 -1 0 1 2\nweights -1 4 10 4 -1"), 0, NULL, NULL,
                   "by 16 gives order 4");
    expect_verdict(scheme_parsed(FIVE_POINTS "-1/12 2/3 0 -2/3 1/12"), 0, NULL, NULL, "by -1 gives order 4");
    json_t *found = analysis_of(scheme_named("ab2"));
    cr_expect(!json_array_size(json_object_get(found, "warnings")));
    json_decref(found);
}

Test(analysis_weights, digits_that_are_not_right_keep_the_order) {
    static const char *const tables[] = {
        FIVE_POINTS "0.083333330000000 -0.666666670000000 0 0.666666670000000 -0.083333330000000",
        FIVE_POINTS "0.0833333358168602 -0.6666666865348816 0 0.6666666865348816 -0.0833333358168602",
        FIVE_POINTS "0.0833333591720384 -0.6666667429173356 0 0.6666667429173356 -0.0833333591720384",
        FIVE_POINTS "833333/9999997 -6666667/10000002 0 6666667/10000002 -833333/9999997",
        "derivative: 1\noffsets -3/2 -1/2 1/2 3/2\nweights 0.041666670000 -1.125000000000 1.125000000000 "
        "-0.041666670000"};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        expect_verdict(scheme_parsed(tables[i]), 4, NULL, NULL, "right to fewer digits");
    json_t *exact = analysis_of(scheme_named("central8")), *near = analysis_of(scheme_parsed(tables[3]));
    cr_expect(figure_of(exact, "exact_order") == 1 && figure_of(exact, "accuracy") == 0);
    cr_expect(figure_of(near, "exact_order") == 0 && figure_of(near, "accuracy") > 1e-8);
    json_decref(exact);
    json_decref(near);
}

Test(analysis_weights, published_weights_keep_their_order_when_rounded) {
    static const struct {
        const char *name;
        double order;
    } published[] = {{"central8", 8}, {"tam-webb", 4},      {"bogey-bailly13", 4},  {"zhang-yao9", 0},
                     {"lele10", 10},  {"lele-spectral", 4}, {"liu-staggered8", 2},  {"kim-lee4", 4},
                     {"shapiro8", 8}, {"ab5", 5},           {"compact-filter6", 6}, {"bdf6", 6},
                     {"am5", 6}};
    for (size_t i = 0; i < COUNT_OF(published); i++)
        for (size_t digits = 8; digits <= 16; digits += 4) {
            evs_scheme *scheme = scheme_named(published[i].name);
            scheme_round(scheme, digits);
            expect_verdict(scheme, published[i].order, NULL, NULL, NULL);
        }
}

Test(analysis_weights, a_typo_in_a_late_digit_is_found) {
    /* 1.1962890625 and 0.0095703125 are exact, and must not loosen the others. */
    expect_verdict(
        scheme_parsed("derivative: 1\noffsets -7/2 -5/2 -3/2 -1/2 1/2 3/2 5/2 7/2\n"
                      "weights 0.000697544642857143 -0.0095703125 0.0797526041696667 -1.1962890625 "
                      "1.1962890625 -0.0797526041696667 0.0095703125 -0.000697544642857143"),
        0, "weights[3]", "0.0797526041666667", NULL);
    /* In a table that is right to eight digits only. */
    expect_verdict(scheme_parsed("weights 2.291666670000 -2.458383330000 1.541666670000 -0.375000000000"), 0,
                   "weights[2]", "-2.458333330000", NULL);
    /* Beyond a double, the order stands. */
    evs_scheme *wide = classical_adams_bashforth(20);
    text right = {0};
    mpq_ptr last = wide->array[AB_WEIGHTS].at[19].value;
    number_format(&right, &wide->array[AB_WEIGHTS].at[19]);
    mpz_add_ui(mpq_numref(last), mpq_numref(last), 1);
    mpq_canonicalize(last);
    expect_verdict(wide, 20, "weights[20]", right.data, NULL);
    text_free(&right);
}

Test(analysis_weights, two_wrong_weights_are_named_together) {
    json_t *found = analysis_of(scheme_parsed("weights 1901/720 -1387/360 190/30 -637/360 215/720"));
    cr_expect(suspect_count(found) == 2);
    cr_expect_str_eq(suspect_word(found, 0, "suggested_exact"), "109/30");
    cr_expect_str_eq(suspect_word(found, 1, "suggested_exact"), "251/720");
    json_decref(found);
    /* Two changes would also turn this filter into the identity. */
    expect_verdict(scheme_parsed("derivative: 0\noffsets -3 -2 -1 0 1 2 3\nweights 0 0 1/4 1/2 1/4 0 0"), 2,
                   NULL, NULL, NULL);
}

Test(analysis_weights, illegible_weights_are_recovered) {
    expect_verdict(scheme_parsed("weights 55/24 ? 37/24 ?"), 4, "weights[2]", "-59/24", NULL);
    expect_verdict(scheme_parsed(FIVE_POINTS "1/12 -2/3 ? 2/3 -1/12"), 4, "weights[3]", "0", NULL);
    expect_verdict(scheme_parsed("alpha 1 -4 ?\nbeta 0 0 2"), 2, "alpha[3]", "3", NULL);
    evs_scheme *tam = scheme_named("tam-webb");
    entry_retype(&tam->array[2].at[1], "0");
    tam->array[2].at[1].illegible = true;
    expect_verdict(tam, 4, "weights[2]", "0.18941314", NULL);
}

Test(analysis_weights, a_low_order_by_design_has_no_typo_unless_more_is_expected, .init = scratch_enter,
     .fini = scratch_leave) {
    expect_verdict(scheme_parsed("weights 3/4 1/4"), 1, NULL, NULL, NULL);
    expect_verdict(scheme_parsed("derivative: 1\noffsets -1 0 1\nweights 0 -1 1"), 1, NULL, NULL, NULL);
    expect_verdict(scheme_parsed("derivative: 1\noffsets -1 1\nweights -0.513 0.513"), 0, NULL, NULL, NULL);
    scratch_write("fit.txt", "derivative: 1\noffsets -1 1\nweights -0.513 0.513");
    program_run run = program_start("check fit.txt --expect-order 2");
    program_expect(&run, 1, NULL);
    cr_expect(strstr(run.out, "-0.500, with its mirror image, gives order 2"), "%s", run.out);
    program_free(&run);
}

Test(analysis_weights, a_planted_typo_comes_first_in_every_family) {
    enum { TRIALS = 200, MOST_NAMES = 10 };
    static const char *const samples[][MOST_NAMES] = {
        {"central4", "central8", "staggered4", "upwind3", "central4-d2", "tam-webb", "bogey-bailly11",
         "liu-staggered8"},
        {"pade4", "lele6", "lele10", "lele6-d2", "lele-spectral", "kim-lee4"},
        {"interpolate4", "interpolate6", "lele6-midpoint", "shapiro2", "shapiro8", "savitzky-golay7",
         "compact-filter6"},
        {"ab2", "ab3", "ab4", "ab5"},
        {"am1", "am2", "am5", "bdf2", "bdf4", "bdf6", "leapfrog", "milne-simpson"}};
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        const size_t first = planted_typos_found(samples[i], TRIALS, i + 1);
        cr_expect(100 * first >= (size_t)95 * TRIALS, "%zu of %d beside %s", first, TRIALS, samples[i][0]);
    }
}

/* The response of 1/4, 1/2, 1/4 is cos^2(kh / 2), and Savitzky and Golay's is -13/35 at pi. */
Test(analysis_weights, filters_have_their_response) {
    json_t *found = analysis_of(scheme_named("shapiro2"));
    cr_expect(fabs(figure_of(found, "cutoff") - M_PI / 2) < 1e-14 &&
              figure_of(found, "nyquist_response") == 0 && figure_of(found, "max_response") == 1 &&
              figure_of(found, "error_constant") == 0.25);
    json_decref(found);
    found = analysis_of(CASE("filter"));
    cr_expect(fabs(figure_of(found, "nyquist_response") - 13.0 / 35) < 1e-15);
    json_decref(found);
    found = analysis_of(scheme_parsed("derivative: 0\noffsets 1 2\nweights 2 -1"));
    cr_expect(json_is_null(json_object_get(found, "cutoff")) &&
              fabs(figure_of(found, "max_response") - 3) < 1e-14);
    json_decref(found);
}

Test(analysis_weights, interpolation_is_designed_and_drawn, .init = scratch_enter, .fini = scratch_leave) {
    json_t *lele = program_take_json(
        program_start("design fd --derivative 0 --offsets -3/2:3/2 --lhs-offsets -1:1 --json"));
    double side = 0, outer = 0;
    json_unpack(lele, "{s{s[F] s[F]}}", "scheme", "lhs_weights", &side, "weights", &outer);
    cr_expect(side == 0.3 && outer == 0.05);
    json_decref(lele);
    json_t *wide = program_take_json(
        program_start("design fd --derivative 0 --offsets -7/2:7/2 --max-error 1e-3 --json"));
    const json_t *found = json_object_get(wide, "analysis");
    cr_expect(figure_of(found, "order") == 2 &&
              figure_of(found, "band") > 1.4 * figure_of(found, "taylor_band"));
    json_decref(wide);
    program_run run = program_start("design fd --derivative 0 --offsets -2:2");
    program_expect(&run, 2, "must leave out 0");
    program_free(&run);
    scratch_write("copy.txt", "derivative: 0\noffsets -1 0 1\nweights 0 1 0");
    run = program_start("check copy.txt");
    program_expect(&run, 2, "leaves every function as it is");
    program_free(&run);
    run = program_start("check shapiro4 central4 bdf3 --plot all.svg");
    program_expect(&run, 0, NULL);
    program_free(&run);
    char *picture = scratch_read("all.svg");
    cr_expect(strstr(picture, "Error of the response") && strstr(picture, "Modified wavenumber"));
    free(picture);
}
