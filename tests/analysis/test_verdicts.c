/* What `check` says of tableaux as people really print them. */
#include "families/runge_kutta/tableau.h"
#include "support/checked.h"

#include <criterion/criterion.h>
#include <evoscheme/check.h>
#include <math.h>
#include <string.h>

#define CASE(name) scheme_named(EVS_SOURCE_DIR "/tests/analysis/cases/" name ".txt")

static void expect_suspect(const json_t *found, size_t rank, const char *entry, const char *suggested) {
    cr_assert_str_eq(suspect_word(found, rank, "entry"), entry);
    cr_assert_str_eq(suspect_word(found, rank, "suggested_exact"), suggested);
}

static void expect_sound(evs_scheme *scheme, double order, double least_accuracy, double most_accuracy) {
    json_t *found = analysis_of(scheme);
    const double accuracy = figure_of(found, "accuracy");
    cr_assert(figure_of(found, "order") == order && suspect_count(found) == 0, "%s", json_dumps(found, 0));
    cr_assert(accuracy >= least_accuracy && accuracy <= most_accuracy, "%g", accuracy);
    json_decref(found);
}

Test(analysis_verdicts, a_table_with_more_digits_than_are_right_has_its_plain_order) {
    expect_sound(CASE("derived-from-seven-digits"), 4, 1e-7, 1e-6);
    expect_sound(CASE("more-digits-than-are-right"), 3, 1e-10, 1e-9);
    expect_sound(CASE("padded-decimals"), 3, 1e-9, 1e-7);
    expect_sound(CASE("first-order-by-design"), 1, 0, 0);
}

Test(analysis_verdicts, a_table_held_in_single_precision_has_its_order) {
    static const char *const names[] = {"rk38", "ralston4", "ssp54", "cash-karp", "dp5", "tsit5", "butcher6"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        json_t *exact = analysis_of(scheme_named(names[i]));
        evs_scheme *scheme = scheme_named(names[i]);
        for (size_t array = RK_A; array <= RK_BHAT; array++)
            for (number *n = scheme->array[array].at;
                 n < scheme->array[array].at + scheme->array[array].count; n++)
                number_set_double(n, (float)number_to_double(n));
        scheme_round(scheme, 17);
        expect_sound(scheme, figure_of(exact, "order"), 0, 1e-6);
        json_decref(exact);
    }
}

Test(analysis_verdicts, fractions_are_told_to_be_exact_or_not) {
    json_t *exact = analysis_of(scheme_named("dp5")), *approximate = analysis_of(scheme_named("pd8"));
    cr_assert(figure_of(exact, "exact_order") == 1 && figure_of(exact, "accuracy") == 0);
    cr_assert(figure_of(approximate, "exact_order") == 0 && figure_of(approximate, "order") == 8);
    cr_assert(suspect_count(approximate) == 0);
    json_decref(exact);
    json_decref(approximate);
}

Test(analysis_verdicts, differences_are_spoken_of_as_typed) {
    json_t *found = analysis_of(CASE("wrong-error-weight"));
    expect_suspect(found, 0, "bhat[5]", "-17253/339200");
    json_decref(found);
    found = analysis_of(CASE("wrong-sign-in-differences"));
    cr_assert_str_eq(suspect_word(found, 0, "entry"), "bhat[7]");
    cr_assert(fabs(strtod(suspect_word(found, 0, "suggested_exact"), NULL) + 1.0 / 66) < 1e-14);
    json_decref(found);
    found = analysis_of(CASE("differences-sum-to-one"));
    cr_assert(figure_of(found, "embedded_order") == 1 && warns_of(found, "usually holds the differences"));
    json_decref(found);
}

Test(analysis_verdicts, an_illegible_entry_and_two_wrong_ones_are_recovered) {
    json_t *found = analysis_of(CASE("illegible-entry"));
    expect_suspect(found, 0, "a[5,3]", "64448/6561");
    cr_assert(figure_of(found, "order") == 5);
    json_decref(found);
    found = analysis_of(CASE("two-wrong-entries"));
    cr_assert(suspect_count(found) == 2);
    expect_suspect(found, 0, "a[5,3]", "64448/6561");
    expect_suspect(found, 1, "a[6,2]", "-355/33");
    json_decref(found);
}

Test(analysis_verdicts, a_missing_denominator_is_noticed) {
    json_t *found = analysis_of(scheme_parsed("A = [0 0 0 0; 1/2 0 0 0; 0 1/2 0 0; 0 0 1 0]\nb = [1 2 2 1]"));
    cr_assert(warns_of(found, "dividing b by 6 gives order 4") && suspect_count(found) == 0);
    json_decref(found);
}

Test(analysis_verdicts, a_typo_in_a_late_digit_is_found) {
    evs_scheme *scheme = scheme_named("dp5");
    scheme_round(scheme, 30);
    entry_retype(tableau_entry(scheme, 4, 0), "2.95259868922420362750971041762");
    json_t *found = analysis_of(scheme);
    cr_assert_str_eq(suspect_word(found, 0, "entry"), "a[5,1]");
    /* 19372/6561, as far as the rounding of the other entries fixes it. */
    cr_assert(strstr(suspect_word(found, 0, "suggested_exact"), "2.952598689224203627495808565"));
    json_decref(found);
}

static void expect_mended(const char *name, size_t digits, size_t array, size_t index, const char *typed,
                          const char *entry) {
    evs_scheme *scheme = scheme_named(name);
    if (digits)
        scheme_round(scheme, digits);
    entry_retype(&scheme->array[array].at[index], typed);
    json_t *found = analysis_of(scheme);
    cr_assert_str_eq(suspect_word(found, 0, "entry"), entry, "%s: %s", name, json_dumps(found, 0));
    json_decref(found);
}

Test(analysis_verdicts, a_typo_is_not_taken_for_noise_or_for_another_convention) {
    /* As large as the true errors of the next order. */
    expect_mended("cash-karp", 0, RK_BHAT, 2, "18575/48324", "bhat[3]");
    /* The row then sums to 0.02, as differences nearly would. */
    expect_mended("tsit5", 16, RK_BHAT, 2, "-0.4877705284247616", "bhat[3]");
    /* The last digit of a short exact decimal. */
    expect_mended("cash-karp", 16, RK_A, 5 * 6 + 1, "0.341796871", "a[6,2]");
    expect_mended("fehlberg78", 8, RK_A, 9 * 13 + 3, "0.21226296", "a[10,4]");
}

Test(analysis_verdicts, an_expected_order_lets_one_condition_name_a_suspect) {
    evs_scheme *scheme = CASE("first-order-by-design");
    evs_check_rules rules = EVS_CHECK_RULES_DEFAULTS;
    rules.expect_order = 2;
    evs_result *result = NULL;
    cr_assert(evs_check((const evs_scheme *[]){scheme}, 1, &rules, &result, NULL) == EVS_GOAL_NOT_MET);
    cr_assert(strstr(evs_result_text(result), "a[2,1] is 1/4; 1 gives order 2"), "%s",
              evs_result_text(result));
    evs_result_free(result);
    evs_scheme_free(scheme);
}

Test(analysis_verdicts, a_planted_typo_comes_first) {
    static const char *const names[] = {"kutta3",     "bs3",       "rk4", "rk38",  "ralston4", "ssp54",
                                        "fehlberg45", "cash-karp", "dp5", "tsit5", "bs5",      "butcher6",
                                        "verner65",   "verner76",  "pd8", NULL};
    const size_t first = planted_typos_found(names, 150, 1);
    cr_assert(first >= 143, "%zu of 150", first);
}

/* The pair of Bogacki and Shampine. Its ratios were worked out separately, in fractions. */
Test(analysis_verdicts, a_longer_row_of_embedded_weights_adds_the_closing_stage) {
    json_t *found = analysis_of(CASE("bhat-one-longer"));
    cr_assert(figure_of(found, "order") == 3 && figure_of(found, "embedded_order") == 2);
    cr_assert(figure_of(found, "fsal") == 1 && warns_of(found, "row 4 of A is b"));
    cr_assert(fabs(figure_of(found, "ratio_b") - 1.349) < 1e-3 &&
              fabs(figure_of(found, "ratio_c") - 1.377) < 1e-3);
    cr_assert(fabs(figure_of(found, "ratio_e") - 1.419) < 1e-3);
    json_decref(found);
}

Test(analysis_verdicts, a_second_estimator_has_its_own_order_and_typos) {
#define KUTTA "A = [0 0 0; 1/2 0 0; -1 2 0]\nb = [1/6 2/3 1/6]\n"
    json_t *found = analysis_of(scheme_parsed(KUTTA "bhat = [0 1 0]\nbhat2 = [-5/6 2/3 1/6]"));
    cr_assert(figure_of(found, "embedded_order") == 2 && figure_of(found, "embedded_order2") == 1);
    cr_assert(warns_of(found, "b - bhat2") && suspect_count(found) == 0);
    json_decref(found);
    found = analysis_of(scheme_parsed(KUTTA "bhat = [1 0 0]\nbhat2 = [1/4 1/2 1/5]"));
    cr_assert(figure_of(found, "embedded_order2") == 0);
    expect_suspect(found, 0, "bhat2[3]", "1/4");
    json_decref(found);
}

Test(analysis_verdicts, a_pair_goes_before_one_entry_that_mends_less) {
    /* With 0 for a[2,1] it has order 4. */
    json_t *found =
        analysis_of(scheme_parsed("A\n1/2\n1/8 1/8\n0 0 1/2\n0 -3/16 3/8 9/16\n1/7 4/7 6/7 -12/7 8/7\n"
                                  "b 7/90 0 16/45 2/15 16/45 7/90"));
    expect_suspect(found, 0, "a[3,1]", "3/16");
    expect_suspect(found, 1, "a[3,2]", "1/16");
    json_decref(found);
}

Test(analysis_verdicts, conditions_that_hold_exactly_leave_no_doubt_of_short_decimals) {
    evs_scheme *dp5 = scheme_named("dp5");
    entry_retype(tableau_entry(dp5, 2, 0), "0.075");
    entry_retype(tableau_entry(dp5, 2, 1), "0.225");
    json_t *found = analysis_of(dp5);
    cr_expect(figure_of(found, "order") == 5 && figure_of(found, "accuracy") == 0);
    cr_expect(!warns_of(found, "only within a tolerance"));
    json_decref(found);
}
