#include "families/runge_kutta/dense/solvers.h"

#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/dense/derive.h"
#include "families/runge_kutta/dense/picard.h"

#include <math.h>

/* An interpolant of one order less errs by about the tolerance, which a good pair beats at its steps by ten
 * times and more. So a solver gets the method's own order, as far as that is affordable. */
enum { MOST_FULL_ORDER = 8 };

/* Below this, the cubic through the ends of a step is as good as the method. */
enum { LEAST_SWEPT_ORDER = 4 };

static void warn_of_order(evs_result *result, const description *about, size_t order, const char *remedy) {
    if (order + 1 < about->order)
        result_warn(result,
                    "Dense output has order %zu, and the method order %zu, so values between steps are less "
                    "accurate than at them.%s",
                    order, about->order, remedy);
}

/* A pair's steps are as long as its estimate allows. An interpolant's error shows on them if it is well above
 * the method's, and not well below the estimate. A cautious estimate is no guide: the method's next terms
 * then bound what goes unseen. */
static completed find_tolerable_error(const evs_scheme *tableau, const description *about, double *error) {
    const rounding r = rounding_of(tableau, NULL);
    judge *j = judge_new(tableau, tableau_pose, &r);
    const double own = j ? judge_norm(j, RK_MAIN, NO_ROW, about->order + 1) : NAN;
    const double estimate = j ? judge_norm(j, RK_EMBEDDED, NO_ROW, about->embedded_order + 1) : NAN;
    const double next = j ? judge_norm(j, RK_MAIN, NO_ROW, about->order + 2) : NAN;
    judge_free(j);
    *error = fmax(2 * own, fmin(estimate / 10, next));
    return !isnan(own + estimate + next);
}

static completed derive(evs_scheme *tableau, description *about, bool no_extra) {
    dense_remove(tableau);
    dense_goal goal = {.method_order = about->order, .no_extra = no_extra};
    goal.order = !no_extra && about->order <= MOST_FULL_ORDER ? about->order : 0;
    const bool adaptive = goal.order && tableau_is_pair(tableau);
    if (adaptive && !find_tolerable_error(tableau, about, &goal.tolerable_error))
        return false;
    if (!dense_derive(tableau, &goal, &about->dense_order))
        return false;
    const bool may_sweep =
        adaptive && about->order >= LEAST_SWEPT_ORDER && about->dense_order >= about->order;
    return !may_sweep || dense_sweep_as_needed(tableau, about->order);
}

static completed adapt(evs_result *result, description *about, bool no_extra) {
    const bool given = tableau_has_interpolant(result->scheme);
    if (given && about->dense_order && about->dense_order + 1 >= about->order)
        return true;
    if (given)
        result_warn(result, "The given interpolant is not used: another is derived in its place.");
    if (!derive(result->scheme, about, no_extra))
        return false;
    result_set(result, "analysis", "dense_order", json_count(about->dense_order));
    warn_of_order(
        result, about, about->dense_order,
        no_extra ? " --dense adds stages for a higher one, which this solver evaluates on every step." : "");
    return true;
}

static bool is_explicit_tableau(const evs_scheme *scheme) {
    return scheme->family == &tableau_family && tableau_is_explicit(scheme);
}

/* The solvers of stiff problems get no interpolant. */
static void adapt_stiff(evs_result *result, const description *about, size_t order) {
    if (result->scheme->family == &tableau_family && tableau_has_interpolant(result->scheme)) {
        result_warn(result, "The interpolant of an implicit tableau is left out of this export.");
        dense_remove(result->scheme);
    }
    if (order)
        warn_of_order(result, about, order, "");
}

completed dense_adapt_to_scipy(evs_result *result, description *about) {
    return adapt(result, about, false);
}

completed dense_adapt_to_every_step(evs_result *result, description *about, size_t stiff_order) {
    if (is_explicit_tableau(result->scheme))
        return adapt(result, about, true);
    adapt_stiff(result, about, stiff_order);
    return true;
}

void dense_warn_of_carried(evs_result *result, const description *about) {
    warn_of_order(result, about, about->dense_order, "");
}

completed dense_adapt_to_sundials(evs_result *result, description *about) {
    enum { ARKODE_MOST_DEGREE = 5 };
    warn_of_order(result, about, ARKODE_MOST_DEGREE, " ARKODE has only its own interpolant.");
    return true;
}
