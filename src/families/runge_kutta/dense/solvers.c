#include "families/runge_kutta/dense/solvers.h"

#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/dense/derive.h"

#include <math.h>

/* An interpolant of one order less errs by about the tolerance, which a good pair beats at its steps by ten
 * times and more. So a solver gets the method's own order, as far as that is affordable. */
enum { MOST_FULL_ORDER = 8 };

void dense_warn_of_order(evs_result *result, const description *about, size_t order, const char *remedy) {
    if (order + 1 < about->order)
        result_warn(result,
                    "Dense output has order %zu, and the method order %zu, so values between steps are less "
                    "accurate than at them.%s",
                    order, about->order, remedy);
}

/* A pair's steps are as long as its estimate allows. An interpolant's error shows on them if it is well above
 * the method's, and not well below the estimate. */
static completed find_tolerable_error(const evs_scheme *tableau, const description *about, double *error) {
    const rounding r = rounding_of(tableau, NULL);
    judge *j = judge_new(tableau, tableau_pose, &r);
    const double own = j ? judge_norm(j, RK_MAIN, NO_ROW, about->order + 1) : NAN;
    const double estimate = j ? judge_norm(j, RK_EMBEDDED, NO_ROW, about->embedded_order + 1) : NAN;
    judge_free(j);
    *error = fmax(2 * own, estimate / 10);
    return !isnan(own + estimate);
}

static completed derive(evs_scheme *tableau, description *about, bool no_extra) {
    dense_remove(tableau);
    dense_goal goal = {.method_order = about->order, .no_extra = no_extra};
    goal.order = !no_extra && about->order <= MOST_FULL_ORDER ? about->order : 0;
    return (!goal.order || !tableau_is_pair(tableau) ||
            find_tolerable_error(tableau, about, &goal.tolerable_error)) &&
           dense_derive(tableau, &goal, &about->dense_order);
}

static completed adapt(evs_result *result, description *about, bool no_extra) {
    evs_scheme *tableau = result->scheme;
    const bool given = tableau_has_interpolant(tableau);
    const bool fits = given && !(no_extra && dense_needs_extra_stages(tableau));
    if (fits && about->dense_order && about->dense_order + 1 >= about->order)
        return true;
    if (given && fits)
        result_warn(result, "The given interpolant has order %zu, so another is derived; 'check' says more.",
                    about->dense_order);
    else if (given)
        result_warn(result,
                    "This solver has no place for the stages of A_dense, so another interpolant is derived.");
    if (!derive(tableau, about, no_extra))
        return false;
    result_set(result, "analysis", "dense_order", json_count(about->dense_order));
    dense_warn_of_order(result, about, about->dense_order,
                        no_extra ? " More would take stages that this solver has no place for." : "");
    return true;
}

completed dense_adapt_with_extra_stages(evs_result *result, description *about) {
    return adapt(result, about, false);
}

completed dense_adapt_to_own_stages(evs_result *result, description *about) {
    return adapt(result, about, true);
}
