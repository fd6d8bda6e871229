#include "families/runge_kutta/design/rival.h"
#include "formats/catalogue.h"

#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

TestSuite(catalogue, .init = scratch_enter, .fini = scratch_leave);

static const char *name_of(const json_t *entry) {
    return json_string_value(json_object_get(entry, "name"));
}

static void expect_name(evs_status status, evs_scheme *scheme, const char *name) {
    cr_assert(status == EVS_OK, "%s", name);
    cr_expect_str_eq(scheme ? scheme->name : "none", name);
    evs_scheme_free(scheme);
}

static void expect_loads(const char *given, const char *name) {
    evs_scheme *scheme;
    const evs_status status = catalogue_load(given, &scheme, &(evs_error){0});
    expect_name(status, scheme, name);
}

/* The claims were worked out elsewhere, in exact arithmetic, and are given to 13 digits. */
Test(catalogue, every_entry_is_what_it_claims) {
    static const char *const keys[] = {"order", "embedded_order", "error_norm", "embedded_error_norm"};
    json_t *entries = catalogue_entries();
    cr_assert(json_array_size(entries) >= 56);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        json_t *document = program_take_json(program_start("check %s --json", name_of(entry)));
        const json_t *analysis = json_object_get(document, "analysis");
        for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
            const json_t *claimed = json_object_get(entry, keys[k]);
            const json_t *found = json_object_get(analysis, keys[k]);
            cr_expect(json_is_number(found) == json_is_number(claimed) &&
                          fabs(json_number_value(found) - json_number_value(claimed)) <=
                              1e-9 * json_number_value(claimed),
                      "%s: %s is %.13g", name_of(entry), keys[k], json_number_value(found));
        }
        cr_expect(json_array_size(json_object_get(analysis, "suspects")) == 0, "%s", name_of(entry));
        json_decref(document);
    }
    json_decref(entries);
}

Test(catalogue, every_name_leads_to_its_own_entry) {
    json_t *list = program_take_json(program_start("list --json"));
    program_run table = program_start("list");
    char *manual = scratch_read(EVS_SOURCE_DIR "/docs/catalogue.md");
    const json_t *entries = json_object_get(list, "schemes");
    cr_assert(json_array_size(entries) >= 56);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        const json_t *aliases = json_object_get(entry, "aliases");
        const char *credit = json_string_value(json_object_get(entry, "credit"));
        expect_loads(name_of(entry), name_of(entry));
        for (size_t k = 0; k < json_array_size(aliases); k++)
            expect_loads(json_string_value(json_array_get(aliases, k)), name_of(entry));
        cr_expect(*credit && strstr(table.out, credit) && strstr(table.out, name_of(entry)));
        cr_expect(strstr(manual, name_of(entry)), "docs/catalogue.md lacks %s", name_of(entry));
    }
    expect_loads("DoPri5", "dp5");
    free(manual);
    program_free(&table);
    json_decref(list);
}

Test(catalogue, an_unknown_name_gets_a_hint) {
    static const char *const hints[][2] = {{"Tist5", "named 'Tist5'; did you mean 'tsit5'?"},
                                           {"mine.json", "named 'mine.json'; see 'evoscheme list'"},
                                           {"", "no file or catalogue scheme named ''"}};
    for (size_t i = 0; i < sizeof hints / sizeof *hints; i++) {
        evs_scheme *scheme;
        evs_error error;
        cr_assert(catalogue_load(hints[i][0], &scheme, &error) == EVS_BAD_INPUT && !scheme);
        cr_expect(strstr(error.message, hints[i][1]), "%s", error.message);
    }
}

Test(catalogue, the_best_tableau_fits_the_stages) {
    static const struct {
        size_t order, stages;
        bool embedded;
        const char *name;
    } cases[] = {{4, 4, false, "rk38"},      {4, 5, false, "ck4"},         {4, 4, true, "rk38"},
                 {5, 6, false, "cash-karp"}, {5, 7, true, "stepanov5"},    {5, 9, true, "bs5"},
                 {6, 7, false, "butcher6"},  {6, 7, true, "verner65"},     {8, 5, true, "verner87"},
                 {10, 17, false, "zhang10"}, {10, 3, false, "stepanov10"}, {9, 20, false, "none"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        evs_scheme *scheme;
        const evs_status status =
            rk_published_rival(cases[i].order, cases[i].stages, cases[i].embedded, &scheme, &(evs_error){0});
        expect_name(status, scheme, cases[i].name);
    }
}
