#include "families/multistep/adams.h"
#include "families/runge_kutta/tableau.h"
#include "families/stencil/stencil.h"
#include "scheme/trees.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

static void expect_list(const numbers *list, const char *expected) {
    text all = {0};
    for (size_t i = 0; i < list->count; i++) {
        text_add(&all, i ? " " : "");
        number_format(&all, &list->at[i]);
    }
    cr_expect_str_eq(text_string(&all), expected);
    text_free(&all);
}

Test(schemes_trees, counts_and_labellings_match_the_known_sequences) {
    const size_t up_to[] = {0, 1, 2, 4, 8, 17, 37, 85, 200, 486, 1205, 3047, 7813, 20299, 53272, 141083};
    forest f = {0};
    cr_assert(forest_grow(&f, MAX_TREE_ORDER));
    double factorial = 1;
    for (size_t n = 1; n <= MAX_TREE_ORDER; n++) {
        cr_assert(f.up_to[n] == up_to[n]);
        factorial *= (double)n;
        double labelled = 0, increasing = 0;
        for (size_t t = f.up_to[n - 1]; t < f.up_to[n]; t++) {
            labelled += factorial / (double)f.trees[t].symmetry;
            increasing += factorial / (double)f.trees[t].symmetry / (double)f.trees[t].density;
        }
        /* Cayley's formula, and the number of increasing trees. */
        cr_assert(fabs(labelled / pow((double)n, (double)n - 1) - 1) < 1e-10);
        cr_assert(increasing == factorial / (double)n);
    }
    forest_free(&f);
}

Test(schemes_numbers, keep_their_value_and_digits) {
    const char *cases[][2] = {{"3", "3"},         {"-2/4", "-1/2"},       {".50", "0.50"},
                              {"1.D-3", "0.001"}, {"+1.25e2", "1.25e2"},  {"1.0/3.0", "1/3"},
                              {"-12.5", "-12.5"}, {"1.20e-9", "1.20e-9"}, {"0.000", "0.000"}};
    numbers one = {0};
    cr_assert(numbers_resize(&one, 1));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert(number_parse(one.at, cases[i][0], strlen(cases[i][0]), NULL) == EVS_OK, "%s", cases[i][0]);
        expect_list(&one, cases[i][1]);
    }
    cr_assert(number_parse(one.at, "0.1", 3, NULL) == EVS_OK && number_to_double(one.at) == 0.1);
    const char *refused[] = {
        "", "-", ".", "nan", "inf", "1/0", "1e", "1e999", "1e99999999999999999999", "1.2.3", "0x10", "1/2/3"};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        cr_assert(number_parse(one.at, refused[i], strlen(refused[i]), NULL) == EVS_BAD_INPUT, "%s",
                  refused[i]);
    numbers_free(&one);
}

Test(schemes_numbers, lists_expand_ranges) {
    numbers list = {0};
    cr_assert(numbers_parse_list(&list, "-3/2:1/2, 0.25,7", 9, NULL) == EVS_OK);
    expect_list(&list, "-3/2 -1/2 1/2 1/4 7");
    const char *refused[] = {"", "1,", "1,,2", "3:1", "0:1/2", "0:1e18", "1:2:3"};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        cr_assert(numbers_parse_list(&list, refused[i], 9, NULL) == EVS_BAD_INPUT, "%s", refused[i]);
    numbers_free(&list);
}

Test(schemes_classical, match_the_textbook_weights) {
    const struct {
        const char *offsets;
        size_t derivative;
        const char *weights;
    } cases[] = {{"-4:4", 1, "1/280 -4/105 1/5 -4/5 0 4/5 -1/5 4/105 -1/280"},
                 {"0:6", 1, "-49/20 6 -15/2 20/3 -15/4 6/5 -1/6"},
                 {"-3,-2,-1,1", 1, "1/8 -1/3 -1/4 11/24"},
                 {"-3/2:3/2", 1, "1/24 -9/8 9/8 -1/24"},
                 {"-2:2", 4, "1 -4 6 -4 1"}};
    numbers offsets = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert(offsets_parse(&offsets, cases[i].offsets, "offsets", NULL) == EVS_OK);
        evs_scheme *stencil = classical_stencil(&offsets, NULL, cases[i].derivative, NULL);
        expect_list(weights_of(stencil), cases[i].weights);
        evs_scheme_free(stencil);
    }
    numbers_free(&offsets);
    evs_scheme *adams = classical_adams_bashforth(5);
    expect_list(weights_of(adams), "1901/720 -1387/360 109/30 -637/360 251/720");
    evs_scheme_free(adams);
}

Test(schemes_tableau, butchers_barriers) {
    const size_t fewest[] = {1, 2, 3, 4, 6, 7, 9, 11};
    for (size_t order = 1; order <= COUNT_OF(fewest); order++) {
        cr_assert(tableau_check_barrier(fewest[order - 1], order, NULL) == EVS_OK);
        cr_assert(tableau_check_barrier(fewest[order - 1] - 1, order, NULL) == EVS_BAD_INPUT);
        cr_assert(tableau_best_known_order(fewest[order - 1]) == order);
    }
}
