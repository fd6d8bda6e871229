/* What `check` says of an interpolant. */
#include "families/runge_kutta/dense/conditions.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <stdlib.h>

/* In a table that is right to fewer digits than it shows, a joint may miss by this many times its accuracy,
 * for each power of theta. */
static const double noise_spread = 30;

static bool joint_holds(judge *j, dense_joint joint) {
    return !judge_first_failure(j, dense_joint_identities(&j->system, joint), j->system.stages);
}

/* Whether the stage that makes the slope at one end is evaluated at the solution there. */
static bool is_slope_of_solution(const judge *j, dense_joint joint) {
    const evs_scheme *tableau = j->system.scheme;
    size_t length = 0;
    const number *row = dense_row(tableau, dense_slope_stage(tableau, joint), &length);
    rounding by_digits = j->rounding;
    by_digits.rules = (analysis_rules){0};
    for (size_t k = 0; k < length; k++) {
        const number *b =
            joint == SLOPE_AT_END && k < tableau_stages(tableau) ? &tableau->array[RK_B].at[k] : NULL;
        const double gap = fabs(number_to_double(&row[k]) - (b ? number_to_double(b) : 0));
        if (gap > j->gap_allowance && !(b && rounding_agree(&by_digits, &row[k], b)) &&
            !(b && length > tableau_stages(tableau) && gap <= rounding_as_printed(&row[k], NEVER_SHORT)))
            return false;
    }
    return true;
}

static void add_continuity(judge *j, const order_verdict *v, analysis *found) {
    const double allowance = j->gap_allowance;
    if (v->beyond_digits)
        j->gap_allowance =
            fmax(allowance, noise_spread * (double)dense_degree(j->system.scheme) * v->accuracy);
    const bool continuous = joint_holds(j, VALUE_AT_END);
    bool smooth = continuous;
    for (dense_joint joint = SLOPE_AT_START; joint <= SLOPE_AT_END; joint++)
        smooth = smooth && joint_holds(j, joint) && is_slope_of_solution(j, joint);
    j->gap_allowance = allowance;
    analysis_set(found, "dense_continuous", json_boolean(continuous));
    analysis_set(found, "dense_c1", json_boolean(smooth));
    analysis_show(found, "Dense continuity", "%s",
                  smooth       ? "value and slope"
                  : continuous ? "value"
                               : "none");
    if (!continuous)
        analysis_warn(found,
                      "The interpolant jumps at the end of each step: at theta = 1 its weights are not b.");
}

/* The sum, over the trees of one order, of ((Phi(t, theta) - theta^|t| / gamma(t)) / sigma(t))^2, as a
 * polynomial in theta. `error` has room for one tree's polynomial, of that degree, and a real to work in. */
static void add_squared_errors(judge *j, size_t order, size_t degree, mpfr_ptr error, mpfr_ptr square) {
    const forest *f = &j->exact.forest;
    for (size_t t = f->up_to[order - 1]; t < f->up_to[order] && !stop_asked(j->exact.stop); t++) {
        for (size_t power = 1; power <= degree; power++) {
            const condition c = {.row = (uint32_t)dense_power_row(&j->system, power), .index = (uint32_t)t};
            if (power <= dense_degree(j->system.scheme)) {
                mpfr_set(&error[power], residuals_of(&j->exact, c), MPFR_RNDN);
            } else {
                mpfr_set_si(&error[power], -1, MPFR_RNDN);
                mpfr_div_d(&error[power], &error[power], (double)f->trees[t].density, MPFR_RNDN);
            }
            mpfr_div_d(&error[power], &error[power], (double)f->trees[t].symmetry, MPFR_RNDN);
        }
        for (size_t m = 1; m <= degree; m++)
            for (size_t n = 1; n <= degree; n++)
                reals_add_product(&square[m + n], &error[m], &error[n], &error[degree + 1]);
    }
}

static completed add_extremes(mpfr_srcptr square, size_t degree, mpfr_ptr work, analysis *found) {
    double turns[POLYNOMIAL_MOST_DEGREE + 1];
    const int count = polynomial_sign_changes(square, degree, 1, 1, turns);
    if (count < 0)
        return false;
    double at = 1, largest = polynomial_at(square, degree, 1, work);
    for (int k = 0; k < count; k++) {
        const double value = polynomial_at(square, degree, turns[k], work);
        at = value > largest ? turns[k] : at;
        largest = fmax(largest, value);
    }
    mpfr_ptr mean = work + 1;
    for (size_t n = 0; n <= degree; n++) {
        mpfr_div_ui(work, &square[n], n + 1, MPFR_RNDN);
        mpfr_add(mean, mean, work, MPFR_RNDN);
    }
    analysis_add_norm(found, "dense_error_max", "Dense error, largest", sqrt(largest));
    analysis_set(found, "dense_error_max_at", json_double(at));
    analysis_add_norm(found, "dense_error_rms", "Dense error, rms", sqrt(real_to_double(mean)));
    return true;
}

static completed add_errors(judge *j, size_t order, analysis *found) {
    const size_t typed = dense_degree(j->system.scheme), degree = order > typed ? order : typed;
    mpfr_ptr error = reals_new(degree + 2, j->rounding.precision);
    mpfr_ptr square = reals_new(2 * degree + 3, j->rounding.precision);
    completed done = error && square && judge_list(j, DENSE_SOLUTION, order);
    if (done) {
        add_squared_errors(j, order, degree, error, square);
        done =
            !stop_happened(j->exact.stop) && add_extremes(square, 2 * degree, square + 2 * degree + 1, found);
    }
    free(error);
    free(square);
    return done;
}

completed dense_analyse(judge *j, const order_verdict *v, analysis *found) {
    const evs_scheme *tableau = j->system.scheme;
    if (!tableau_has_interpolant(tableau))
        return true;
    analysis_add_verdict(found, "dense_order", "Dense order", v);
    analysis_set(found, "dense_accuracy", json_double(v->accuracy));
    analysis_add_count(found, "dense_stages", "Dense stages", dense_stages(tableau));
    /* An interpolant of least error is near the next order by design. */
    order_verdict told = *v;
    if (v->order && v->order + 1 >= found->main.order)
        told.near_order = v->order;
    told.doubtful &= !found->main.doubtful;
    analysis_warn_of_order(found, &told, "The interpolant");
    add_continuity(j, v, found);
    const size_t node =
        judge_first_failure(j, dense_node_identities(&j->system), tableau->array[RK_C_DENSE].count);
    if (node)
        analysis_warn(found, "c_dense[%zu] is not the sum of its row of A_dense.", node);
    return add_errors(j, v->order + 1, found);
}
