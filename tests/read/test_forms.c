#include "families/multistep/adams.h"
#include "families/runge_kutta/tableau.h"
#include "invariants.h"

#include "base/bounds.h"
#include "base/file.h"
#include "support/scratch.h"

#include <criterion/criterion.h>
#include <evoscheme/export.h>
#include <stdlib.h>

#define FORMS EVS_SOURCE_DIR "/tests/read/forms/"

static const char *const pair_files[] = {
    FORMS "bs3-drawn.txt",   FORMS "bs3-markdown.md", FORMS "bs3-latex.tex", FORMS "bs3-sheet.csv",
    FORMS "bs3-listing.txt", FORMS "bs3-matlab.m",    FORMS "bs3.json"};

static evs_scheme *parsed(const char *given) {
    evs_scheme *scheme = NULL;
    evs_error error;
    cr_assert(evs_scheme_parse(given, strlen(given), "in", &scheme, &error) == EVS_OK, "%s\n%s", given,
              error.message);
    return scheme;
}

static void expect_array(const evs_scheme *scheme, const char *array, const double *wanted, size_t count) {
    double found[16];
    cr_assert(evs_scheme_values(scheme, array, found, 16) == count, "%s of %s", array, scheme->name);
    for (size_t i = 0; i < count; i++)
        cr_expect(found[i] == wanted[i], "%s[%zu] of %s", array, i, scheme->name);
}

static void expect_all_like(const char *json, const char *const *texts) {
    evs_scheme *wanted = parsed(json);
    for (; *texts; texts++) {
        evs_scheme *found = NULL;
        evs_error error = {"read as another scheme"};
        evs_scheme_parse(*texts, strlen(*texts), "in", &found, &error);
        cr_expect(found && same_scheme(found, wanted), "%s\n%s", *texts, error.message);
        evs_scheme_free(found);
    }
    evs_scheme_free(wanted);
}
#define ALL_LIKE(json, ...) expect_all_like(json, (const char *const[]){__VA_ARGS__, NULL})

Test(read_forms, every_form_of_a_pair_gives_its_coefficients) {
    for (size_t i = 0; i < COUNT_OF(pair_files); i++) {
        evs_scheme *s = NULL;
        evs_error error;
        cr_assert(evs_scheme_load(pair_files[i], &s, &error) == EVS_OK, "%s", error.message);
        expect_array(s, "A", (double[]){0, 0, 0, 0, .5, 0, 0, 0, 0, .75, 0, 0, 2. / 9, 1. / 3, 4. / 9, 0},
                     16);
        expect_array(s, "b", (double[]){2. / 9, 1. / 3, 4. / 9, 0}, 4);
        expect_array(s, "c", (double[]){0, .5, .75, 1}, 4);
        expect_array(s, "bhat", (double[]){7. / 24, .25, 1. / 3, .125}, 4);
        evs_scheme_free(s);
    }
}

Test(read_forms, layouts_of_a_tableau) {
    const char *rk_opt =
        "#stage\t\t order\n3\t "
        "\t\t3\n\n\nA\n0E+00\t0E+00\t0E+00\t\n5.0E-01\t0\t0\t\n-1\t2\t0\t\n\nb\n1/6\t\n2/3\t\n1/6\t\n"
        "\nc\n0\n.5\n1\n\nr\n0\n\nerrcoeff\nNaN\n\nbeta\n1\t2\n\n=====\r\n";
    ALL_LIKE("{\"A\": [[0.5], [-1, 2]], \"b\": [\"1/6\", \"2/3\", \"1/6\"]}", "0\n.5 .5\n1 -1 2\n1/6 2/3 1/6",
             ".5 .5\n1 -1 2\n1/6 2/3 1/6", ".5\n-1 2\n1/6 2/3 1/6", "0\n.5 0\n-1 2 0\n1/6 2/3 1/6",
             "0 0 0\n.5 0 0\n-1 2 0\n1/6 2/3 1/6", "0 0 0 0\n.5 .5 0 0\n1 -1 2 0\n1/6 2/3 1/6",
             "0 0 0 0\n.5 .5 0 0\n1 -1 2 0\n0 1/6 2/3 1/6",
             "3 stage method\r\n0;;;\r\n0,5;0,5;;\r\n;;;\r\n1;-1;2;\r\n;1/6;2/3;1/6\r\n",
             "\uFEFF0 │\n½\xC2\xA0│ ½\n1 │ −1 2\n──┼───\n │ 1/6 2/3 1/6",
             "M\351thode\r.5\r\2261\2402\r1/6 2/3 1/6", "0.5\n-1\n2\n1/6\n2/3\n1/6",
             "0,5\n-1\n2\n1/6\n2/3\n1/6", "0\n0\n0\n.5\n0\n0\n-1\n2\n0\n1/6\n2/3\n1/6",
             "a21 = 1//2\na31 = - 1\na32 = 2.0_dp\nb1 = 1/6\nb2 = 2/3\nb3 = 1/6",
             "a[1][0] = .5; a[2][0] = -1; a[2][1] = 2; /* b */ b[0] = 1/6; b[1] = 2/3; b[2] = 1/6;",
             "A(2,1)=0,5\nA(3,1)=-1\nA(3,2)=2\nB(1)=1/6\nB(2)=2/3\nB(3)=1/6",
             "$a_{21} = \\frac12$, $a_{3,1} = -1$, $a_{32} = 2$ \\\\ b_1 &= 1/6 \\\\ b_2 = 2/3, b_{3} = 1/6",
             rk_opt);
}

Test(read_forms, wrappings_and_an_empty_column_of_nodes) {
    ALL_LIKE("{\"A\": [[1]], \"b\": [0.5, 0.5]}",
             "// Heun\n```json\n{\"A\": [[1]], \"b\": [0.5, 0.5]}\n```\n", "c,a1,a2\n,0,0\n,1,0\nb,0.5,0.5");
}

Test(read_forms, a_typo_is_kept_as_typed) {
    ALL_LIKE("{\"A\": [[0.5], [-1, 2]], \"b\": [0.25, 0.5, 0.25], \"c\": [0, 5, 1]}",
             "0\n5 .5\n1 -1 2\n.25 .5 .25", "0|\n5|.5\n1|-1 2\n|.25 .5 .25");
    ALL_LIKE("{\"A\": [[1]], \"b\": [0.5, 0.5], \"bhat\": [-0.5, 0.5]}", "0|\n1|1\nb|.5 .5\ne|-.5 .5",
             "a21=1\nb1=.5\nb2=.5\nbtilde1=-.5\nbtilde2=.5", "a21=1\nb1=.5\nb2=.5\nbhat1=-.5\nbhat2=.5",
             "a[2,1]=1\nb1[1]=.5\nb1[2]=.5\nb2[1]=-.5\nb2[2]=.5");
}

Test(read_forms, stencils_and_multistep_weights) {
    ALL_LIKE("{\"derivative\": 2, \"offsets\": [-1, 0, 2], \"weights\": [\"2/3\", -1, \"1/3\"]}",
             "-1 0 2\n2/3 -1 1/3", "-1,2/3\n0,-1\n2,1/3", "weight\toffset\n2/3\t-1\n-1\t0\n1/3\t2",
             "derivative: 2\noffsets: -1, 0, 2\nweights: 2/3, -1, 1/3");
    ALL_LIKE("{\"derivative\": 1, \"offsets\": [-1, 1], \"weights\": [-0.5, 0.51]}", "-1 1\n-.5 .51",
             "-1;-0,5\n1;0,51");
    ALL_LIKE("{\"derivative\": 1, \"offsets\": [0, 1, 2], \"weights\": [3, 4, -1]}",
             "# derivative: 1\n0 1 2\n3 4 -1");
    ALL_LIKE("{\"derivative\": 1, \"offsets\": [-1, 1], \"weights\": [-0.75, 0.75], \"lhs_offsets\": [-1, 0, "
             "1], \"lhs_weights\": [0.25, 1, 0.25]}",
             "lhs_offsets -1 0 1\nlhs_weights 1/4 1 1/4\noffsets -1 1\nweights -3/4 3/4",
             "offset,weight,lhs_offset,lhs_weight\n-1,-.75,-1,.25\n1,.75,0,1\n,,1,.25");
    ALL_LIKE("{\"kind\": \"ab\", \"weights\": [1.5, -0.5]}", "Adams-Bashforth 2\nweights: 3/2 -1/2",
             "lag,weight\n0,1.5\n1,-0.5");
}

Test(read_forms, numbers_keep_their_digits) {
    evs_scheme *s = parsed("{\"weights\": [0.12345678, 0.30000000000000004, 2, \"0.500\"]}");
    const number *w = weights_of(s)->at;
    cr_expect(w[0].form == NUMBER_DECIMAL && w[0].digits == 8 && w[0].last_place == -8);
    cr_expect(w[1].form == NUMBER_DOUBLE && w[2].form == NUMBER_FRACTION);
    cr_expect(w[3].form == NUMBER_DECIMAL && w[3].digits == 3);
    evs_scheme_free(s);
}

Test(read_forms, utf16_in_both_orders_with_or_without_a_mark) {
    static const unsigned characters[] = {0xFEFF, '0', ' ', '1', '\r', '\n', 0x2212, '1', ' ', '1'};
    for (size_t k = 0; k < 4; k++) {
        unsigned char bytes[2 * COUNT_OF(characters)];
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (unsigned char)(characters[i / 2] >> 8 * ((i + k) % 2));
        evs_scheme *s = NULL;
        cr_assert(evs_scheme_parse(bytes + k / 2 * 2, sizeof bytes - k / 2 * 2, NULL, &s, NULL) == EVS_OK);
        expect_array(s, "weights", (double[]){-1, 1}, 2);
        evs_scheme_free(s);
    }
}

static void expect_refusal(const char *given, const char *message) {
    evs_scheme *scheme = NULL;
    evs_error error = {"accepted"};
    cr_expect(evs_scheme_parse(given, strlen(given), "in", &scheme, &error) == EVS_BAD_INPUT &&
                  strstr(error.message, message),
              "%.200s\n%s", given, error.message);
    evs_scheme_free(scheme);
}

Test(read_forms, refusals_name_the_line_and_the_cause) {
    static const char *const cases[][2] = {
        {"", "in: no scheme found"},
        {"0\n1 .5\n.5 .5", "in:1: it is not clear whether the first column is c"},
        {"0,0,0,0\n.5,.5,0,0\n1,,2,0\n,.25,.5,.25", "in:3: this row has 3 numbers"},
        {"0|\n.5|.5\n1|-1 2\n", "in:"},
        {"0 0 0\n.5 0 0\n-1 2 0\n", "in:"},
        {"0|\n.5|O.5\n|0 1", "in:2: 'O.5' is not a number"},
        {"0|\n1|1\n|.5 .5\nfoo|1 0", "in:4: 'foo' is not a number"},
        {"0;\n0,5;0.5\n;0;1", "in:2: a comma here may be a decimal comma"},
        {"-1 0 1\n1 2 3", "in:1: it is not clear what these numbers are"},
        {"23/12\n-16/12\n5/12", "in:3: these 3 numbers"},
        {"weights 1 -2 1", "in:1: weights that sum to 0"},
        {"offsets 0 1 1\nweights -1 .5 .5", "in:1: offsets has 1 twice"},
        {"offsets 0 1\nweights -1 1\nlhs_offsets 0\nlhs_weights 0", "in:4: the lhs_weights are all zero"},
        {"offsets 0 1\nweights -2 2", "in:2: the weights do not show which derivative"},
        {"offset,weight\n-1,#DIV/0!\n1,.5", "in:2: '#DIV/0!'"},
        {"a21 = 1/2 1/3\nb2 = 1", "in:1: '1' stands where an operator"},
        {"a21 = 0.123\n456\nb2 = 1", "in:2: '456' starts a line, where an entry"},
        {"a21 = 1\nb1 = 1\nb1 = 0", "in:3: 'b1' sets the same entry as line 2"},
        {"a21 = 1\nb1 = 1\nq1 = 0", "in:3: 'q1' is not an entry"},
        {"a21 = 1\nb0 = .5\nb1 = .5", "count from 0"},
        {"a21 = 1\nb2 = 1\nbhat[1] 1", "in:3: expected an entry"},

        {"A = [0]\nb2 =", "in:2: '=' must be followed by a number"},
        {"a[65,1] = 1", "in:1: the limit is 64 stages"},
        {"{\"A\": [[0]],\n\"b\": [1,]}", "in:2: not valid JSON"},
        {"{\"A\": [[0]],\n\"b\": [\"1 2\"]}", "in:2: '1 2'"},
        {"{\"scheme\": {\n\"weights\": [1.5, -0.4]},\n\"exact\": {\"weights\": [\"3/2\", \"-1/2\"]}}",
         "in:2: \"scheme\" and \"exact\" disagree on weights[2]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(cases[i][0], cases[i][1]);
}

Test(read_forms, limits) {
    static const struct {
        const char *start, *repeated;
        size_t times;
        const char *message;
    } cases[] = {{"weights", " 1", 33, "32 steps"},
                 {"offsets", " 1", 130, "129 offsets"},
                 {"A", "\n0", 65, "64 stages"},
                 {"weights 0.", "3", 10001, "10,000 digits"},
                 {"weights 1", "                ", 1 << 20, "16 MiB"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        text given = {0};
        text_add(&given, cases[i].start);
        for (size_t k = 0; k < cases[i].times; k++)
            text_add(&given, cases[i].repeated);
        expect_refusal(text_string(&given), cases[i].message);
        text_free(&given);
    }
}

Test(read_forms, exported_tables_read_back) {
    static const char *const names[] = {"euler",       "heun2",    "tsit5",  "pd8", "feagin10", "staggered2",
                                        "central2-d2", "tam-webb", "lele10", "ab1", "ab4"};
    for (size_t i = 0; i < 2 * COUNT_OF(names); i++) {
        evs_scheme *scheme = NULL;
        evs_result *exported = NULL;
        cr_assert(evs_scheme_load(names[i / 2], &scheme, NULL) == EVS_OK);
        cr_assert(evs_export(scheme, i % 2 ? "csv" : "latex", NULL, &exported, NULL) == EVS_OK);
        evs_scheme *again = parsed(evs_result_text(exported));
        cr_expect(same_scheme(scheme, again), "%s", evs_result_text(exported));
        evs_scheme_free(again);
        evs_result_free(exported);
        evs_scheme_free(scheme);
    }
}

Test(read_forms, a_file_wins_over_the_catalogue, .init = scratch_enter, .fini = scratch_leave) {
    for (int written = 0; written < 2; written++) {
        evs_scheme *s = NULL;
        cr_assert(evs_scheme_load("rk4", &s, NULL) == EVS_OK);
        cr_expect(s->family == (written ? &adams_family : &tableau_family));
        evs_scheme_free(s);
        scratch_write("rk4", "weights 1");
    }
}

Test(read_forms, mutated_files_are_read_or_refused) {
    static const char alphabet[] = "0123456789 \t\n,;|&=[]{}\\/.-eab\"#%\xE2";
    unsigned short state[3] = {1, 2, 3};
    for (size_t i = 0; i < 200 * COUNT_OF(pair_files); i++) {
        text file = {0};
        cr_assert(file_read(pair_files[i % COUNT_OF(pair_files)], 4096, &file, NULL) == EVS_OK);
        for (size_t k = 0; k <= i % 3; k++)
            file.data[(size_t)nrand48(state) % file.length] =
                alphabet[(size_t)nrand48(state) % sizeof alphabet];
        cr_assert(readers_behave(file.data, file.length), "%s", file.data);
        text_free(&file);
    }
}
