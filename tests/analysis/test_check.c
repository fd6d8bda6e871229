#include "engine/random.h"
#include "families/multistep/adams.h"
#include "families/runge_kutta/tableau.h"
#include "families/stencil/stencil.h"
#include "formats/catalogue.h"
#include "scheme/analysis.h"
#include "support/program.h"
#include "support/scratch.h"

#include <complex.h>
#include <criterion/criterion.h>
#include <evoscheme/check.h>
#include <evoscheme/read.h>
#include <math.h>
#include <string.h>

static evs_scheme *named(const char *name) {
    evs_scheme *scheme = NULL;
    cr_assert(catalogue_load(name, &scheme, NULL) == EVS_OK, "%s", name);
    return scheme;
}

static evs_scheme *parsed(const char *json) {
    evs_scheme *scheme = NULL;
    evs_error error;
    cr_assert(evs_scheme_parse(json, strlen(json), "test", &scheme, &error) == EVS_OK, "%s", error.message);
    return scheme;
}

static void retype(number *entry, const char *word) {
    cr_assert(number_parse(entry, word, strlen(word), NULL) == EVS_OK);
}

/* Frees the scheme. */
static evs_result *checked(evs_scheme *scheme) {
    evs_result *result = NULL;
    cr_assert(evs_check((const evs_scheme *[]){scheme}, 1, NULL, &result, NULL) == EVS_OK);
    evs_scheme_free(scheme);
    return result;
}

static double figure(evs_scheme *scheme, const char *path) {
    evs_result *result = checked(scheme);
    const double value = evs_result_number(result, path);
    evs_result_free(result);
    return value;
}

static void expect_suspect(evs_scheme *scheme, const char *entry, const char *suggested) {
    evs_result *result = checked(scheme);
    json_t *document = json_loads(evs_result_json(result), 0, NULL);
    const char *named_entry = "", *value = "";
    json_unpack(document, "{s{s[{ss ss}]}}", "analysis", "suspects", "entry", &named_entry, "suggested_exact",
                &value);
    cr_assert(strcmp(named_entry, entry) == 0 && strcmp(value, suggested) == 0, "wanted %s = %s in\n%s",
              entry, suggested, evs_result_text(result));
    json_decref(document);
    evs_result_free(result);
}

static void round_to(evs_scheme *scheme, size_t digits) {
    for (size_t i = 0; i < 4; i++)
        for (size_t k = 0; k < scheme->array[i].count; k++)
            number_as_decimal(&scheme->array[i].at[k], digits);
}

Test(analysis, typos_reported_against_public_solvers_are_named_and_mended) {
    evs_scheme *scheme = named("fehlberg45");
    retype(&scheme->array[RK_A].at[5 * 6 + 2], "-3554/2565");
    expect_suspect(scheme, "a[6,3]", "-3544/2565");
    scheme = named("cash-karp");
    retype(&scheme->array[RK_BHAT].at[2], "18574/48384");
    expect_suspect(scheme, "bhat[3]", "18575/48384");
    scheme = named("dp5");
    retype(&scheme->array[RK_C].at[1], "2");
    expect_suspect(scheme, "c[2]", "1/5");
    scheme = named("dp5");
    round_to(scheme, 8);
    retype(&scheme->array[RK_A].at[4 * 7 + 1], "-11.559793");
    expect_suspect(scheme, "a[5,2]", "-11.595793");
    expect_suspect(parsed("{\"kind\": \"ab\", \"weights\": [\"55/24\", \"-59/24\", \"73/24\", \"-3/8\"]}"),
                   "weights[3]", "37/24");
}

Test(analysis, any_one_wrong_entry_is_found_with_or_without_the_nodes) {
    static const char *const names[] = {"rk4", "fehlberg45", "dp5", "cash-karp", "butcher6", "fehlberg78"};
    random_stream stream = random_for_run(5, 0);
    for (size_t round = 0; round < 96; round++) {
        evs_scheme *scheme = named(names[round % COUNT_OF(names)]);
        const size_t s = tableau_stages(scheme), i = 1 + random_below(&stream, s),
                     j = random_below(&stream, i);
        number *entry = i < s ? &scheme->array[RK_A].at[i * s + j] : &scheme->array[RK_B].at[j];
        char name[48];
        snprintf(name, sizeof name, "b[%zu]", j + 1);
        if (i < s)
            snprintf(name, sizeof name, "a[%zu,%zu]", i + 1, j + 1);
        text right = {0};
        number_format(&right, entry);
        mpz_add_ui(mpq_numref(entry->value), mpq_numref(entry->value), 1 + random_below(&stream, 3));
        mpq_canonicalize(entry->value);
        if (round / COUNT_OF(names) % 2)
            tableau_fill_nodes(scheme);
        expect_suspect(scheme, name, right.data);
        text_free(&right);
    }
}

Test(analysis, a_correct_table_with_few_places_has_no_typo) {
    evs_scheme *scheme = named("pd8");
    for (size_t i = 0; i < 4; i++)
        for (size_t k = 0; k < scheme->array[i].count; k++) {
            char word[32];
            snprintf(word, sizeof word, "%.4f", number_to_double(&scheme->array[i].at[k]));
            retype(&scheme->array[i].at[k], word);
        }
    evs_result *result = checked(scheme);
    const char *report = evs_result_text(result);
    cr_assert(strstr(report, "more digits") && !strstr(report, "typo"), "%s", report);
    evs_result_free(result);
}

Test(analysis, differences_are_recognised) {
    evs_scheme *scheme = named("dp5");
    for (size_t i = 0; i < 7; i++)
        mpq_sub(scheme->array[RK_BHAT].at[i].value, scheme->array[RK_B].at[i].value,
                scheme->array[RK_BHAT].at[i].value);
    evs_result *result = checked(scheme);
    cr_assert(evs_result_number(result, "analysis.embedded_order") == 4 &&
              strstr(evs_result_text(result), "differences"));
    cr_assert(evs_result_number(result, "scheme.bhat.6") == 1.0 / 40);
    evs_result_free(result);
}

Test(analysis, rounded_tables_keep_their_order_and_gain_none) {
    static const struct {
        const char *name;
        double order;
    } cases[] = {{"rk38", 4}, {"tsit5", 5},    {"bs5", 5},        {"verner65", 6},
                 {"pd8", 8},  {"verner87", 8}, {"stepanov10", 10}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (size_t digits = 8; digits <= 20; digits += 6) {
            evs_scheme *scheme = named(cases[i].name);
            round_to(scheme, digits);
            cr_assert(figure(scheme, "analysis.order") == cases[i].order, "%s at %zu digits", cases[i].name,
                      digits);
        }
    /* The short entries are exact, or the tolerance would hide the typo in the ninth digit. */
    cr_assert(figure(parsed("{\"A\": [[], [0.5], [0, 0.5], [0, 0, 1]], \"b\": [0.16666666667, 0.33333333433, "
                            "0.33333333233, 0.16666666667]}"),
                     "analysis.order") == 2);
}

static evs_scheme *stencil_on(const char *list, size_t derivative) {
    numbers offsets = {0};
    cr_assert(offsets_parse(&offsets, list, "offsets", NULL) == EVS_OK);
    evs_scheme *stencil = classical_stencil(&offsets, NULL, derivative, NULL);
    numbers_free(&offsets);
    return stencil;
}

Test(analysis, stencils_have_their_textbook_orders_and_constants) {
    cr_assert(
        figure(parsed("{\"derivative\": 2, \"offsets\": [-1, 0, 2], \"weights\": [\"2/3\", -1, \"1/3\"]}"),
               "analysis.order") == 1);
    cr_assert(fabs(figure(stencil_on("-2:2", 1), "analysis.error_constant") + 1.0 / 30) < 1e-16);
    cr_assert(figure(stencil_on("-1:1", 2), "analysis.order") == 2);
    cr_assert(figure(stencil_on("0:60", 1), "analysis.order") == 60 &&
              figure(stencil_on("-64:64", 2), "analysis.order") == 128);
    cr_assert(fabs(figure(classical_adams_bashforth(4), "analysis.error_constant") - 251.0 / 720) < 1e-16);
    const double band = figure(stencil_on("-1:1", 1), "analysis.band");
    cr_assert(fabs(band - sin(band) - 1e-3) < 1e-12);
    cr_assert(figure(parsed("{\"derivative\": 1, \"offsets\": [-1, 1], \"weights\": [-0.75, 0.75], "
                            "\"lhs_offsets\": [-1, 0, 1], \"lhs_weights\": [0.25, 1, 0.25]}"),
                     "analysis.order") == 4);
}

Test(analysis, a_stencil_cut_too_short_to_tell_its_order_says_so) {
    for (long place = -4; place >= -8; place -= 4) {
        evs_scheme *stencil = named("bogey-bailly11");
        for (size_t j = 0; j < weights_of(stencil)->count; j++)
            number_round_to_place(&weights_of(stencil)->at[j], place);
        evs_result *result = checked(stencil);
        cr_assert(place == -4 ? strstr(evs_result_text(result), "loose") != NULL
                              : evs_result_number(result, "analysis.order") == 4);
        evs_result_free(result);
    }
}

Test(analysis, a_mistyped_tam_stencil_is_told_what_it_lost) {
    evs_result *result = checked(parsed(
        "{\"derivative\": 1, \"offsets\": [-3, -2, -1, 0, 1, 2, 3], \"weights\": [-0.02084314277031176, "
        "0.1667052380518, -0.77088238051822552, 0, 0.77088238051822552, -0.1667052380518, "
        "0.02084314277031176]}"));
    cr_assert(evs_result_number(result, "analysis.order") == 0 &&
              evs_result_number(result, "analysis.near_order") == 4);
    cr_assert(fabs(evs_result_number(result, "analysis.near_order_miss") -
                   4 * (0.166705904415 - 0.1667052380518)) < 1e-10);
    cr_assert(fabs(evs_result_number(result, "analysis.suspects.0.suggested") - 0.166705904415) < 1e-11);
    evs_result_free(result);
}

Test(analysis, stability_and_ssp_match_known_values) {
    static const struct {
        const char *name, *path;
        double value;
    } cases[] = {{"rk4", "analysis.real_stability", 2.785293563},
                 {"rk4", "analysis.imaginary_stability", 2.828427125},
                 {"heun2", "analysis.imaginary_stability", 0},
                 {"ssp33", "analysis.imaginary_stability", 1.732050808},
                 {"ssp33", "analysis.ssp", 1},
                 {"ssp104", "analysis.ssp", 6},
                 {"rk4", "analysis.ssp", 0},
                 {"dp5", "analysis.fsal", 1},
                 {"rk4", "analysis.fsal", 0},
                 {"ab1", "analysis.real_stability", 2},
                 {"ab2", "analysis.real_stability", 1},
                 {"ab3", "analysis.real_stability", 6.0 / 11},
                 {"ab4", "analysis.real_stability", 0.3},
                 {"ab2", "analysis.imaginary_stability", 0},
                 {"ab3", "analysis.imaginary_stability", 0.723627227},
                 {"ab4", "analysis.imaginary_stability", 0.429987080},
                 {"ab5", "analysis.imaginary_stability", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double value = figure(named(cases[i].name), cases[i].path);
        cr_assert(fabs(value - cases[i].value) < 2e-9, "%s %s: %.10f", cases[i].name, cases[i].path, value);
    }
    /* Chebyshev's 1 + z + z^2 / 8 touches -1 at z = -4, and goes on to 8. A little less curvature ends it
     * there. */
    cr_assert(fabs(figure(parsed("{\"A\": [[], [\"1/8\"]], \"b\": [0, 1]}"), "analysis.real_stability") - 8) <
              1e-12);
    cr_assert(figure(parsed("{\"A\": [[], [\"124999999/1000000000\"]], \"b\": [0, 1]}"),
                     "analysis.real_stability") < 4);
}

static double growth_of(const double *weights, size_t steps, double complex z) {
    double complex y[8] = {1};
    for (int n = 0; n < 20000 && cabs(y[0]) < 1e9; n++) {
        double complex next = y[0];
        for (size_t i = steps; i--;) {
            next += z * weights[i] * y[i];
            y[i] = i ? y[i - 1] : next;
        }
    }
    return cabs(y[0]);
}

Test(analysis, random_adams_weights_decay_inside_their_interval_and_grow_outside) {
    random_stream stream = random_for_run(6, 0);
    for (int round = 0; round < 30; round++) {
        double weights[4] = {1};
        for (size_t i = 1; i < 4; i++)
            weights[0] -= weights[i] = random_between(&stream, -0.6, 0.6);
        evs_scheme *method = scheme_new(&adams_family);
        numbers_from_doubles(&method->array[AB_WEIGHTS], weights, 4);
        const double interval = figure(method, "analysis.real_stability");
        cr_assert(growth_of(weights, 4, -0.98 * interval) < 1 && growth_of(weights, 4, -1.02 * interval) > 1,
                  "round %d", round);
    }
}

Test(analysis, the_command_compares_expects_and_takes_a_tolerance, .init = scratch_enter,
     .fini = scratch_leave) {
    json_t *documents = program_take_json(program_start("check rk4 ab3 --json"));
    cr_assert(json_array_size(documents) == 2);
    json_decref(documents);
    scratch_write("fit.json",
                  "{\"derivative\": 1, \"offsets\": [-1, 1], \"weights\": [-0.500013397, 0.500013397]}");
    program_run run = program_start("check fit.json --expect-order 2");
    program_expect(&run, 1, "fit.json has order 0, not the expected 2");
    cr_assert(strstr(run.out, "nearly order 2"));
    program_free(&run);
    run = program_start("check fit.json --expect-order 2 --tolerance 1e-4");
    program_expect(&run, 0, NULL);
    program_free(&run);
    run = program_start("check pd8 --expect-order 8 --tolerance 1e-25");
    program_expect(&run, 1, NULL);
    program_free(&run);
}
