/* Additive pairs: their verdicts, their labels and their exports. */
#include "families/runge_kutta/imex/imex.h"
#include "support/checked.h"

#include <criterion/criterion.h>
#include <evoscheme/export.h>
#include <evoscheme/read.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const published[] = {"ars222", "ars443", "ssp2-332", "ssp3-433", "ark324",
                                        "ark436", "ark437", "ark548",   "ark548b",  NULL};

/* Heun's method beside the trapezoidal rule. */
#define HEUN "[[0, 0], [1, 0]]"
#define TRAPEZOID "[[0, 0], [0.5, 0.5]]"

static void expect_near(const json_t *found, const char *key, double wanted) {
    cr_expect(fabs(figure_of(found, key) - wanted) <= 1e-5 * wanted, "%s is %g", key, figure_of(found, key));
}

/* The figures were computed apart from this program, in 60 digits. */
Test(imex, the_pair_and_each_half_have_their_figures) {
    json_t *found = analysis_of(scheme_named("ark436"));
    expect_near(found, "next_error_norm", 8.35580796e-2);
    expect_near(found, "ratio_b", 5.83107);
    expect_near(found, "ratio_c", 1.88259);
    expect_near(found, "ratio_e", 4.21002);
    expect_near(json_object_get(found, "explicit"), "error_norm", 4.469832591e-3);
    expect_near(json_object_get(found, "explicit"), "real_stability", 4.2344984);
    expect_near(json_object_get(found, "implicit"), "error_norm", 3.401450253e-3);
    cr_expect(figure_of(json_object_get(found, "implicit"), "l_stable") == 1);
    json_decref(found);
}

Test(imex, a_rounded_pair_keeps_its_orders_and_has_no_suspect) {
    for (const char *const *name = published; *name; name++) {
        json_t *exact = analysis_of(scheme_named(*name));
        for (size_t digits = 8; digits <= 16; digits += 4) {
            evs_scheme *pair = scheme_named(*name);
            scheme_round(pair, digits);
            json_t *found = analysis_of(pair);
            cr_expect(json_equal(json_object_get(found, "order"), json_object_get(exact, "order")) &&
                          json_equal(json_object_get(found, "embedded_order"),
                                     json_object_get(exact, "embedded_order")) &&
                          !suspect_count(found),
                      "%s in %zu digits", *name, digits);
            json_decref(found);
        }
        json_decref(exact);
    }
}

Test(imex, a_planted_typo_comes_first) {
    enum { TRIALS = 135 };
    const size_t first = planted_typos_found(published, TRIALS, 1);
    cr_assert(100 * first >= 95 * (size_t)TRIALS, "%zu of %d", first, TRIALS);
}

/* A tableau of the catalogue in place of a pair's explicit half. */
static evs_scheme *mismatched(const char *explicit_name, const char *pair_name) {
    evs_scheme *tableau = scheme_named(explicit_name), *pair = scheme_named(pair_name);
    for (size_t part = RK_A; part <= RK_C; part++)
        cr_assert(numbers_copy(&pair->array[imex_index(IMEX_EXPLICIT, part)], &tableau->array[part]));
    for (imex_group half = 0; half < IMEX_HALVES; half++)
        numbers_free(&pair->array[imex_index(half, RK_BHAT)]);
    evs_scheme_free(tableau);
    return pair;
}

Test(imex, sound_halves_that_do_not_couple_have_no_typo) {
    static const char *const cases[][2] = {{"rk4", "ark324"},     {"rk38", "ssp3-433"},
                                           {"ssp33", "ssp2-332"}, {"kutta3", "ars222"},
                                           {"ssp54", "ars443"},   {"cash-karp", "ark436"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        json_t *found = analysis_of(mismatched(cases[k][0], cases[k][1]));
        cr_expect(figure_of(found, "order") == 1 && !suspect_count(found) &&
                      warns_of(found, "together only 1"),
                  "%s with %s", cases[k][0], cases[k][1]);
        json_decref(found);
    }
}

Test(imex, every_style_of_labels_gives_the_same_pair) {
    static const char *const styles[] = {
        "Ae 0\n1\nAi 0\n1/2 1/2\nb 1/2 1/2\nc 0 1",
        "Explicit\n0 |\n1 | 1\n--+---\n| 1/2 1/2\n\nImplicit\n0 | 0 0\n1 | 1/2 1/2\n--+---\n| 1/2 1/2",
        "# implicit part:\nA = [0 0; 1/2 1/2]\nb = [1/2 1/2]\n# explicit part:\na[2,1] = 1\nb[1] = 1/2\nb[2] "
        "= 1/2",
        "# explicit\nAe 0\n1\n# implicit\nAi 0\n1/2 1/2\nb 1/2 1/2",
        "AI\n0 0\n1/2 1/2\nbI 1/2 1/2\nAE\n0 0\n1 0\nbE 1/2 1/2",
        "A 0 0\n1/2 1/2\nb 1/2 1/2\nAhat 0 0\n1 0\nbhat 1/2 1/2",
        "Atilde 0 0\n1 0\nwtilde 1/2 1/2\nA 0 0\n1/2 1/2\nw 1/2 1/2",
        "{\"At\": " TRAPEZOID ", \"A\": " HEUN ", \"b\": [0.5, 0.5]}",
        "{\"A_exp\": " HEUN ", \"A_imp\": " TRAPEZOID ", \"b_exp\": [0.5, 0.5], \"b_imp\": [0.5, 0.5]}",
        "{\"explicit\": {\"A\": " HEUN "}, \"implicit\": {\"A\": " TRAPEZOID "}, \"b\": [0.5, 0.5]}"};
    for (size_t k = 0; k < COUNT_OF(styles); k++) {
        evs_scheme *pair = scheme_parsed(styles[k]);
        double a[4] = {0}, b[2] = {0};
        cr_assert(evs_scheme_values(pair, "implicit.A", a, 4) == 4 && a[3] == 0.5, "%s", styles[k]);
        cr_assert(evs_scheme_values(pair, "explicit.b", b, 2) == 2 && b[1] == 0.5, "%s", styles[k]);
        json_t *found = analysis_of(pair);
        cr_expect(figure_of(found, "order") == 2 && json_is_null(json_object_get(found, "embedded_order")),
                  "%s", styles[k]);
        json_decref(found);
    }
}

Test(imex, an_implicit_half_without_its_first_stage_is_padded) {
    json_t *found = analysis_of(scheme_parsed("Ahat 0 0\n1/2 0\nbhat 0 1\nA 1/2\nb 1"));
    cr_expect(figure_of(found, "order") == 2 && warns_of(found, "one stage fewer"));
    json_decref(found);
}

Test(imex, a_typo_under_a_heading_keeps_its_line) {
    json_t *found =
        analysis_of(scheme_parsed("Explicit\nA 0 0\n1 0\nb 1/2 1/2\nImplicit\nA 0 0\n1/2 1/2\nb 1/2 1/3"));
    cr_expect_str_eq(suspect_word(found, 0, "entry"), "implicit.b[2]");
    cr_expect(figure_of(json_array_get(json_object_get(found, "suspects"), 0), "line") == 8);
    json_decref(found);
}

Test(imex, remarks_are_not_headings) {
    evs_scheme *tableau =
        scheme_parsed("# Explicit trapezoidal rule\nA 0 0\n1 0\nb 1/2 1/2\n# implicit ones differ");
    cr_expect(tableau->family == &tableau_family);
    evs_scheme_free(tableau);
}

#define SSP332(b, c) "Ae 0\n1/2\n1/2 1/2\nAi 1/4\n0 1/4\n1/3 1/3 1/3\nb " b "\n" c

Test(imex, a_shared_row_has_one_suspect) {
    static const char *const cases[][3] = {{SSP332("1/3 1/8 1/3", ""), "b[2]", "1/3"},
                                           {SSP332("1/3 ? 1/3", ""), "b[2]", "1/3"},
                                           {"Ae 0\n1\nAi 0\n1/2 1/2\nb 1/2 1/2\nc 0 7", "c[2]", "1"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        json_t *found = analysis_of(scheme_parsed(cases[k][0]));
        cr_expect(suspect_count(found) == 1, "%s", cases[k][0]);
        cr_expect_str_eq(suspect_word(found, 0, "entry"), cases[k][1]);
        cr_expect_str_eq(suspect_word(found, 0, "suggested_exact"), cases[k][2]);
        json_decref(found);
    }
}

Test(imex, what_is_no_pair_is_refused_with_the_cause) {
    static const char *const cases[][2] = {
        {"Ai 0 0\n1 0\nAe 0 0\n1/2 1/2\nb 1/2 1/2", "are the halves swapped?"},
        {"Ae 0 0\n1 0\nAi 0 0\n1/2 1/2\nbe 1/2 1/2", "the weights of Ai are missing"},
        {"Ae 0\nbe 1\nAi 0 0\n1/2 1/2\nbi 1/2 1/2", "has 1 stages, but the implicit half has 2"},
        {"Ae 0 0\n1 0\nbe 1/2 1/2\nAi 0 0\n1/2 1/2\nbi 0 0 0 1", "(in the half with Ai)"},
        {"Ae 0\nbe 1\nAi 1\nbi 1\nb 1/2 1/2", "b belongs to neither half"},
        {"Ae 0\nbe 1", "needs two matrices"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        evs_scheme *pair = NULL;
        evs_error error = {0};
        cr_expect(evs_scheme_parse(cases[k][0], strlen(cases[k][0]), "x", &pair, &error) == EVS_BAD_INPUT &&
                      strstr(error.message, cases[k][1]),
                  "%s: %s", cases[k][0], error.message);
    }
}

Test(imex, tables_read_back) {
    static const char *const formats[] = {"csv", "latex"};
    for (const char *const *name = published; *name; name++)
        for (size_t k = 0; k < COUNT_OF(formats); k++) {
            evs_scheme *pair = scheme_named(*name);
            evs_result *result = NULL;
            cr_assert(evs_export(pair, formats[k], NULL, &result, NULL) == EVS_OK);
            evs_scheme *back = scheme_parsed(evs_result_text(result));
            cr_assert(back->family == &imex_family && !back->passed_over.length, "%s", *name);
            for (size_t i = 0; i < IMEX_ARRAYS; i++) {
                cr_assert(back->array[i].count == pair->array[i].count);
                for (size_t n = 0; n < pair->array[i].count; n++)
                    cr_assert(mpq_equal(back->array[i].at[n].value, pair->array[i].at[n].value), "%s", *name);
            }
            evs_result_free(result);
            evs_scheme_free(back);
            evs_scheme_free(pair);
        }
}

Test(imex, a_solver_refuses_what_it_cannot_run) {
    static const char full[] = "Ae 0 0\n1 0\nAi 1/2 -1/2\n1/2 1/2\nb 1/2 1/2";
    static const char radau[] = "{\"A\": [[\"5/12\", \"-1/12\"], [0.75, 0.25]], \"b\": [0.75, 0.25]}";
    static const char *const cases[][3] = {
        {full, "sundials", "sundials cannot hold a fully implicit"},
        {full, "nodepy", "nodepy cannot hold an IMEX pair"},
        {radau, "petsc", "petsc cannot hold a fully implicit"},
        {radau, "diffrax", "a[1,2] is not 0"},
        {"Ae 0 0\n1 0\nAi 0 0\n1 0\nb 1/2 1/2", "sundials", "both are explicit"},
        {"Ae 0 0\n1 0\nAi 1 0\n0 0\nb 1/2 1/2", "petsc", "only the first stage"},
        {SSP332("1/3 1/3 1/3", "c 0 1/2 1"), "diffrax", "c[1] is not its row's sum"}};
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        evs_scheme *scheme = scheme_parsed(cases[k][0]);
        evs_result *result = NULL;
        evs_error error = {0};
        cr_expect(evs_export(scheme, cases[k][1], NULL, &result, &error) == EVS_BAD_INPUT &&
                      strstr(error.message, cases[k][2]),
                  "%s: %s", cases[k][2], error.message);
        evs_scheme_free(scheme);
    }
}

static bool is_jointly_stable(evs_scheme *pair, double complex z) {
    portrait picture = {0};
    cr_assert(imex_portray(pair, &picture));
    const bool stable = picture.is_stable(picture.state, z);
    free(picture.state);
    evs_scheme_free(pair);
    return stable;
}

/* For the two Euler methods R = (1 + z) / (1 - w). With a second explicit stage after the solve it is
 * 1 + (z + w) (1 + z) / (1 - w), which tends to -z, although the explicit half alone is stable at -1/2
 * + 1.1i. */
Test(imex, the_joint_region_holds_for_every_stiffness) {
    static const char corrected[] = "Ae 0 0\n1 0\nAi 0 0\n0 1\nb 0 1";
    cr_expect(is_jointly_stable(scheme_named("ars111"), -1 + 0.99 * I));
    cr_expect(!is_jointly_stable(scheme_named("ars111"), -1 + 1.01 * I));
    /* The same R from a full matrix, whose two stages are equal. */
    cr_expect(is_jointly_stable(scheme_parsed("Ae 0 0\n0 0\nAi 1/4 3/4\n1/2 1/2\nb 1/2 1/2"), -1 + 0.99 * I));
    cr_expect(is_jointly_stable(scheme_parsed(corrected), -0.5 + 0.8 * I));
    cr_expect(!is_jointly_stable(scheme_parsed(corrected), -0.5 + 1.1 * I));
}

static void expect_mended(const char *name, size_t array, size_t index, const char *typed,
                          const char *entry) {
    evs_scheme *pair = scheme_named(name);
    number *mistyped = &pair->array[array].at[index];
    const double right = number_to_double(mistyped);
    entry_retype(mistyped, typed);
    const imex_group half = array < IMEX_PARTS ? IMEX_EXPLICIT : IMEX_IMPLICIT;
    evs_scheme *tableau = imex_half(pair, half);
    tableau_fill_nodes(tableau); /* as if none had been typed */
    cr_assert(numbers_copy(&pair->array[imex_index(half, RK_C)], &tableau->array[RK_C]));
    evs_scheme_free(tableau);
    json_t *found = analysis_of(pair);
    cr_expect_str_eq(suspect_word(found, 0, "entry"), entry);
    cr_expect(fabs(figure_of(json_array_get(json_object_get(found, "suspects"), 0), "suggested") - right) <
                  1e-14,
              "%s", name);
    json_decref(found);
}

Test(imex, a_typo_that_few_conditions_show_is_found) {
    const size_t explicit_a = imex_index(IMEX_EXPLICIT, RK_A), implicit_a = imex_index(IMEX_IMPLICIT, RK_A);
    expect_mended("ars222", explicit_a, 7, "1.07106781186547524400844362104849039285", "explicit.A[3,2]");
    expect_mended("ssp2-332", implicit_a, 8, "-1/3", "implicit.A[3,3]");
    expect_mended("ark436", explicit_a, 12, "0.221779", "explicit.A[3,1]");
}
