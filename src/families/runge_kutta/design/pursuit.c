#include "families/runge_kutta/design/pursuit.h"

#include "families/runge_kutta/design/nodes.h"

#include <string.h>

/* Rounds of the penalty method. The weight falls by FALL in each, and the first few decide the result. */
enum {
    ROUNDS = 5,
    STRONG_ROUNDS = 7,
    SHARPENING_ROUNDS = 4,
    LOWERING_ROUNDS = 6,
    ROUGH_ROUNDS = 3,
    EARLY_ROUNDS = 2,
    FALL = 5
};

/* First penalty weights. From order 5 the error coefficients are small, and only a strong weight leads to a
 * better component. Sharpening starts about where the rounds for a radius end. */
static const double radius_weight = 0.03, error_weight = 1, strong_weight = 30, sharpening_weight = 1e-4;
static const double weight_decades = 0.7; /* attempts differ by this much either way, to reach other optima */

/* The nearer a start is to a solution, the less its first step is damped. */
static const double random_damping = 0.1, far_damping = 1e-2, near_damping = 1e-6, settling_damping = 1e-10,
                    sharpened_damping = 1e-12;

/* Near a solution the cost falls fast, so a solve that does not halve it in good time is given up. High
 * orders pass longer plateaus. */
enum { SOLVING_STEPS = 3000, PATIENCE = 25, LONG_PATIENCE = 40 };
static const lm_rule solving = {.most_steps = SOLVING_STEPS, .gain = 0.5, .enough = 1e-30};
static const lm_rule approaching = {.most_steps = SOLVING_STEPS, .gain = 0.5, .enough = 1e-29};

/* With a penalty the cost does not vanish, so a round goes on for as long as it gains at all. */
static const lm_rule penalised = {.most_steps = 300, .patience = 10, .gain = 0.999};
static const lm_rule lowering = {.most_steps = 100, .patience = 10, .gain = 0.999};
static const lm_rule roughing = {.most_steps = 60, .patience = 10, .gain = 0.95};
static const lm_rule sharpening = {.most_steps = 100, .patience = 10, .gain = 1 - 1e-11};

/* These only prepare a start, and so are short. */
static const lm_rule holding = {.most_steps = 30, .patience = 10, .gain = 0.7, .enough = 1e-12};
static const lm_rule holding_9 = {.most_steps = 40, .patience = 20, .gain = 0.5, .enough = 1e-26};
static const lm_rule holding_10 = {.most_steps = 100, .patience = 20, .gain = 0.5, .enough = 1e-26};
static const lm_rule fitting = {.most_steps = 20, .patience = 3, .gain = 0.9};

static bool solve(rk_system *s, double damping) {
    s->error_weight = s->radius_weight = 0;
    lm_rule rule = solving;
    rule.damping = damping;
    rule.patience = s->task->goal.order < 7 ? PATIENCE : LONG_PATIENCE;
    return rk_minimise(s, rule);
}

bool rk_settle(rk_system *s) {
    return solve(s, settling_damping);
}

bool rk_return_to(rk_system *s, const double *x) {
    rk_system_set(s, &s->assumptions, x);
    return rk_settle(s);
}

/* Solutions fall into many components, parted where two nodes meet. Left to itself, the solver moves the
 * nodes to one of a few easy ones; held for a while, they choose the component. */
static void hold_nodes(rk_system *s, size_t first, size_t end, lm_rule rule) {
    rk_evaluate(s);
    for (size_t i = first; i < end; i++)
        s->pins[s->pin_count++] = (node_pin){.i = i, .value = s->c[i]};
    rk_minimise(s, rule);
    s->pin_count = 0;
}

static void hold_all_nodes(rk_system *s) {
    s->constrained = false;
    s->lm.damping = far_damping;
    hold_nodes(s, 1, rk_main_stages(&s->task->goal) - s->assumptions.d1,
               holding); /* D(1) sets the last node */
    s->constrained = true;
}

/* The quadratic penalty method (Nocedal and Wright, Numerical Optimization, section 17.1), with a falling
 * weight on the objective in place of a rising one on the constraints. Returns the next weight. */
static double penalty_round(rk_system *s, double weight, bool on_error, bool on_radius, lm_rule rule) {
    s->error_weight = on_error ? weight : 0;
    s->radius_weight = on_radius ? weight * exp(s->x[s->radius]) : 0;
    rk_minimise(s, rule);
    s->lm.damping = fmin(s->lm.damping, weight * weight);
    return weight / FALL;
}

static void optimise(rk_system *s, double weight, size_t rounds) {
    s->lm.damping = far_damping;
    for (size_t round = 0; round < rounds; round++) {
        const double before = s->lm.cost;
        /* While it does not matter, freedom that the radius leaves goes to a small error. */
        const bool on_error = s->objective == OBJECTIVE_ERROR || round < EARLY_ROUNDS;
        weight = penalty_round(s, weight, on_error, rk_has_radius(s->objective), penalised);
        /* Near a solution the cost is the objective's, and falls with its weight. */
        if (round >= EARLY_ROUNDS && s->lm.cost > before / 2)
            return;
    }
}

bool rk_pursue(rk_system *s, random_stream *stream) {
    const bool on_error = s->objective == OBJECTIVE_ERROR, strong = on_error && s->task->goal.order >= 5;
    const double usual = on_error ? error_weight : radius_weight;
    const double weight =
        (strong ? strong_weight : usual) * pow(10, random_between(stream, -weight_decades, weight_decades));
    if (s->task->goal.embedded && !rk_system_estimates(s)) {
        /* The estimator's row is fitted to the rest after one round, and then both are free. */
        optimise(s, weight, 1);
        rk_system_set(s, &s->assumptions, s->x);
        rk_system_hold(s, 0, s->e);
        s->lm.damping = near_damping;
        rk_minimise(s, fitting);
        rk_system_set(s, &s->assumptions, s->x);
    }
    optimise(s, weight, strong ? STRONG_ROUNDS : ROUNDS);
    return solve(s, near_damping);
}

completed rk_approach(rk_system *s, bool holds_nodes) {
    const rk_task *whole = s->task;
    rk_task pruned;
    const completed ready = rk_task_prune(&pruned, whole, &s->assumptions);
    if (ready) {
        s->task = &pruned;
        s->constrained = true;
        s->lm.damping = random_damping;
        if (holds_nodes && !rk_is_high_order(&whole->goal))
            hold_all_nodes(s);
        else if (holds_nodes)
            hold_nodes(s, RK_FIRST_HELD, rk_main_stages(&whole->goal) - 1,
                       whole->goal.order == 9 ? holding_9 : holding_10);
        lm_rule rule = approaching;
        rule.patience = holds_nodes ? PATIENCE : LONG_PATIENCE;
        rk_minimise(s, rule);
        s->task = whole;
    }
    rk_task_free(&pruned);
    return ready;
}

/* At high orders the objective often strands an attempt, which then keeps the solution that it had. */
static void pursue_approached(rk_system *s, random_stream *stream) {
    double approached[MOST_ENTRIES];
    memcpy(approached, s->x, s->length * sizeof *s->x);
    if (!s->lm.converged)
        rk_evaluate(s);
    else if (s->objective == OBJECTIVE_NONE || !rk_pursue(s, stream))
        rk_return_to(s, approached);
}

completed rk_pursue_from_start(rk_system *s, bool holds_nodes, random_stream *stream) {
    const rk_goal *goal = &s->task->goal;
    s->error_weight = s->radius_weight = 0;
    if (rk_is_high_order(goal)) {
        if (!rk_approach(s, holds_nodes))
            return false;
        pursue_approached(s, stream);
        return true;
    }
    /* A random estimator would drag the rest to wherever estimators are easy to find. */
    if (goal->embedded && s->objective != OBJECTIVE_NONE)
        rk_system_hold(s, s->e, s->radius);
    s->lm.damping = far_damping;
    if (holds_nodes)
        hold_all_nodes(s);
    s->constrained = true;
    if (s->objective == OBJECTIVE_NONE)
        solve(s, random_damping);
    else
        rk_pursue(s, stream);
    return true;
}

bool rk_sharpen(rk_system *s) {
    for (size_t round = 0; round < SHARPENING_ROUNDS; round++) {
        const double weight = sharpening_weight / pow(FALL, (double)round);
        s->lm.damping = weight * weight;
        penalty_round(s, weight, false, true, sharpening);
    }
    return solve(s, sharpened_damping);
}

bool rk_lower_error(rk_system *s, double weight) {
    s->lm.damping = far_damping;
    for (size_t round = 0; round < LOWERING_ROUNDS; round++)
        weight = penalty_round(s, weight, true, false, lowering);
    return rk_settle(s);
}

bool rk_lower_error_roughly(rk_system *s) {
    double weight = s->task->goal.order >= 5 ? strong_weight : error_weight;
    s->lm.damping = far_damping;
    for (size_t round = 0; round < ROUGH_ROUNDS; round++)
        weight = penalty_round(s, weight, true, false, roughing);
    return solve(s, near_damping);
}

double rk_error_norm(rk_system *s) {
    s->error_weight = 1;
    rk_evaluate(s);
    return rk_system_norm(s, s->b, s->task->goal.order + 1);
}
