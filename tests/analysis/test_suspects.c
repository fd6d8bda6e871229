/* Entries that must be named, and correct tables in which none may be. */
#include "families/runge_kutta/tableau.h"
#include "support/checked.h"

#include <criterion/criterion.h>
#include <string.h>

static void expect_innocent(const char *typed, double order, const char *warning) {
    json_t *found = analysis_of(scheme_parsed(typed));
    cr_expect(figure_of(found, "order") == order && !suspect_count(found) &&
                  (!warning || warns_of(found, warning)),
              "%s\n%s", typed, json_dumps(found, 0));
    json_decref(found);
}

static void expect_first(evs_scheme *scheme, const char *entry, const char *suggested) {
    json_t *found = analysis_of(scheme);
    cr_expect(strcmp(suspect_word(found, 0, "entry"), entry) == 0 &&
                  strcmp(suspect_word(found, 0, "suggested_exact"), suggested) == 0,
              "%s: %s", entry, json_dumps(found, 0));
    json_decref(found);
}

/* ESDIRK3(2)5L[2]SA and ESDIRK4(3)7L[2]SA of Kennedy and Carpenter, whose estimators are nearly an order
 * higher. */
Test(analysis_suspects, few_digits_invite_no_redesign) {
    expect_innocent("A = [0; .2250 .2250; .2716 .2716 .2250; .2237 .2237 -.0725 .2250;\n"
                    ".1755 .1755 -.3469 .7708 .2250]\n"
                    "b = [.1755 .1755 -.3469 .7708 .2250]\nbhat = [.1844 .1844 -.2782 .6969 .2126]",
                    3, NULL);
    expect_innocent("A = [0; .12500 .12500; -.02589 -.02589 .12500; .33839 .33839 -.30178 .12500;\n"
                    "-.35925 -.35925 .93651 .35363 .12500; .23361 .23361 -.04332 .01903 .13841 .12500;\n"
                    "-.40085 -.40085 .93915 .51854 .77551 -.55650 .12500]\n"
                    "b = [-.40085 -.40085 .93915 .51854 .77551 -.55650 .12500]\n"
                    "bhat = [-.24211 -.24211 .65871 .50048 .76079 -.57148 .13571]",
                    4, NULL);
}

Test(analysis_suspects, an_estimator_near_its_methods_order_hides_no_typo) {
    expect_first(
        scheme_parsed("A = [0; .225 .225; .271599025767 .271599025767 .225;\n"
                      ".223743686708 .223743686708 -.072487373415 .225;\n"
                      ".175545502129 .175545502129 -.346858200026 .770767195767 .225]\n"
                      "b = [.175545502129 .175545502129 -.346858200026 .770767195767 .225]\n"
                      "bhat = [.184351222016 .184351222016 -.278208184051 30689249/44052120 49563/233080]"),
        "bhat[4]", "0.696862012543");
}

/* The pair (1,2,1) of Ascher, Ruuth and Spiteri. */
Test(analysis_suspects, a_first_order_imex_pair_has_none) {
    expect_innocent("Ae = [0 0; 1 0]\nbe = [0 1]\nAi = [0 0; 0 1]\nbi = [0 1]", 1, NULL);
}

Test(analysis_suspects, a_row_that_should_be_the_weights_is_mended) {
    static const char *const cases[][2] = {{"a[4,1]", "2/9"}, {"a[4,2]", "1/3"}, {"a[4,3]", "4/9"}};
    for (size_t k = 0; k < 2 * COUNT_OF(cases); k++) {
        evs_scheme *scheme = scheme_named("bs3");
        entry_retype(tableau_entry(scheme, 3, k / 2), "5/9");
        if (k % 2)
            tableau_fill_nodes(scheme);
        expect_first(scheme, cases[k / 2][0], cases[k / 2][1]);
    }
}

/* Radau IA, Lobatto IIIB and Lobatto IIID. */
Test(analysis_suspects, nodes_may_differ_from_the_row_sums_by_design) {
    expect_innocent("c = [0]\nA = [1]\nb = [1]", 1, "keep the order");
    expect_innocent("0 | 1/2 0\n1 | 1/2 0\n| 1/2 1/2", 2, "keep the order");
    expect_innocent("0 | 1/2 1/2\n1 | -1/2 1/2\n| 1/2 1/2", 2, "keep the order");
    expect_first(scheme_parsed("c = [0]\nA = [1/2]\nb = [1]"), "c[1]", "1/2");
    expect_first(scheme_parsed("c = [0 2]\nA = [0 0; 1/2 1/2]\nb = [1/2 1/2]"), "c[2]", "1");
}

Test(analysis_suspects, growth_that_three_digits_excuse_is_told) {
    expect_innocent("A = [0 0; 0.501 0.499]\nb = [0.501 0.499]", 2, "A-stable only as far as its digits");
}
