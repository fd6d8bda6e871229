/* Derived interpolants. */
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/dense/picard.h"
#include "formats/catalogue.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/design.h>

TestSuite(design_dense, .init = scratch_enter, .fini = scratch_leave);

/* `digits` is 0 for all. */
static evs_scheme *derived(const char *name, size_t digits, size_t order) {
    evs_scheme *plain = NULL, *dense = NULL;
    evs_error error;
    cr_assert(catalogue_load(name, &plain, NULL) == EVS_OK);
    for (size_t i = RK_A; digits && i <= RK_BHAT; i++)
        for (size_t k = 0; k < plain->array[i].count; k++)
            number_as_decimal(&plain->array[i].at[k], digits);
    cr_assert(evs_derive_interpolant(plain, order, &dense, &error) == EVS_OK, "%s: %s", name, error.message);
    evs_scheme_free(plain);
    return dense;
}

/* The counts are those of the published interpolants: by Shampine, Verner, and Owren and Zennaro, and of
 * Hairer's DOP853 for Prince and Dormand's order 7. They include the slope at the end of the step. */
Test(design_dense, no_more_stages_than_published_interpolants_take) {
    static const struct {
        const char *name;
        size_t digits, asked, order, stages;
    } cases[] = {{"euler", 0, 0, 1, 2},     {"bs3", 0, 0, 3, 4},       {"rk4", 0, 0, 3, 5},
                 {"oz4", 0, 0, 4, 6},       {"oz5", 0, 0, 5, 8},       {"dp5", 0, 0, 4, 7},
                 {"dp5", 0, 5, 5, 9},       {"verner65", 0, 0, 5, 10}, {"verner65", 0, 6, 6, 12},
                 {"verner76", 0, 0, 6, 13}, {"verner76", 0, 7, 7, 16}, {"verner87", 0, 0, 7, 17},
                 {"verner87", 0, 8, 8, 21}, {"pd8", 0, 0, 7, 17},      {"dp5", 6, 5, 5, 9},
                 {"tsit5", 8, 0, 4, 7},     {"verner76", 8, 0, 6, 13}, {"verner87", 12, 0, 7, 17},
                 {"verner65", 16, 0, 5, 10}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_scheme *scheme = derived(cases[i].name, cases[i].digits, cases[i].asked);
        analysis found;
        cr_assert(analysis_run(&found, scheme, &(analysis_rules){.find_suspects = true}, NULL) == EVS_OK);
        cr_expect(analysis_number(&found, "dense_order") == (double)cases[i].order &&
                      dense_stages(scheme) <= cases[i].stages && analysis_number(&found, "dense_c1") == 1 &&
                      !found.suspect_count,
                  "case %zu: order %g in %zu stages", i, analysis_number(&found, "dense_order"),
                  dense_stages(scheme));
        analysis_free(&found);
        evs_scheme_free(scheme);
    }
}

Test(design_dense, sweeps_are_added_only_where_needed_and_keep_the_order_and_the_joints) {
    static const struct {
        const char *name;
        size_t order, added;
    } cases[] = {{"dp5", 5, 0}, {"verner76", 7, 0}, {"cash-karp", 5, 4}, {"evo76", 7, 12}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_scheme *pair = derived(cases[i].name, 0, cases[i].order);
        const size_t before = dense_stages(pair);
        analysis plain, swept;
        cr_assert(analysis_run(&plain, pair, NULL, NULL) == EVS_OK &&
                  dense_sweep_as_needed(pair, cases[i].order) &&
                  analysis_run(&swept, pair, NULL, NULL) == EVS_OK);
        cr_expect(dense_stages(pair) == before + cases[i].added, "%s: %zu", cases[i].name,
                  dense_stages(pair));
        cr_expect(analysis_number(&swept, "dense_order") == (double)cases[i].order &&
                      analysis_number(&swept, "dense_c1") == 1 &&
                      analysis_number(&swept, "dense_continuous") == 1,
                  "%s", cases[i].name);
        cr_expect(analysis_number(&swept, "dense_error_max") <=
                  1.001 * analysis_number(&plain, "dense_error_max"));
        analysis_free(&plain);
        analysis_free(&swept);
        evs_scheme_free(pair);
    }
}

/* Frees the scheme. */
static double rms_error(evs_scheme *scheme) {
    analysis found;
    cr_assert(analysis_run(&found, scheme, NULL, NULL) == EVS_OK);
    const double error = analysis_number(&found, "dense_error_rms");
    analysis_free(&found);
    evs_scheme_free(scheme);
    return error;
}

Test(design_dense, no_published_interpolant_of_the_same_stages_has_less_error) {
    static const char *const names[] = {"bs3-dense", "dp5-dense", "tsit5-dense", "oz3", "oz4", "oz5"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        evs_scheme *published = NULL;
        cr_assert(catalogue_load(names[i], &published, NULL) == EVS_OK);
        cr_expect(rms_error(derived(names[i], 0, 0)) <= rms_error(published) * (1 + 1e-9), "%s", names[i]);
    }
}

Test(design_dense, a_design_certifies_its_interpolant_and_reads_back) {
    json_t *design = program_take_json(
        program_start("design rk --order 6 --dense --runs 16 --digits 60 --json --out m.json"));
    json_t *checked = program_take_json(program_start("check m.json --json"));
    const json_t *documents[] = {design, checked};
    for (size_t i = 0; i < COUNT_OF(documents); i++) {
        const json_t *found = json_object_get(documents[i], "analysis");
        cr_expect(json_number_value(json_object_get(found, "dense_order")) == 5 &&
                  json_is_true(json_object_get(found, "dense_c1")) &&
                  json_number_value(json_object_get(found, "dense_accuracy")) < 1e-54);
    }
    json_decref(design);
    json_decref(checked);
}

Test(design_dense, an_export_says_when_its_dense_output_is_two_orders_short) {
    static const struct {
        const char *arguments, *warning;
    } cases[] = {{"verner76 --to scipy", NULL},
                 {"tsit5 --to petsc", NULL},
                 {"verner76 --to diffrax --dense", NULL},
                 {"verner65 --to sundials", NULL},
                 {"verner76 --to diffrax", "Dense output has order 5, and the method order 7"},
                 {"verner65 --to petsc", "Dense output has order 4, and the method order 6"},
                 {"verner76 --to sundials", "Dense output has order 5"},
                 {"verner76 --to c --dense-order 5", "Dense output has order 5"},
                 {"verner76 --to scipy --dense-order 5", "another is derived"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        program_run run = program_start("export %s", cases[i].arguments);
        program_expect(&run, 0, cases[i].warning);
        cr_expect(cases[i].warning || !*run.err, "%s", run.err);
        program_free(&run);
    }
}

Test(design_dense, what_has_no_interpolant_is_refused) {
    scratch_write("implicit.txt", "A = [1]\nb = [1]\n");
    scratch_write("wrong.txt", "A = [0]\nb = [2]\n");
    static const char *const cases[][2] = {{"ab3 --dense", "only for an explicit Runge-Kutta"},
                                           {"implicit.txt --dense", "only for an explicit Runge-Kutta"},
                                           {"wrong.txt --dense", "has order 0"},
                                           {"rk4 --dense-order 5", "the method has order 4"},
                                           {"hairer10 --dense-order 10", "up to order 9"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        program_run run = program_start("check %s", cases[i][0]);
        program_expect(&run, 2, cases[i][1]);
        program_free(&run);
    }
}
