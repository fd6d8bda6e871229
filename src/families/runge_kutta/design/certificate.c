#include "families/runge_kutta/design/certificate.h"

#include "families/runge_kutta/blind_spots.h"
#include "families/runge_kutta/design/estimator.h"
#include "families/runge_kutta/design/floors.h"
#include "families/runge_kutta/design/polish.h"
#include "families/runge_kutta/design/step/pursuit.h"
#include "families/runge_kutta/design/two_registers.h"
#include "families/runge_kutta/rounded_row.h"

#include <math.h>
#include <stdlib.h>

enum { GUARD_DIGITS = 20 }; /* polished beyond those printed */

/* The share of the radius that was found which the printed digits must keep. */
static const double least_radius_share = 0.999;

static completed add_estimator(rk_system *s, mpfr_ptr x, evs_scheme *tableau) {
    analysis plain;
    const completed done =
        analysis_run(&plain, tableau, &(analysis_rules){.stop = s->stop}, NULL) == EVS_OK &&
        numbers_resize(&tableau->array[RK_BHAT], s->stages);
    const double scale = rk_estimator_final_scale(s, plain.main.error);
    analysis_free(&plain);
    for (size_t j = 0; done && j < s->stages; j++) {
        mpfr_mul_d(&x[s->e + j], &x[s->e + j], scale, MPFR_RNDN);
        mpfr_add(&x[s->e + j], &x[s->e + j], &x[s->b + j], MPFR_RNDN);
        tableau_round_entry(&tableau->array[RK_BHAT].at[j], &x[s->e + j], s->task->goal.digits);
    }
    return done;
}

static completed print_digits(rk_system *s, mpfr_ptr x, evs_scheme *tableau) {
    const rk_goal *goal = &s->task->goal;
    mpfr_ptr sum = reals_new(1, mpfr_get_prec(x));
    for (size_t i = 1; sum && i <= s->stages; i++) {
        mpfr_srcptr row = x + tableau_index(i, 0);
        mpfr_set_zero(sum, 1);
        for (size_t j = 0; j < i; j++)
            mpfr_add(sum, sum, &row[j], MPFR_RNDN);
        number node;
        number_init(&node);
        tableau_round_entry(&node, sum, goal->digits);
        tableau_round_row(i < s->stages ? tableau_entry(tableau, i, 0) : tableau->array[RK_B].at, row, i,
                          &node, goal->digits);
        if (i < s->stages)
            number_set(&tableau->array[RK_C].at[i], &node);
        number_clear(&node);
    }
    const completed done = sum && (!goal->embedded || add_estimator(s, x, tableau));
    free(sum);
    return done;
}

static bool nodes_hold(const rk_goal *goal, const numbers *c) {
    for (size_t i = 1; goal->nodes != NODES_FREE && i < c->count; i++)
        if (mpq_cmp(c->at[i].value, c->at[goal->nodes == NODES_SORTED ? i - 1 : 0].value) < 0 ||
            mpq_cmp_ui(c->at[i].value, 1, 1) > 0)
            return false;
    return true;
}

static bool estimates_well(const rk_goal *goal, const evs_scheme *tableau, const analysis *found) {
    if (found->embedded.order + 1 != goal->order ||
        found->embedded.error < RK_LEAST_NORM_RATIO * found->main.error)
        return false;
    const pair_sight sight = tableau_sight(tableau, goal->order, found->embedded.order);
    return pair_sight_needed_scale(&sight) <= 1;
}

static bool meets_goal(const rk_goal *goal, const rk_attempt *a, const evs_scheme *tableau,
                       const analysis *found) {
    const double radius =
        analysis_number(found, goal->objective == OBJECTIVE_REAL        ? "real_stability"
                               : goal->objective == OBJECTIVE_IMAGINARY ? "imaginary_stability"
                               : goal->objective == OBJECTIVE_STEP      ? "strict_step"
                                                                        : "ssp");
    return found->main.order >= goal->order && !found->wrong_node &&
           nodes_hold(goal, &tableau->array[RK_C]) &&
           analysis_number(found, "max_coefficient") <= goal->max_coefficient &&
           analysis_number(found, "real_stability") >= rk_floor_tolerated(goal, goal->min_real) &&
           analysis_number(found, "imaginary_stability") >= rk_floor_tolerated(goal, goal->min_imaginary) &&
           (!goal->min_step || analysis_number(found, "strict_step") >= step_floor_tolerated(goal)) &&
           (!goal->fsal || analysis_number(found, "fsal") != 0) &&
           (!goal->embedded || estimates_well(goal, tableau, found)) &&
           (!rk_has_radius(goal->objective) || radius >= -least_radius_share * a->score);
}

completed rk_certify(const rk_task *task, const rk_attempt *a, stop_hook *stop, evs_scheme **tableau,
                     analysis *found) {
    *tableau = NULL;
    rk_system *s = rk_system_new(task);
    if (!s)
        return false;
    s->stop = stop;
    rk_attempt_restore(a, s);
    mpfr_ptr x = NULL;
    completed done = rk_polish(s, task->goal.digits + GUARD_DIGITS, &x);
    const bool in_form = task->goal.two_registers;
    evs_scheme *printed = !x        ? NULL
                          : in_form ? rk_two_registers_scheme(s->stages, x, task->goal.digits)
                                    : tableau_new(s->stages);
    if (x && (done = printed && (in_form || print_digits(s, x, printed)))) {
        done = analysis_run(found, printed,
                            &(analysis_rules){.certified_digits = task->goal.digits,
                                              .stop = stop,
                                              .spectrum = task->goal.spectrum},
                            NULL) == EVS_OK;
        if (done && meets_goal(&task->goal, a, printed, found))
            *tableau = printed;
        else
            analysis_free(found);
    }
    if (!*tableau)
        evs_scheme_free(printed);
    free(x);
    rk_system_free(s);
    return done || stop_happened(stop);
}
