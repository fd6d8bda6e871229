/* What every export of a tableau says of it. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/blind_spots.h"
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/storage/export.h"

static const char *const kinds[] = {[RK_EXPLICIT] = "An explicit",
                                    [RK_DIAGONALLY_IMPLICIT] = "A diagonally implicit",
                                    [RK_FULLY_IMPLICIT] = "A fully implicit"};

void tableau_describe_orders(evs_result *result, description *out, size_t stages, const size_t *orders,
                             bool has_embedded) {
    out->order = orders[0];
    out->embedded_order = orders[1];
    out->facts[0] = (struct fact){.name = "stages", .value = stages};
    out->facts[1] = (struct fact){.name = "order", .value = out->order};
    result_set(result, "analysis", "order", json_count(out->order));
    text_printf(&out->summary, " Runge-Kutta method of order %zu", out->order);
    if (has_embedded) {
        out->facts[2] = (struct fact){.name = "embedded_order", .value = out->embedded_order};
        result_set(result, "analysis", "embedded_order", json_count(out->embedded_order));
        text_printf(&out->summary, ", with embedded weights of order %zu", out->embedded_order);
    }
    text_add(&out->summary, ".");
    if (!out->order)
        result_warn(result, "The tableau has order 0, so it does not converge; 'check' says more.");
    if (has_embedded && !out->embedded_order)
        result_warn(result, "bhat has order 0, so it gives no error estimate; 'check' says more.");
}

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
    if (node)
        result_warn(result, "c[%zu] is not the sum of its row of A; 'check' says more.", node);
    text_add(&out->summary, kinds[tableau_structure(tableau)]);
    tableau_describe_orders(result, out, tableau_stages(tableau), orders, tableau_is_pair(tableau));
    tableau_warn_of_blind_spots(result, orders[RK_MAIN], orders[RK_EMBEDDED]);
    if (tableau->form) {
        text_printf(&out->summary, "\nIt was given in the %s form.", tableau->form);
        out->write_code = storage_write_step;
    }
    if (tableau->array[RK_BHAT2].count)
        text_printf(&out->summary,
                    "\nbhat2 is a second estimator, of order %zu. Solvers' tables hold bhat alone.",
                    orders[RK_EMBEDDED2]);
    return dense_describe(result, orders[DENSE_SOLUTION], out);
}
