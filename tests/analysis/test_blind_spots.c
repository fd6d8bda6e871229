#include "families/runge_kutta/blind_spots.h"
#include "families/runge_kutta/tableau.h"
#include "support/checked.h"
#include "support/program.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

/* Frees the scheme. `key` is NULL for none. */
static void expect_blind_spot(evs_scheme *scheme, const char *key, const char *words) {
    json_t *found = analysis_of(scheme);
    const json_t *spots = json_object_get(found, "blind_spots");
    cr_assert(json_is_array(spots) && json_array_size(spots) == (key != NULL), "%s: %s", words,
              json_dumps(found, 0));
    if (key)
        cr_assert(!strcmp(json_string_value(json_array_get(spots, 0)), key) && warns_of(found, words),
                  "%s: %s", words, json_dumps(json_object_get(found, "warnings"), 0));
    json_decref(found);
}

Test(analysis_blind_spots, differences_get_the_verdict_of_their_weights) {
    static const char *const names[] = {"cash-karp", "dp5", "fehlberg78", "feagin10"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        evs_scheme *pair = scheme_named(names[i]);
        numbers_subtract_from(&pair->array[RK_B], &pair->array[RK_BHAT]);
        json_t *found = analysis_of(pair), *wanted = analysis_of(scheme_named(names[i]));
        cr_expect(json_equal(json_object_get(found, "blind_spots"), json_object_get(wanted, "blind_spots")),
                  "%s", names[i]);
        json_decref(found);
        json_decref(wanted);
    }
}

Test(analysis_blind_spots, sound_published_pairs_have_none) {
    static const char *const names[] = {"heun2",    "bs3",   "fehlberg45", "cash-karp", "dp5",
                                        "tsit5",    "bs5",   "stepanov5",  "evo54",     "verner65",
                                        "verner76", "pd8",   "verner87",   "kcl4",      "evo65",
                                        "evo76",    "evo87", "evo54-work"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        expect_blind_spot(scheme_named(names[i]), NULL, names[i]);
        evs_scheme *rounded = scheme_named(names[i]);
        scheme_round(rounded, 10);
        expect_blind_spot(rounded, NULL, names[i]);
    }
}

/* On linear problems its estimate is an order higher than on others, and is just the error. */
Test(analysis_blind_spots, merson_has_none) {
    expect_blind_spot(scheme_parsed("0 |\n1/3 | 1/3\n1/3 | 1/6 1/6\n1/2 | 1/8 0 3/8\n1 | 1/2 0 -3/2 2\n---\n"
                                    "| 1/6 0 0 2/3 1/6\n| 1/10 0 3/10 2/5 1/5\n"),
                      NULL, "Merson");
}

Test(analysis_blind_spots, fehlberg_78_misses_quadratures_in_check_and_export) {
    expect_blind_spot(scheme_named("fehlberg78"), "quadrature", "y' = f(t): it is 0");
    program_run run = program_start("export fehlberg78 --to c");
    program_expect(&run, 0, "blind to quadrature");
    program_free(&run);
    run = program_start("export pd8 --to c");
    cr_assert(run.exit_code == 0 && !strstr(run.err, "estimate"));
    program_free(&run);
}

/* Kutta's method, with a row of order 1 that shares its last weight. */
Test(analysis_blind_spots, a_stage_that_only_b_uses_is_named) {
    expect_blind_spot(scheme_parsed("0 |\n1/2 | 1/2\n1 | -1 2\n---\n| 1/6 2/3 1/6\n| 5/6 0 1/6\n"), "stage",
                      "blind to stage 3");
}

/* Stages 2 and 3 are Euler steps, so that 1, 2 and 3 have a difference that is 0 for y' = lambda y. */
Test(analysis_blind_spots, linear_problems) {
    json_t *found = analysis_of(scheme_parsed("0 |\n1/2 | 1/2\n1 | 1 0\n---\n| 1/4 1/2 1/4\n| 1/2 0 1/2\n"));
    cr_assert(warns_of(found, "blind to linear problems") && !warns_of(found, "quadrature"));
    json_decref(found);
}

/* R = 1 + z + z^2 / 2 leaves the stability region at z = -2, where the estimate z^2 (2 + z) / 4 is 0. */
Test(analysis_blind_spots, a_zero_on_the_edge_of_the_stability_region) {
    expect_blind_spot(scheme_parsed("0 |\n1 | 1\n1 | 1/2 1/2\n---\n| 1/2 1/2 0\n| 0 1/2 1/2\n"), "boundary",
                      "edge of the stability region");
}

/* The same method, with the estimate z^2 (11 + 5 z) / 20. */
Test(analysis_blind_spots, a_change_of_sign_just_beyond_the_stable_interval) {
    expect_blind_spot(scheme_parsed("0 |\n1 | 1\n1 | 1/2 1/2\n---\n| 1/2 1/2 0\n| -1/20 11/20 1/2\n"),
                      "boundary", "h lambda = -2.2");
}

static evs_scheme *with_estimate_scaled(const char *name, unsigned long above, unsigned long below) {
    evs_scheme *pair = scheme_named(name);
    mpq_t factor;
    mpq_init(factor);
    mpq_set_ui(factor, above, below);
    for (size_t j = 0; j < tableau_stages(pair); j++) {
        mpq_ptr bhat = pair->array[RK_BHAT].at[j].value;
        mpq_sub(bhat, bhat, pair->array[RK_B].at[j].value);
        mpq_mul(bhat, bhat, factor);
        mpq_add(bhat, bhat, pair->array[RK_B].at[j].value);
    }
    mpq_clear(factor);
    return pair;
}

Test(analysis_blind_spots, bhat_too_close_to_b) {
    expect_blind_spot(with_estimate_scaled("dp5", 1, 100), "size", "too close to b");
    expect_blind_spot(with_estimate_scaled("dp5", 0, 1), "size", "it is 0");
    expect_blind_spot(with_estimate_scaled("dp5", 1, 5), NULL, "a fifth");
}

/* Heun's method with Euler's: the last stage has b = 1/2 and e = -1/2, and at z = -6 the error is
 * 13 - exp(-6) and the estimate 18. */
Test(analysis_blind_spots, shortfalls_are_errors_over_estimates) {
    evs_scheme *heun = scheme_named("heun2");
    const pair_sight sight = tableau_sight(heun, 2, 1);
    cr_assert(sight.stage == 1 && fabs(sight.shortfall[SIGHT_STAGE] - 1) < 1e-12);
    cr_assert(fabs(sight.shortfall[SIGHT_REAL_AXIS] / ((13 - exp(-6)) / 18) - 1) < 0.02);
    evs_scheme_free(heun);
}

Test(analysis_blind_spots, only_explicit_pairs_are_judged) {
    static const char *const names[] = {"rk4", "radau5"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        json_t *found = analysis_of(scheme_named(names[i]));
        cr_assert(json_is_null(json_object_get(found, "blind_spots")));
        json_decref(found);
    }
}
