/* A pair's coupled orders, beside what each half is worth on its own. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/imex/imex.h"
#include "scheme/findings.h"

#include <math.h>

static void warn_of_nodes(judge *j, analysis *found) {
    const size_t stages = j->system.stages;
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        const size_t node = judge_first_failure(j, half * stages, stages);
        if (node)
            analysis_warn(
                found,
                "c[%zu] is not the sum of its row in the %s half. The order above is that of A and b: a "
                "problem that depends on time may get less.",
                node, imex_half_name(half));
        found->wrong_node = found->wrong_node ? found->wrong_node : node;
    }
}

static completed add_coupled(const evs_scheme *pair, const rounding *r, analysis *found) {
    judge *j = judge_new(pair, imex_pose, r);
    order_verdict verdicts[MOST_SOLUTIONS];
    const completed judged = j && system_verdicts(j, found, verdicts);
    if (judged) {
        const size_t next = found->main.order + 2;
        analysis_add_order(found, &r->rules);
        analysis_add_accuracy(found, r);
        analysis_add_norm(found, "error_norm", "Error norm", found->main.error);
        analysis_set(found, "next_error_norm", json_null());
        if (next <= NEXT_COLOURED_NORM_ORDER)
            analysis_add_norm(found, "next_error_norm", "Next error norm",
                              judge_norm(j, RK_MAIN, NO_ROW, next));
        tableau_add_estimators(j, verdicts, found);
        warn_of_nodes(j, found);
    }
    judge_free(j);
    if (found->main.order == IMEX_MAX_ORDER)
        analysis_warn(found, "Coupled orders above %d are not checked.", IMEX_MAX_ORDER);
    return judged && !stop_asked(r->rules.stop);
}

/* The digits of the whole pair set the tolerance: one half may have none but short decimals. */
static completed analyse_half(const evs_scheme *pair, imex_group half, const rounding *r, analysis *alone) {
    evs_scheme *tableau = imex_half(pair, half);
    const completed done = tableau && tableau_analyse_rows(tableau, r, alone) && !alone->failed;
    evs_scheme_free(tableau);
    return done;
}

static void add_halves(analysis halves[IMEX_HALVES], analysis *found) {
    /* Else the halves would only repeat what is amiss with the pair. */
    const bool pass_on = !json_array_size(found->warnings);
    findings_column columns[IMEX_HALVES];
    double largest = 0;
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        analysis *alone = &halves[half];
        analysis_set(alone, "warnings", json_incref(alone->warnings));
        analysis_set(found, imex_half_name(half), json_incref(alone->properties));
        found->failed |= alone->failed;
        for (size_t k = 0; pass_on && k < json_array_size(alone->warnings); k++)
            analysis_warn(found, "Of the %s half alone: %s", imex_half_name(half),
                          json_string_value(json_array_get(alone->warnings, k)));
        columns[half] = (findings_column){.name = imex_half_name(half), .found = alone};
        largest = fmax(largest, analysis_number(alone, "max_coefficient"));
    }
    const size_t first = halves[IMEX_EXPLICIT].main.order, second = halves[IMEX_IMPLICIT].main.order;
    analysis_show(found, "Orders of the halves", "%zu and %zu", first, second);
    analysis_add_figure(found, "max_coefficient", "Largest coefficient", largest);
    if (found->main.order < first && found->main.order < second && found->main.order < IMEX_MAX_ORDER)
        analysis_warn(
            found,
            "The halves have orders %zu and %zu, but together only %zu: they miss the conditions that "
            "couple them.",
            first, second, found->main.order);
    text_add(&found->details, "\nEach half alone:\n\n");
    findings_table(&found->details, columns, IMEX_HALVES);
}

completed imex_analyse(const evs_scheme *pair, const rounding *r, analysis *found) {
    const size_t stages = imex_size(pair);
    analysis_show(found, "Scheme", "IMEX, %zu stage%s", stages, stages == 1 ? "" : "s");
    completed done = add_coupled(pair, r, found);
    analysis halves[IMEX_HALVES];
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        analysis_start(&halves[half]);
        done = done && analyse_half(pair, half, r, &halves[half]);
    }
    if (done)
        add_halves(halves, found);
    for (imex_group half = 0; half < IMEX_HALVES; half++)
        analysis_free(&halves[half]);
    return done;
}

completed imex_describe(evs_result *result, description *out) {
    const evs_scheme *pair = result->scheme;
    const rounding r = rounding_of(pair, NULL);
    const size_t stages = imex_size(pair);
    size_t orders[MOST_SOLUTIONS];
    judge *j = judge_new(pair, imex_pose, &r);
    const completed judged = j && system_orders(j, orders);
    const size_t node = judged ? judge_first_failure(j, 0, IMEX_HALVES * stages) : 0;
    judge_free(j);
    if (!judged)
        return false;
    if (node)
        result_warn(result, "%s.c[%zu] is not the sum of its row of A; 'check' says more.",
                    imex_half_name(node > stages ? IMEX_IMPLICIT : IMEX_EXPLICIT), (node - 1) % stages + 1);
    text_add(&out->summary, "An additive (IMEX)");
    tableau_describe_orders(result, out, stages, orders, imex_has_embedded(pair));
    return true;
}
