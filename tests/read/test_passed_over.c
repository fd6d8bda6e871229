/* Every number in a file is used, or its line or key is named, or the file is refused. */
#include "invariants.h"

#include "base/bounds.h"
#include "base/file.h"
#include "formats/catalogue.h"
#include "scheme/family.h"
#include "support/program.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/check.h>
#include <evoscheme/export.h>
#include <stdlib.h>

#define FORMS EVS_SOURCE_DIR "/tests/read/forms/"
#define HEUN "A = [0 0; 1 0]\nb = [1/2 1/2]\n"
#define HEUN_KEYS "\"A\": [[1]], \"b\": [0.5, 0.5]"

/* NULL if the text is refused. */
static evs_scheme *attempt(const char *given, evs_error *error) {
    evs_scheme *scheme = NULL;
    const evs_status status = evs_scheme_parse(given, strlen(given), "in", &scheme, error);
    cr_assert(status == EVS_OK || is_named_refusal(status, error), "%s", given);
    return scheme;
}

/* The warning must hold `named`, or be absent if that is empty. */
static void expect_read(const char *given, const char *like, const char *named) {
    evs_error error = {""};
    evs_scheme *wanted = attempt(like, &error);
    evs_scheme *found = attempt(given, &error);
    cr_assert(wanted && found, "%s\n%s", given, error.message);
    const char *warning = text_string(&found->passed_over);
    cr_expect(same_scheme(found, wanted), "%s", given);
    cr_expect(*named ? strstr(warning, named) != NULL : !*warning, "%s\n%s", given, warning);
    evs_scheme_free(found);
    evs_scheme_free(wanted);
}

Test(read_passed_over, numbers_that_were_once_lost_are_read) {
    static const char *const cases[][2] = {
        {"A[2, 1] = 2 // 3\nb[1] = 1 // 4\nb[2] = 3 //4 # last", "A = [0 0; 2/3 0]\nb = [1/4 3/4]"},
        {"A = [0 0\n     1 // 2 0]\nb = [0, 1]", "A = [0 0; 1/2 0]\nb = [0 1]"},
        {"weights = [3 // 2, 1 // -2]", "weights 3/2 -1/2"},
        {"a21 = 1 // 2 stages\nb1 = 1//2 // 2nd order\nb2 = .5_8", HEUN},
        {"b_low = [1 0]\n" HEUN, HEUN "bhat = [1 0]"},
        {"{" HEUN_KEYS ", \"b2\": [1, 0]}", HEUN "bhat = [1 0]"},
        {"{\"scheme\": {" HEUN_KEYS ", \"bbar\": [1, 0]}}", HEUN "bhat = [1 0]"},
        {"weights ⅕ ⅘", "weights 1/5 4/5"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_read(cases[i][0], cases[i][1], "");
}

Test(read_passed_over, what_is_not_used_is_named) {
    static const char *const cases[][2] = {
        {"tspan = [0 10]\n" HEUN, "Numbers on line 1 were passed over: 'tspan = [0 10]'."},
        {HEUN "# bhat = [1 0]", "line 3 "},
        {HEUN "Divide them by 1920", "line 3 "},
        {"/* 0.5\n\n1 0\n-1 */\n" HEUN, "lines 1, 3-4 "},
        {"order 1 0\n" HEUN, "line 1 "},
        {HEUN "step 0.1", "line 3 "},
        {HEUN "derivative: 2", "line 3 "},
        {"0 0 0\n1 1 0\n2 .5 .5", "line 3 "},
        {"2*a21 = 1\nb1 = .5\nb2 = .5", "line 1 "},
        {"a21 = 1\nb1 = .5 // 1/3\nb2 = .5\ngamma = 0.25", "lines 2, 4 "},
        {"\\caption{With 0.3}\n\\begin{array}{c|cc}0\\\\1&1\\\\&.5&.5\\end{array}", "line 1 "},
        {"#stage order\n2 2\nA\n0 0\n1 0\nAhat\n0 0\n.5 0\nb\n.5\n.5", "lines 2, 7-8 "},
        {"\n// or 1 0\n{" HEUN_KEYS "}", "line 2 "},
        {"{" HEUN_KEYS ", \"Aold\": [[0, 0], [0.5, 0.5]], \"d\": [1, 0]}", "keys \"Aold\", \"d\" "},
        {"{" HEUN_KEYS ", \"derivative\": 1}", "key \"derivative\" "},
        {"{" HEUN_KEYS ", \"x\\u001b\": {\"y\": [{\"z\": \"1/2\"}]}}", "key \"x?\" "},
        {"{\"scheme\": {" HEUN_KEYS "}, \"bhat\": [1, 0]}", "key \"bhat\" "},
        {"{\"scheme\": {\"A\": [[2]]}, \"exact\": {" HEUN_KEYS "}}", "key \"scheme.A\" "},
        {"{\"format\": \"evoscheme/1\", " HEUN_KEYS ", \"analysis\": {\"b2\": [1, 0]}}", "\"analysis.b2\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_read(cases[i][0], HEUN, cases[i][1]);
}

Test(read_passed_over, names_counts_years_links_and_typesetting_are_no_news) {
    static const char *const cases[] = {
        "# Saved 2024-08-27 10:15\n" HEUN,
        "RK2, a 2-stage method of 2nd order (Heun, 1900)\n" HEUN,
        "order: 2\n# A 2(1) pair, https://example.org/1.5/2 and doi:10.1137/0709037\n" HEUN,
        "\\renewcommand{\\arraystretch}{1.5}\\begin{array}{c|*{2}{c}}0\\\\[1.5ex]1&0.1\\times10^{1}\\\\\n"
        "\\cline{1-3}&\\phantom{0}{.5}&.5\\end{array}",
        "{\"label\": \"RK (2,2)\", \"order\": 2, \"fsal\": false, " HEUN_KEYS "}",
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_read(cases[i], HEUN, "");
}

Test(read_passed_over, other_families_and_doubtful_numbers_are_refused) {
    static const char *const cases[][2] = {
        {"alpha 1 2 -1/2\nbeta 0 1", "in:1: alpha and beta give a general multistep"},
        {"{\"alpha\": [-1, 1], \"weights\": [0, 1]}", "in:1: alpha and beta"},
        {"rho 1/3 -4/3 1\nbeta 0 0 2/3", "in:1: this row has an unknown label"},
        {"weights 0 0 2/3\nrho\n1/3 -4/3 1", "in:3: it is not clear whether these numbers are more weights"},
        {"weights[2] = 1.5 -0.5", "in:1: 'weights' has a size"},
        {"c = [0 1/2 1]\nA = [0 0 0; 1/8 0 0; 0 1/2 0]\nb = [1/6 1/3 0]",
         "in:3: a Runge-Kutta-Nystrom method needs two rows"},
        {"A = [0 0 0; 1/8 0 0; 0 1/2 0]\nb = [1/6 1/3 0]\nb' = [1/6 2/3 1/6]", "Nystrom"},
        {"a21 = 0.333_333\nb2 = 1", "in:1: '0.333_333'"},

        {"// Heun\na21 = 1 // 2\nb2 = 1", "in:2: // here may make a fraction"},
        {"{" HEUN_KEYS ",\n\"b\": [0, 1]}", "in:2: not valid JSON: duplicate"},
        {"{\"scheme\": {\"derivative\": 1}, \"exact\": {\"derivative\": 2}}", "disagree on the derivative"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        evs_error error = {"accepted"};
        evs_scheme *scheme = attempt(cases[i][0], &error);
        cr_expect(!scheme && strstr(error.message, cases[i][1]), "%s\n%s", cases[i][0], error.message);
        evs_scheme_free(scheme);
    }
    /* Weights that a typo has brought to 1/2 are for `check` to judge. */
    expect_read("0|\n1|1\n|.5 0\n|1 0", "A = [0 0; 1 0]\nb = [.5 0]\nbhat = [1 0]", "");
}

Test(read_passed_over, our_own_files_are_read_without_a_warning) {
    json_t *entries = catalogue_entries();
    cr_assert(json_array_size(entries) > 0);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        evs_scheme *scheme = NULL;
        cr_assert(catalogue_load(json_string_value(json_object_get(entry, "name")), &scheme, NULL) == EVS_OK);
        /* The orders of long tableaux are slow to find. */
        for (size_t k = 0; scheme->family->size(scheme) < 8 && k < 2; k++) {
            evs_result *result = NULL;
            cr_assert((k ? evs_export(scheme, "latex", NULL, &result, NULL)
                         : evs_export(scheme, "csv", NULL, &result, NULL)) == EVS_OK);
            expect_read(evs_result_text(result), evs_result_json(result), "");
            expect_read(evs_result_json(result), evs_result_text(result), "");
            evs_result_free(result);
        }
        evs_scheme_free(scheme);
    }
    json_decref(entries);
}

Test(read_passed_over, every_command_gives_the_warning, .init = scratch_enter, .fini = scratch_leave) {
    static const char *const commands[] = {"check in.txt", "export in.txt --to c",
                                           "evolve ab --steps 1 --samples in.csv --runs 1"};
    scratch_write("in.txt", "gamma = 0.25\n" HEUN);
    scratch_write("in.csv", "scaled by 0.25\n0,0,1\n1,1,1\n2,2,1\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        program_run run = program_start("%s", commands[i]);
        cr_expect(strstr(run.out, "on line 1 were") || strstr(run.err, "on line 1 were"), "%s", commands[i]);
        program_free(&run);
        json_t *result = program_take_json(program_start("%s --json", commands[i]));
        const json_t *warnings = json_object_get(json_object_get(result, "analysis"), "warnings");
        cr_assert(json_array_size(warnings) > 0, "%s", commands[i]);
        cr_expect(strstr(json_string_value(json_array_get(warnings, 0)), "on line 1 were"));
        char *document = json_dumps(result, 0);
        expect_read(document, document, "");
        free(document);
        json_decref(result);
    }
}

static size_t draw(unsigned short state[3], size_t count) {
    return (size_t)nrand48(state) % count;
}
#define PICK(state, list) (list)[draw((state), COUNT_OF(list))]

/* No good file below has any of these. */
static const struct {
    const char *word;
    double value;
} planted[] = {{"37", 37}, {"-41", -41}, {"0.4375", 0.4375}, {"5/64", 5. / 64}, {"-1.5e-3", -1.5e-3}};

static size_t count_planted(const evs_scheme *scheme) {
    size_t count = 0;
    for (size_t i = 0; i < scheme->family->array_count; i++)
        for (size_t k = 0; k < scheme->array[i].count; k++)
            for (size_t p = 0; p < COUNT_OF(planted); p++)
                count += number_to_double(&scheme->array[i].at[k]) == planted[p].value;
    return count;
}

static size_t add_planted(text *out, unsigned short state[3], const char *separator, const char *quote) {
    const size_t count = 1 + draw(state, 4);
    for (size_t k = 0; k < count; k++)
        text_printf(out, "%s%s%s%s", k ? separator : "", quote, PICK(state, planted).word, quote);
    return count;
}

/* Adds numbers as a new line, or at the end of one. Returns how many, and sets their line. */
static size_t plant_row(text *out, const char *good, unsigned short state[3], size_t *line) {
    static const char *const frames[][2] = {{"", ""},
                                            {"b_other = [", "]"},
                                            {"bhat ", ""},
                                            {"Ahat: ", ""},
                                            {"Note that ", " too"},
                                            {"# ", ""},
                                            {"% ", ""},
                                            {"// ", ""},
                                            {"/* ", " */"},
                                            {"| ", " |"},
                                            {"source ", ""},
                                            {"j ", ""},
                                            {"q[1] = ", ""},
                                            {"\\caption{", "}"},
                                            {"a_very_long_label ", ""}};
    static const char *const separators[] = {" ", ", ", "\t", " & "};
    const char *at = good + draw(state, strlen(good));
    at += strcspn(at, "\n");
    if (!draw(state, 4))
        at = good;
    text_add_bytes(out, good, (size_t)(at - good));
    text_add(out, at == good ? "" : draw(state, 3) ? "\n" : " ");
    *line = 1;
    for (const char *c = text_string(out); *c; c++)
        *line += *c == '\n';
    const char *const *frame = PICK(state, frames);
    text_add(out, frame[0]);
    const size_t count = add_planted(out, state, PICK(state, separators), "");
    text_printf(out, "%s%s%s", frame[1], at == good ? "\n" : "", at);
    return count;
}

static bool names_line(const text *warning, size_t line) {
    const char *at = strstr(text_string(warning), "on line");
    for (at = at ? strchr(at + strlen("on line"), ' ') : ""; *at == ' ' || *at == ',';) {
        char *end = NULL;
        const size_t first = strtoul(at + 1, &end, 10);
        if (end == at + 1)
            break;
        const size_t last = *end == '-' ? strtoul(end + 1, &end, 10) : first;
        if (line >= first && line <= last)
            return true;
        at = end;
    }
    return false;
}

static text good_file(const char *path) {
    text file = {0};
    cr_assert(file_read(path, 4096, &file, NULL) == EVS_OK, "%s", path);
    return file;
}

enum { TRIALS = 400 };

static void expect_added_rows_accounted(const char *good, unsigned short state[3]) {
    expect_read(good, good, "");
    size_t named = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        text file = {0};
        size_t line = 0;
        const size_t count = plant_row(&file, good, state, &line);
        evs_error error;
        evs_scheme *scheme = attempt(file.data, &error);
        if (scheme && count_planted(scheme) < count) {
            cr_assert(names_line(&scheme->passed_over, line), "line %zu of\n%s", line, file.data);
            named++;
        }
        evs_scheme_free(scheme);
        text_free(&file);
    }
    cr_expect(named > 0, "every change was refused: %s", good);
}

Test(read_passed_over, an_added_row_is_used_named_or_refused) {
    static const char *const files[] = {FORMS "bs3-drawn.txt", FORMS "bs3-markdown.md", FORMS "bs3-latex.tex",
                                        FORMS "bs3-sheet.csv", FORMS "bs3-listing.txt", FORMS "bs3-matlab.m",
                                        FORMS "bs3.json",      FORMS "compact.csv"};
    static const char *const texts[] = {HEUN,
                                        "0|\n1|1\n|.5 .5\n",
                                        "1\n.5\n.5\n",
                                        "weights 3/2 -1/2\n",
                                        "lag,weight\n0,1.5\n1,-.5\n",
                                        "-1 0 1\n-.5 0 .5\n"};
    unsigned short state[3] = {4, 5, 6};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        text file = good_file(files[i]);
        expect_added_rows_accounted(file.data, state);
        text_free(&file);
    }
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        expect_added_rows_accounted(texts[i], state);
}

Test(read_passed_over, an_added_key_is_used_named_or_refused) {
    static const char *const keys[] = {"b2", "btilde", "Ahat",  "bhat",  "b",
                                       "e",  "order",  "alpha", "gamma", "c"};
    static const char *const frames[][2] = {{"[", "]"}, {"[[", "]]"}, {"{\"x\": {\"y\": [", "]}}"}};
    static const char *const texts[] = {
        "{" HEUN_KEYS "}", "{\"weights\": [1.5, -0.5]}", "{\"offsets\": [0, 1], \"weights\": [-1, 1]}",
        "{\"format\": \"evoscheme/1\", \"scheme\": {" HEUN_KEYS "}, \"exact\": {" HEUN_KEYS "}}"};
    unsigned short state[3] = {7, 8, 9};
    size_t named = 0;
    for (size_t trial = 0; trial < COUNT_OF(texts) * TRIALS; trial++) {
        const char *good = PICK(state, texts);
        const char *brace = strchr(good + draw(state, strlen(good)), '{');
        const char *at = (brace && draw(state, 3) ? brace : good) + 1;
        const char *key = PICK(state, keys);
        const char *const *frame = PICK(state, frames);
        text file = {0};
        text_printf(&file, "%.*s\"%s\": %s", (int)(at - good), good, key, frame[0]);
        const size_t count = add_planted(&file, state, ", ", "\"");
        text_printf(&file, "%s, %s", frame[1], at);
        evs_error error;
        evs_scheme *scheme = attempt(file.data, &error);
        if (scheme && count_planted(scheme) < count) {
            char ending[16];
            snprintf(ending, sizeof ending, "%s\"", key);
            cr_assert(strstr(text_string(&scheme->passed_over), ending), "%s", file.data);
            named++;
        }
        evs_scheme_free(scheme);
        text_free(&file);
    }
    cr_expect(named > 0);
}

Test(read_passed_over, a_row_added_to_samples_is_named_or_refused) {
    text good = good_file(FORMS "samples.csv");
    unsigned short state[3] = {10, 11, 12};
    size_t named = 0;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        text file = {0};
        size_t line = 0;
        plant_row(&file, good.data, state, &line);
        samples s;
        if (samples_parse(file.data, file.length, "in", &s, NULL) == EVS_OK) {
            cr_assert(names_line(&s.passed_over, line), "line %zu of\n%s", line, file.data);
            named++;
        }
        samples_free(&s);
        text_free(&file);
    }
    cr_expect(named > 0);
    text_free(&good);
}

Test(read_passed_over, further_columns_of_samples_are_named) {
    const char *given = "x,g,f,derivative\n0,0.5,1,1\n1,0.25,2,1\n";
    samples s;
    cr_assert(samples_parse(given, strlen(given), "in", &s, NULL) == EVS_OK);
    cr_expect(strstr(text_string(&s.passed_over), "lines 2-3 "));
    samples_free(&s);
}
