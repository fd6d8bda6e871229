#include "base/bounds.h"
#include "families/multistep/adams.h"
#include "scheme/scheme.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <stdlib.h>
#include <string.h>

TestSuite(export, .init = scratch_enter, .fini = scratch_leave);

static const char *const formats[] = {"c",        "fortran", "python", "latex",  "csv",
                                      "sundials", "petsc",   "scipy",  "nodepy", "diffrax"};

static evs_scheme *load(const char *name) {
    evs_scheme *scheme = NULL;
    evs_error error;
    cr_assert(evs_scheme_load(name, &scheme, &error) == EVS_OK, "%s", error.message);
    return scheme;
}

static evs_result *exported(const evs_scheme *scheme, const char *format) {
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_export(scheme, format, NULL, &result, &error) == EVS_OK, "%s", error.message);
    return result;
}

static void expect_text(const char *arguments, const char *wanted) {
    program_run run = program_start("export %s", arguments);
    program_expect(&run, 0, NULL);
    cr_expect(strstr(run.out, wanted), "%s lacks %s:\n%s", arguments, wanted, run.out);
    program_free(&run);
}

static void expect_message(const char *arguments, int exit_code, const char *message) {
    program_run run = program_start("export %s", arguments);
    program_expect(&run, exit_code, message);
    cr_expect((exit_code == 0) == (*run.out != '\0'), "%s", arguments);
    program_free(&run);
}

static void expect_reads_back(const evs_scheme *scheme, const char *format) {
    evs_result *result = exported(scheme, format);
    const char *table = evs_result_text(result);
    evs_scheme *back = NULL;
    evs_error error;
    cr_expect(evs_scheme_parse(table, strlen(table), format, &back, &error) == EVS_OK, "%s\n%s",
              error.message, table);
    bool same = back && back->family == scheme->family;
    for (size_t i = 0; same && i < scheme->family->array_count; i++) {
        same &= back->array[i].count == scheme->array[i].count;
        for (size_t k = 0; same && k < scheme->array[i].count; k++)
            same = mpq_equal(back->array[i].at[k].value, scheme->array[i].at[k].value);
    }
    cr_expect(same, "%s changed in %s", scheme->name, format);
    evs_scheme_free(back);
    evs_result_free(result);
}

Test(export, tables_read_back_exactly) {
    scratch_write("small.json", "{\"kind\": \"ab\", \"weights\": [\"1\", \"2.5e-9\", \"-2.5e-9\"]}");
    const char *const names[] = {"euler",    "heun2",    "rk4",        "dp5",       "tsit5",
                                 "pd8",      "central4", "staggered4", "tam-webb",  "lele6-d2",
                                 "kim-lee4", "ab1",      "ab4",        "small.json"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        evs_scheme *scheme = load(names[i]);
        expect_reads_back(scheme, "csv");
        expect_reads_back(scheme, "latex");
        evs_scheme_free(scheme);
    }
}

Test(export, literals_are_the_nearest_doubles) {
    evs_scheme *scheme = scheme_new(&adams_family);
    cr_assert(scheme && numbers_resize(&scheme->array[AB_WEIGHTS], 200));
    double wanted[200];
    unsigned short seed[3] = {1, 2, 3};
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        const long above = jrand48(seed);
        const unsigned long below = 1 + ((unsigned long)nrand48(seed) >> (i % 32));
        mpq_set_si(weights_of(scheme)->at[i].value, above, below);
        mpq_canonicalize(weights_of(scheme)->at[i].value);
        wanted[i] = (double)above / (double)below; /* IEEE division rounds correctly */
    }
    evs_result *result = exported(scheme, "c");
    char *at = strrchr(evs_result_text(result), '{');
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        cr_assert(strtod(at + 1, &at) == wanted[i], "entry %zu", i);
    evs_result_free(result);
    evs_scheme_free(scheme);
}

Test(export, each_target_gets_its_own_convention) {
    expect_text("rk4 --to fortran", "rk4_c(4) = [0.0_real64, 0.5_real64, 0.5_real64, 1.0_real64]");
    expect_text("central2 --to c", "int central2_offsets[");
    expect_text("rk4 --to sundials", "SUN_RCONST(0.166666666666666666666666666666666667)");
    expect_text("bs3 --to sundials", "Create(4, 3, 2, c, A, b, bhat)");
    expect_text("rk4 --to sundials", "Create(5, 4, 0, c, A, b, NULL)");
    expect_text("cash-karp --to petsc", "TSRKRegister(\"cash_karp\", 5, 7, A, b, c, bhat, 5, b_theta)");
    expect_text("bs3 --to scipy", "n_stages = 3");
    expect_text("cash-karp --to scipy", "n_stages = 6");
    expect_text("bs3 --to diffrax", "c=np.array([0.5, 0.75, 1.0])");
    expect_text("bs3 --to diffrax", "-0.125]),");
    expect_text("ab2 --to nodepy", "beta=np.array([Rational(\"-1/2\"), Rational(\"3/2\"), Rational(\"0\")])");
}

Test(export, any_name_becomes_an_identifier) {
    const char *const names[][2] = {
        {"a/b/cash-karp.v2.txt", "cash_karp_v2"},
        {"=1+1*/\"%s\nx", "s_x"},
        {"4th.csv", "scheme_4th"},
        {"lambda", "scheme_lambda"},
        {"\xc3\xa9", "scheme"},
        {"", "scheme"},
    };
    evs_scheme *scheme = load("rk4");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        snprintf(scheme->name, sizeof scheme->name, "%s", names[i][0]);
        evs_result *result = exported(scheme, "python");
        char line[64];
        snprintf(line, sizeof line, "\n%s = {", names[i][1]);
        cr_expect(strstr(evs_result_text(result), line), "%s", evs_result_text(result));
        evs_result_free(result);
    }
    snprintf(scheme->name, sizeof scheme->name, "=mine; \"@`");
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        evs_result *result = exported(scheme, formats[i]);
        cr_expect(!strstr(evs_result_text(result), "mine;") && !strpbrk(evs_result_text(result), "@`"));
        evs_result_free(result);
    }
    evs_scheme_free(scheme);
}

Test(export, refusals_name_the_cause) {
    expect_message("rk4", 2, "--to");
    expect_message("rk4 --to fortan", 2, "did you mean 'fortran'");
    expect_message("central4 --to scipy", 2,
                   "cannot hold a stencil; choose from c, fortran, python, latex, csv");
    expect_message("ab2 --to petsc", 2, "csv, nodepy");
    expect_message("rk4 --to c --name a;b", 2, "not an identifier");
    expect_message("rk4 --to c --name 4th", 2, "not an identifier");
    expect_message("rk4 --to c --name double", 2, "keyword");
    expect_message("rk4 --to scipy --name np", 2, "already means");
    expect_message("rk4 --to fortran --name REAL64", 2, "already means");
    expect_message("rk4 --to c --name a123456789a123456789a123456789a123456789a123456789", 2,
                   "the most is 48");
}

Test(export, doubts_are_told) {
    const char *const form = "{\"kind\": \"rk\", \"A\": [[0, 0], [1, 0]], %s}";
    const char *const cases[][3] = {
        {"\"b\": [0.5, 0.5], \"c\": [0, 2]", "warning: c[2]", "c[2] is not"},
        {"\"b\": [1, 1]", "has order 0", "b sums to 2"},
        {"\"b\": [0.5, 0.5], \"bhat\": [2, 0]", "bhat has order 0", "b - bhat sums to -1"},
    };
    char contents[128];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        snprintf(contents, sizeof contents, form, cases[i][0]);
        scratch_write("t.json", contents);
        expect_message("t.json --to c", 0, cases[i][1]);
        expect_message("t.json --to diffrax", 2, cases[i][2]);
    }
    snprintf(contents, sizeof contents, form, "\"b\": [0.5, 0.5], \"bhat\": [-0.5, 0.5]");
    scratch_write("t.json", contents);
    expect_message("t.json --to c", 0, "read as the differences b - bhat");
    expect_text("t.json --to c", "t_bhat[2] = {1.0, 0.0}");
}

Test(export, out_gets_the_text_and_spares_the_input) {
    json_t *document = program_take_json(program_start("export dp5 --to csv --out dp5.csv --json"));
    const char *table = json_string_value(json_object_get(json_object_get(document, "export"), "text"));
    cr_assert(table && strstr(table, "\nb,35/384,0,500/1113,"));
    cr_expect(scratch_holds("dp5.csv", table));
    expect_message("dp5.csv --to c --out ./dp5.csv", 2, "would overwrite");
    expect_message("rk4 --to c --name int --out dp5.csv", 2, "keyword");
    cr_expect(scratch_holds("dp5.csv", table));
    json_decref(document);
}
