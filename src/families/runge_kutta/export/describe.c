/* What every export of a tableau says of it. */
#include "families/runge_kutta/analysis.h"

completed tableau_describe(evs_result *result, description *out) {
    const evs_scheme *tableau = result->scheme;
    const rounding r = rounding_of(tableau, NULL);
    size_t orders[MOST_SOLUTIONS];
    judge *j = judge_new(tableau, tableau_pose, &r);
    const completed judged = j && system_orders(j, orders);
    const size_t node = judged ? judge_first_failure(j, 0, tableau_stages(tableau)) : 0;
    judge_free(j);
    if (!judged)
        return false;
    out->order = orders[0];
    out->embedded_order = orders[1];
    out->facts[0] = (struct fact){.name = "stages", .value = tableau_stages(tableau)};
    out->facts[1] = (struct fact){.name = "order", .value = out->order};
    result_set(result, "analysis", "order", json_count(out->order));
    text_printf(&out->summary, "An explicit Runge-Kutta method of order %zu", out->order);
    if (tableau_is_pair(tableau)) {
        out->facts[2] = (struct fact){.name = "embedded_order", .value = out->embedded_order};
        result_set(result, "analysis", "embedded_order", json_count(out->embedded_order));
        text_printf(&out->summary, ", with embedded weights of order %zu", out->embedded_order);
    }
    text_add(&out->summary, ".");
    if (node)
        result_warn(result, "c[%zu] is not the sum of its row of A; 'check' says more.", node);
    if (!out->order)
        result_warn(result, "The tableau has order 0, so it does not converge; 'check' says more.");
    if (tableau_is_pair(tableau) && !out->embedded_order)
        result_warn(result, "bhat has order 0, so it gives no error estimate; 'check' says more.");
    return true;
}
