#include "families/runge_kutta/analysis.h"

#include <math.h>

/* An explicit method's first stage away from 0 is an Euler step, so its stages are exact for no more than
 * lines. */
static size_t stage_order_of(const analysis *found) {
    return found->wrong_node || !found->main.order ? 0 : 1;
}

static void add_embedded(analysis *found) {
    if (!found->has_embedded) {
        analysis_set(found, "embedded_order", json_null());
        analysis_set(found, "embedded_error_norm", json_null());
        return;
    }
    analysis_add_count(found, "embedded_order", "Embedded order", found->embedded.order);
    analysis_add_norm(found, "embedded_error_norm", "Embedded error norm", found->embedded.error);
    /* A good estimator is close to the main row, so its nearly having that row's order is no news. */
    if (found->embedded.order + 1 < found->main.order || !found->embedded.order)
        analysis_warn_of_order(found, &found->embedded, "The second row");
}

completed tableau_analyse(const evs_scheme *tableau, const rounding *r, analysis *found) {
    found->has_embedded = tableau_is_pair(tableau);
    found->wrong_node = tableau_wrong_node(tableau, r);
    if (!tableau_judge(tableau, &tableau->array[RK_B], r, false, &found->main) ||
        (found->has_embedded &&
         !tableau_judge(tableau, &tableau->array[RK_BHAT], r, false, &found->embedded)))
        return false;
    const size_t stages = tableau_stages(tableau);
    analysis_show(found, "Scheme", "%zu stage%s", stages, stages == 1 ? "" : "s");
    analysis_add_order(found, &r->rules);
    analysis_add_norm(found, "error_norm", "Error norm", found->main.error);
    add_embedded(found);
    if (stop_asked(r->rules.stop) || !tableau_stability(tableau, r, found) || !tableau_ssp(tableau, r, found))
        return false;
    analysis_add_count(found, "stage_order", "Stage order", stage_order_of(found));
    analysis_add_flag(found, "fsal", "First same as last", tableau_is_fsal(tableau));
    analysis_add_figure(found, "max_coefficient", "Largest coefficient",
                        fmax(numbers_largest(&tableau->array[RK_A]), numbers_largest(&tableau->array[RK_B])));
    if (found->wrong_node)
        analysis_warn(
            found,
            "c[%zu] is not the sum of its row. The order above is that of A and b: a problem that depends on "
            "time may get less.",
            found->wrong_node);
    if (found->main.order == MAX_CHECK_ORDER)
        analysis_warn(found, "Orders above %d are not checked.", MAX_CHECK_ORDER);
    return true;
}
