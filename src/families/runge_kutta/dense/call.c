/* The public call that derives an interpolant. */
#include <evoscheme/design.h>

#include "base/error.h"
#include "base/host.h"
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/dense/derive.h"

static evs_status derive(evs_scheme *tableau, size_t order, evs_error *error) {
    dense_remove(tableau);
    const rounding r = rounding_of(tableau, NULL);
    size_t orders[MOST_SOLUTIONS] = {0};
    judge *j = judge_new(tableau, tableau_pose, &r);
    const completed judged = j && system_orders(j, orders);
    judge_free(j);
    if (!judged)
        return OUT_OF_MEMORY(error);
    if (!orders[0] || order > orders[0])
        return REFUSE(error, "the method has order %zu, so no continuous interpolant has order %zu",
                      orders[0], order ? order : 1);
    size_t reached = 0;
    if (!dense_derive(tableau, &(dense_goal){.method_order = orders[0], .order = order}, &reached))
        return OUT_OF_MEMORY(error);
    if (!reached || reached < order)
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "the best interpolant that was found has order %zu: more may take more digits than the "
                    "tableau has, or over %d stages",
                    reached, MAX_CHECK_STAGES);
    if (!order && reached + 1 < orders[0])
        text_printf(&tableau->passed_over, "%sThe interpolant that was derived has only order %zu.",
                    tableau->passed_over.length ? " " : "", reached);
    return EVS_OK;
}

evs_status evs_derive_interpolant(const evs_scheme *scheme, size_t order, evs_scheme **derived,
                                  evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(derived, error);
    if (!scheme || scheme->family != &tableau_family || !tableau_is_explicit(scheme))
        return REFUSE(error, "an interpolant can be derived only for an explicit Runge-Kutta tableau");
    if (order > MOST_DERIVED_ORDER)
        return REFUSE(error, "interpolants are derived up to order %d", MOST_DERIVED_ORDER);
    evs_scheme *copy = NULL;
    TRY(scheme_recovered(scheme, &copy, error));
    const evs_status status = derive(copy, order, error);
    if (status == EVS_OK)
        *derived = copy;
    else
        evs_scheme_free(copy);
    return status;
}
