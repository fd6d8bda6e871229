#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/blind_spots.h"
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/implicit/implicit.h"
#include "families/runge_kutta/storage/storage.h"

#include <math.h>

/* An explicit method's first stage away from 0 is an Euler step, so its stages are exact for no more than
 * lines. */
static size_t stage_order_of(const analysis *found) {
    return found->wrong_node || !found->main.order ? 0 : 1;
}

bool tableau_is_fsal(const evs_scheme *tableau, const rounding *r) {
    const size_t stages = tableau_stages(tableau);
    rounding by_digits = *r;
    by_digits.rules = (analysis_rules){0};
    for (size_t j = 0; j < stages; j++)
        if (!number_is_zero(tableau_entry(tableau, 0, j)) ||
            !rounding_agree(&by_digits, tableau_entry(tableau, stages - 1, j), &tableau->array[RK_B].at[j]))
            return false;
    return stages > 1;
}

static completed add_orders(judge *j, analysis *found) {
    order_verdict verdicts[MOST_SOLUTIONS];
    if (!system_verdicts(j, found, verdicts))
        return false;
    found->wrong_node = judge_first_failure(j, 0, tableau_stages(j->system.scheme));
    analysis_add_order(found, &j->rounding.rules);
    analysis_add_accuracy(found, &j->rounding);
    analysis_add_norm(found, "error_norm", "Error norm", found->main.error);
    if (found->main.order + 2 <= NEXT_NORM_ORDER)
        analysis_add_norm(found, "next_error_norm", "Next error norm",
                          judge_norm(j, RK_MAIN, NO_ROW, found->main.order + 2));
    else
        analysis_set(found, "next_error_norm", json_null());
    tableau_add_estimators(j, verdicts, found);
    return dense_analyse(j, &verdicts[DENSE_SOLUTION], found) && !stop_asked(j->exact.stop);
}

static completed add_properties(const evs_scheme *tableau, const rounding *r, analysis *found) {
    if (!tableau_is_explicit(tableau))
        return implicit_analyse(tableau, r, found) &&
               (!found->suspects_are_known || implicit_find_stray_entry(tableau, r, found));
    rounding observed = rounding_observed(r, &found->main);
    if (!storage_carry_rounding(tableau, &observed) || !tableau_stability(tableau, &observed, found) ||
        !tableau_ssp(tableau, &observed, found))
        return false;
    analysis_add_count(found, "stage_order", "Stage order", stage_order_of(found));
    /* That takes 2 b_i a_ii = b_i^2, so with a zero diagonal every weight would be 0. */
    analysis_set(found, "symplectic", json_false());
    return true;
}

completed tableau_analyse_rows(const evs_scheme *tableau, const rounding *r, analysis *found) {
    const size_t stages = tableau_stages(tableau);
    analysis_show(found, "Scheme", "%zu stage%s", stages, stages == 1 ? "" : "s");
    judge *j = judge_new(tableau, tableau_pose, r);
    const completed judged = j && storage_add_form(tableau, r, found) && add_orders(j, found);
    judge_free(j);
    if (!judged || !add_properties(tableau, r, found))
        return false;
    analysis_add_flag(found, "fsal", "First same as last", tableau_is_fsal(tableau, r));
    analysis_add_figure(found, "max_coefficient", "Largest coefficient",
                        fmax(numbers_largest(&tableau->array[RK_A]), numbers_largest(&tableau->array[RK_B])));
    if (implicit_excuse_nodes(tableau, found))
        analysis_warn(found, "The nodes are not the sums of their rows, but they keep the order for a "
                             "problem that depends on time.");
    if (found->wrong_node)
        analysis_warn(
            found,
            "c[%zu] is not the sum of its row. The order above is that of A and b: a problem that depends on "
            "time may get less.",
            found->wrong_node);
    tableau_speak_as_typed(tableau, found);
    if (found->main.order == MAX_CHECK_ORDER)
        analysis_warn(found, "Orders above %d are not checked.", MAX_CHECK_ORDER);
    return true;
}

completed tableau_analyse(const evs_scheme *tableau, const rounding *r, analysis *found) {
    if (!tableau_analyse_rows(tableau, r, found))
        return false;
    tableau_add_blind_spots(tableau, found);
    return true;
}
