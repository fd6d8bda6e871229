/* Interpolants as `check` reads and judges them. */
#include "families/runge_kutta/dense/interpolant.h"
#include "formats/catalogue.h"

#include <criterion/criterion.h>
#include <evoscheme/export.h>
#include <evoscheme/read.h>
#include <math.h>
#include <string.h>

static const char *const published[] = {"bs3-dense", "dp5-dense", "tsit5-dense", "oz3", "oz4", "oz5"};

#define RK4 "A = [0 0 0 0; 1/2 0 0 0; 0 1/2 0 0; 0 0 1 0]\nb = [1/6 1/3 1/3 1/6]\n"
#define RK4_HERMITE "1 -3/2 2/3; 0 1 -2/3; 0 1 -2/3; 0 1/2 -1/3; 0 -1 1"

static evs_scheme *load(const char *name_or_text) {
    evs_scheme *scheme = NULL;
    evs_error error;
    const evs_status status =
        strpbrk(name_or_text, "=,&")
            ? evs_scheme_parse(name_or_text, strlen(name_or_text), "test", &scheme, &error)
            : catalogue_load(name_or_text, &scheme, &error);
    cr_assert(status == EVS_OK, "%s", error.message);
    return scheme;
}

/* Frees the scheme. */
static void examine(evs_scheme *scheme, analysis *found) {
    cr_assert(analysis_run(found, scheme, &(analysis_rules){.find_suspects = true}, NULL) == EVS_OK);
    evs_scheme_free(scheme);
}

static void round_arrays(evs_scheme *scheme, size_t first, size_t end, size_t digits) {
    for (size_t i = first; digits && i < end; i++)
        for (size_t k = 0; k < scheme->array[i].count; k++)
            number_as_decimal(&scheme->array[i].at[k], digits);
}

/* The catalogue's figures were worked out elsewhere, in 60 digits. */
Test(analysis_dense, published_interpolants_get_their_figures) {
    static const char *const keys[] = {"dense_order", "dense_error_max", "dense_error_rms",
                                       "dense_error_max_at"};
    json_t *entries = catalogue_entries();
    size_t seen = 0;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        if (!json_object_get(entry, "dense_error_max"))
            continue;
        analysis found;
        examine(load(json_string_value(json_object_get(entry, "name"))), &found);
        for (size_t k = 0; k < COUNT_OF(keys); k++)
            cr_expect(
                fabs(analysis_number(&found, keys[k]) / json_number_value(json_object_get(entry, keys[k])) -
                     1) < (k == 3 ? 1e-5 : 1e-9),
                "entry %zu: %s", i, keys[k]);
        cr_expect(analysis_number(&found, "dense_c1") == 1 && !json_array_size(found.warnings));
        analysis_free(&found);
        seen++;
    }
    cr_assert(seen >= COUNT_OF(published));
    json_decref(entries);
}

Test(analysis_dense, rounding_either_part_keeps_the_verdicts) {
    static const size_t digits[] = {0, 8, 12, 16};
    for (size_t i = 0; i < COUNT_OF(published); i++) {
        analysis exact, found;
        examine(load(published[i]), &exact);
        for (size_t k = 1; k < COUNT_OF(digits) * COUNT_OF(digits); k++) {
            evs_scheme *scheme = load(published[i]);
            round_arrays(scheme, RK_A, RK_B_THETA, digits[k / COUNT_OF(digits)]);
            round_arrays(scheme, RK_B_THETA, RK_ARRAYS, digits[k % COUNT_OF(digits)]);
            examine(scheme, &found);
            cr_expect(found.main.order == exact.main.order && !found.suspect_count &&
                          analysis_number(&found, "dense_order") == analysis_number(&exact, "dense_order") &&
                          analysis_number(&found, "dense_c1") == 1 && !json_array_size(found.warnings),
                      "%s, case %zu", published[i], k);
            analysis_free(&found);
        }
        analysis_free(&exact);
    }
}

Test(analysis_dense, textbook_interpolants_get_their_order_and_continuity) {
    static const struct {
        const char *text;
        double order, continuous, c1;
    } cases[] = {
        {RK4 "b_theta = [1 -3/2 2/3; 0 1 -2/3; 0 1 -2/3; 0 -1/2 2/3]", 3, 1, 0},
        {RK4 "P = [" RK4_HERMITE "]", 3, 1, 1},
        {RK4 "b_theta = [" RK4_HERMITE "]\nA_dense = [1/6 1/3 1/3 1/6]", 3, 1, 1},
        {RK4 "b_theta = [" RK4_HERMITE "; 0 0 0]\nA_dense = [1 0 0 0 0]", 3, 1, 1},
        {RK4 "b_theta = [0 1/6; 0 1/3; 0 1/3; 0 1/6]", 1, 1, 0},
        {RK4 "b_theta = [1 -1; 0 1; 0 0; 0 0]", 2, 0, 0},
        {"form: 2N\nA = [0 -1]\nB = [1 1/2]\nb_theta = [1 -1/2; 0 1/2]", 2, 1, 0},
        /* The collocation polynomials of Radau IIA and Lobatto IIIA. */
        {"A = [5/12 -1/12; 3/4 1/4]\nb = [3/4 1/4]\nb_theta = [3/2 -3/4; -1/2 3/4]", 2, 1, 0},
        {"{\"A\": [[0, 0], [0.5, 0.5]], \"b\": [0.5, 0.5], \"b_theta\": [[1, -0.5], [0, 0.5]]}", 2, 1, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        analysis found;
        examine(load(cases[i].text), &found);
        cr_expect(analysis_number(&found, "dense_order") == cases[i].order && !found.suspect_count &&
                      analysis_number(&found, "dense_continuous") == cases[i].continuous &&
                      analysis_number(&found, "dense_c1") == cases[i].c1,
                  "case %zu", i);
        analysis_free(&found);
    }
}

Test(analysis_dense, an_order_called_p_is_no_interpolant) {
    static const char *const texts[] = {RK4 "p = 4\n", "A = [0]\nb = [1]\np = 1\n",
                                        "{\"A\": [[0, 0], [1, 0]], \"b\": [0.5, 0.5], \"p\": 2}",
                                        "A = [0 0; 1 0]\nb = [1/2 1/2]\np = [2 1]\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        evs_scheme *scheme = load(texts[i]);
        cr_expect(!tableau_has_interpolant(scheme), "case %zu", i);
        evs_scheme_free(scheme);
    }
}

Test(analysis_dense, bad_shapes_are_refused_by_cause) {
    static const char *const cases[][2] = {
        {RK4 "b_theta = [1 0 0 0; -3/2 1 1 -1/2; 2/3 -2/3 -2/3 2/3]", "transposed"},
        {RK4 "b_theta = [1 -1; 0 1; 0; 0 0]", "row 3 of b_theta has 1 entries"},
        {RK4 "b_theta = [-1 1; 1 0; 0 0; 0 0]", "highest power"},
        {RK4 "A_dense = [1 0 0 0]", "b_theta is missing"},
        {RK4 "b_theta = [" RK4_HERMITE "]\nA_dense = [1 0 0]", "should have from 4 to 5"},
        {RK4 "b_theta = [" RK4_HERMITE "]\nA_dense = [1 0 0 0 1]", "A_dense[1,5] is 1"},
        {RK4 "b_theta = [" RK4_HERMITE "]\nc_dense = [1]", "A_dense has 0 rows"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_scheme *scheme = NULL;
        evs_error error = {0};
        cr_expect(evs_scheme_parse(cases[i][0], strlen(cases[i][0]), "test", &scheme, &error) ==
                          EVS_BAD_INPUT &&
                      strstr(error.message, cases[i][1]),
                  "case %zu: %s", i, error.message);
    }
}

Test(analysis_dense, typos_and_illegible_entries_are_named_as_typed) {
    static const char *const cases[][3] = {
        {RK4 "P = [1 -3/2 2/3; 0 1 -2/3; 0 1 -2/3; 0 1/2 -1/3; 0 1 1]", "b_theta[5,2]", "-1"},
        {RK4 "P = [1 ? 2/3; 0 1 -2/3; 0 1 -2/3; 0 1/2 -1/3; 0 -1 1]", "b_theta[1,2]", "-3/2"},
        {RK4 "P = [" RK4_HERMITE "]\nA_dense = [1/6 1/2 1/3 1/6]", "A_dense[1,2]", "1/3"},
        {RK4 "P = [" RK4_HERMITE "]\nA_dense = [1/6 1/3 1/3 1/6]\nc_dense = [2]", "c_dense[1]", "1"},
        {"A = [0 0 0 0; 1/2 0 0 0; 0 1/2 0 0; 0 0 1 0]\nb = [1/6 1/3 1/4 1/6]\nP = [" RK4_HERMITE "]", "b[3]",
         "1/3"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        analysis found;
        examine(load(cases[i][0]), &found);
        text suggested = {0};
        number_format(&suggested, &found.suspects->suggested);
        cr_expect(found.suspect_count && !strcmp(found.suspects->entry, cases[i][1]) &&
                      !strcmp(suggested.data, cases[i][2]),
                  "case %zu: %s = %s", i, found.suspects->entry, suggested.data);
        text_free(&suggested);
        analysis_free(&found);
    }
}

static size_t draw(uint64_t *state, size_t count) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*state >> 33) % count;
}

/* A wrong sign, or a change in one of the first six digits. */
static void mistype(number *entry, uint64_t *state) {
    const long place = (long)draw(state, 7);
    mpq_t change;
    mpq_init(change);
    mpq_set_ui(change, 1 + draw(state, 8), 1);
    rational_shift_decimal(change, (long)floor(log10(fabs(number_to_double(entry)))) - place);
    if (place == 6)
        mpq_neg(entry->value, entry->value);
    else
        mpq_add(entry->value, entry->value, change);
    if (entry->form == NUMBER_DECIMAL)
        number_as_decimal(entry, 90);
    mpq_clear(change);
}

Test(analysis_dense, a_planted_typo_comes_first) {
    enum { TRIALS = 240 };
    static const size_t arrays[] = {RK_B_THETA, RK_B_THETA, RK_B_THETA, RK_A, RK_B}, digits[] = {0, 12, 16};
    uint64_t state = 1;
    size_t first = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        evs_scheme *scheme = load(published[trial % COUNT_OF(published)]);
        round_arrays(scheme, RK_A, RK_ARRAYS, digits[draw(&state, COUNT_OF(digits))]);
        const size_t array = arrays[draw(&state, COUNT_OF(arrays))];
        size_t index = 0;
        do
            index = draw(&state, scheme->array[array].count);
        while (number_is_zero(&scheme->array[array].at[index]));
        mistype(&scheme->array[array].at[index], &state);
        analysis found;
        examine(scheme, &found);
        const bool hit =
            found.suspect_count && found.suspects->array == array && found.suspects->index == index;
        if (!hit)
            cr_log_warn("trial %zu: array %zu, entry %zu, but '%s'", trial, array, index,
                        found.suspects->entry);
        first += hit;
        analysis_free(&found);
    }
    cr_assert(first >= TRIALS * 95 / 100, "%zu of %d", first, TRIALS);
}

Test(analysis_dense, tables_read_back_and_other_formats_warn) {
    evs_scheme *scheme = load(RK4 "P = [" RK4_HERMITE "]");
    static const char *const formats[] = {"csv", "latex", "nodepy"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        evs_result *result = NULL;
        cr_assert(evs_export(scheme, formats[i], "m", &result, NULL) == EVS_OK);
        cr_expect((strstr(evs_result_json(result), "cannot hold: b_theta") != NULL) == (i == 2));
        if (i < 2) {
            analysis found;
            examine(load(evs_result_text(result)), &found);
            cr_expect(analysis_number(&found, "dense_order") == 3 &&
                      analysis_number(&found, "dense_c1") == 1);
            analysis_free(&found);
        }
        evs_result_free(result);
    }
    evs_scheme_free(scheme);
}
