#include "families/runge_kutta/design/pursuit.h"

#include "families/runge_kutta/design/approach.h"

#include <math.h>
#include <string.h>

enum { PULLING_STAGES = 5, SHARPENING_STAGES = 4, LOWERING_STAGES = 6 };

/* About where the stages of an ordinary pull end. */
static const double sharpening_pull = 1e-4;

double rk_solve(rk_system *s, double damping) {
    s->error_weight = s->radius_weight = 0;
    s->lm.damping = damping;
    const size_t order = s->task->goal.order;
    return rk_minimise(s, (lm_rule){3000, order < 7 ? 25 : 40, 0.5, 1e-30});
}

/* Solutions fall into many components, parted where two nodes meet. Left to itself, a descent moves the nodes
 * to one of a few easy ones; held for a while, they choose the component. */
static void hold_nodes(rk_system *s) {
    s->error_weight = s->radius_weight = 0;
    s->constrained = false;
    rk_evaluate(s);
    for (size_t i = 1; i + s->assumptions.d1 < rk_main_stages(&s->task->goal); i++)
        s->pins[s->pin_count++] = (node_pin){i, 0, s->c[i]};
    s->lm.damping = 1e-2;
    rk_minimise(s, (lm_rule){30, 10, 0.7, 1e-12});
    s->pin_count = 0;
}

/* The objective pulls ever more weakly against the conditions and limits, which so come to hold exactly. */
static void optimise(rk_system *s, double pull, size_t stages) {
    s->lm.damping = 1e-2;
    double before = INFINITY;
    for (size_t stage = 0; stage < stages; stage++) {
        /* While it does not matter, freedom that the radius leaves goes to a small error. */
        s->error_weight = s->objective == OBJECTIVE_ERROR ? pull : stage < 2 ? pull : 0;
        s->radius_weight = rk_has_radius(s->objective) ? pull * exp(s->x[s->radius]) : 0;
        const double cost = rk_minimise(s, (lm_rule){300, 10, 0.999, 0});
        s->lm.damping = fmin(s->lm.damping, pull * pull);
        pull /= 5;
        /* Near a solution the cost is the pull's, and falls with it. */
        if (stage >= 2 && cost > before / 2)
            return;
        before = cost;
    }
}

/* Fits the estimator's row to the rest as it stands, and then frees both. */
static void fit_estimator(rk_system *s) {
    rk_system_set(s, &s->assumptions, s->x);
    rk_system_hold(s, 0, s->e);
    s->lm.damping = 1e-6;
    rk_minimise(s, (lm_rule){20, 3, 0.9, 0});
    rk_system_set(s, &s->assumptions, s->x);
}

static void pursue_objective(rk_system *s, random_stream *stream) {
    const rk_goal *goal = &s->task->goal;
    /* From order 5 the error terms are small, and only a strong pull leads to a better component. */
    const bool strong = s->objective == OBJECTIVE_ERROR && goal->order >= 5;
    const double strength = strong ? 30 : s->objective == OBJECTIVE_ERROR ? 1 : 0.03;
    const double pull = strength * pow(10, random_between(stream, -0.7, 0.7));
    if (goal->embedded && !rk_system_estimates(s)) {
        optimise(s, pull, 1);
        fit_estimator(s);
    }
    optimise(s, pull, strong ? PULLING_STAGES + 2 : PULLING_STAGES);
}

double rk_pursue(rk_system *s, random_stream *stream) {
    pursue_objective(s, stream);
    return rk_solve(s, 1e-6);
}

bool rk_pursue_from_start(rk_system *s, bool holds_nodes, random_stream *stream, double *cost) {
    const rk_goal *goal = &s->task->goal;
    double approached[MOST_ENTRIES];
    if (rk_needs_approach(goal)) {
        if (!rk_approach(s, holds_nodes, cost))
            return false;
        if (!(*cost <= RK_SOLVED)) {
            *cost = rk_evaluate(s);
            return true;
        }
        memcpy(approached, s->x, s->length * sizeof *s->x);
    } else {
        /* A random estimator would drag the rest to wherever estimators are easy to find. */
        if (goal->embedded && s->objective != OBJECTIVE_NONE)
            rk_system_hold(s, s->e, s->radius);
        if (holds_nodes)
            hold_nodes(s);
    }
    s->constrained = true;
    *cost = s->objective != OBJECTIVE_NONE ? rk_pursue(s, stream)
                                           : rk_solve(s, rk_needs_approach(goal) ? 1e-10 : 0.1);
    /* At these orders the pull often strands an attempt, which then keeps the solution that it had. */
    if (rk_needs_approach(goal) && s->objective != OBJECTIVE_NONE && !(*cost <= RK_SOLVED)) {
        rk_system_set(s, &s->assumptions, approached);
        *cost = rk_solve(s, 1e-10);
    }
    return true;
}

double rk_sharpen(rk_system *s) {
    s->error_weight = 0;
    for (size_t stage = 0; stage < SHARPENING_STAGES; stage++) {
        const double pull = sharpening_pull / pow(5, (double)stage);
        s->radius_weight = pull * exp(s->x[s->radius]);
        s->lm.damping = pull * pull;
        rk_minimise(s, (lm_rule){100, 10, 1 - 1e-11, 0});
    }
    return rk_solve(s, 1e-12);
}

double rk_lower_error(rk_system *s, double pull) {
    s->radius_weight = 0;
    s->lm.damping = 1e-2;
    for (size_t stage = 0; stage < LOWERING_STAGES; stage++) {
        s->error_weight = pull;
        rk_minimise(s, (lm_rule){100, 10, 0.999, 0});
        s->lm.damping = fmin(s->lm.damping, pull * pull);
        pull /= 5;
    }
    return rk_solve(s, 1e-10);
}

double rk_error_norm(rk_system *s) {
    s->error_weight = 1;
    rk_evaluate(s);
    return rk_system_norm(s, s->b, s->task->goal.order + 1);
}
