#include "families/multistep/adams.h"
#include "families/runge_kutta/tableau.h"
#include "families/stencil/stencil.h"
#include "study/curve.h"
#include "study/report.h"

#include <criterion/criterion.h>
#include <evoscheme/evolve.h>

static curve measure_and_free(evs_scheme *scheme) {
    const curve c = curve_measure(scheme);
    evs_scheme_free(scheme);
    return c;
}

Test(study_curves, classical_stencils_show_their_order_and_bend_only_by_rounding) {
    static const struct {
        const char *offsets;
        size_t order;
    } cases[] = {{"-1:1", 2}, {"-2:2", 4}, {"-3:3", 6}, {"-4:4", 8}, {"0:1", 1},
                 {"0:2", 2},  {"0:3", 3},  {"0:4", 4},  {"0:5", 5},  {"0:6", 6}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        numbers offsets = {0};
        cr_assert(offsets_parse(&offsets, cases[i].offsets, "offsets", NULL) == EVS_OK);
        const curve c = measure_and_free(classical_stencil(&offsets, NULL, 1, NULL));
        numbers_free(&offsets);
        cr_assert(curve_has_order(&c, cases[i].order) && !curve_has_order(&c, cases[i].order + 1), "%s: %g",
                  cases[i].offsets, c.slope);
        cr_assert(c.cause == (cases[i].order > 2 ? BEND_ROUNDING : BEND_NONE), "%s", cases[i].offsets);
    }
}

Test(study_curves, classical_and_evolved_adams_weights_show_their_order) {
    for (size_t steps = 1; steps <= 5; steps++) {
        curve c = measure_and_free(classical_adams_bashforth(steps));
        cr_assert(curve_has_order(&c, steps) && c.cause != BEND_BIAS, "%zu steps: %g", steps, c.slope);
    }
    evs_result *result = NULL;
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.runs = 2;
    cr_assert(evs_evolve_ab(&(evs_ab_problem){sizeof(evs_ab_problem), .steps = 2}, NULL, &search, &result,
                            NULL) == EVS_OK);
    const curve evolved = curve_measure(evs_result_scheme(result));
    cr_assert(curve_has_order(&evolved, 2) && evolved.cause == BEND_BIAS);
    evs_result_free(result);
}

Test(study_curves, the_papers_tableaux_show_their_order_and_a_spoiled_one_does_not) {
    static const struct {
        const char *label;
        size_t stages, order;
    } cases[] = {{"3 stages", 3, 3}, {"4 stages", 4, 4}, {"6 stages", 6, 5}};
    report r;
    report_start(&r);
    for (size_t i = 0; i < 3; i++) {
        const json_t *values = json_object_get(report_paper_scheme(&r, cases[i].label), "values");
        double vector[21] = {0};
        for (size_t j = 0; j < json_array_size(values); j++)
            vector[j] = json_number_value(json_array_get(values, j));
        curve c = measure_and_free(tableau_from_vector(vector, cases[i].stages));
        cr_assert(curve_has_order(&c, cases[i].order), "%s: %g", cases[i].label, c.slope);
        vector[0] += 0.05;
        c = measure_and_free(tableau_from_vector(vector, cases[i].stages));
        cr_assert(!curve_has_order(&c, cases[i].order), "%s: %g", cases[i].label, c.slope);
    }
    report_release(&r);
}
