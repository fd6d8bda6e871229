#include "design/rk/attempt.h"

#include "design/rk/approach.h"
#include "design/rk/polish.h"

#include <math.h>
#include <string.h>

enum { FIRST_CERTIFICATE_DIGITS = 40, PULLING_STAGES = 5 };

/* Under this cost the equations hold to rounding, even with large coefficients. */
static const double solved = 1e-23;

/* Rising, and crowded towards 1 as those of accurate methods are. Now and then two change places. */
static void draw_nodes(double *nodes, size_t stages, random_stream *stream) {
    const size_t crowding = 1 + random_below(stream, 3);
    for (size_t i = 1; i + 1 < stages; i++) {
        const double even = random_between(stream, 0, 1);
        const double node = 1 - even * (crowding > 1 ? even : 1) * (crowding > 2 ? even : 1);
        size_t place = i;
        for (; place > 1 && nodes[place - 1] > node; place--)
            nodes[place] = nodes[place - 1];
        nodes[place] = node;
    }
    nodes[stages - 1] = 1;
    if (stages > 3 && random_below(stream, 3) == 0) {
        const size_t i = 1 + random_below(stream, stages - 3);
        const double moved = nodes[i];
        nodes[i] = nodes[i + 1];
        nodes[i + 1] = moved;
    }
}

void rk_attempt_draw(rk_attempt *a, const rk_goal *goal, random_stream *stream) {
    const size_t s = goal->stages;
    a->shape = rk_shape_draw(goal, stream);
    a->holds_nodes = goal->objective != OBJECTIVE_NONE && random_below(stream, goal->order <= 6 ? 4 : 2) != 0;
    double nodes[MAX_SEARCH_STAGES + 1];
    for (size_t i = 1; i <= s; i++)
        nodes[i] = i == s ? 1 : random_between(stream, 0.3, 1.3) * fmin(1, (double)i / (double)(s - 1) + 0.1);
    if (rk_needs_approach(goal))
        a->holds_nodes = rk_approach_nodes(nodes, goal, &a->shape, stream);
    else if (a->holds_nodes)
        draw_nodes(nodes, rk_main_stages(goal), stream);
    /* Positive rows reach a solution many times more often than rows of mixed signs. */
    for (size_t i = 1; i <= s; i++) {
        double *row = a->x + tableau_index(i, 0);
        double sum = 0;
        for (size_t j = 0; j < i; j++)
            sum += row[j] = rk_shape_allows(&a->shape, s, i, j) ? random_between(stream, 0.01, 1) : 0;
        for (size_t j = 0; j < i; j++)
            row[j] *= nodes[i] / sum;
    }
    for (size_t j = 0; j < s; j++)
        a->x[tableau_dimensions(s) + j] = random_between(stream, -1, 1);
    a->x[rk_vector_length(s) - 1] = goal->objective == OBJECTIVE_SSP ? -1 : 0;
}

static double solve(rk_system *s, double damping) {
    s->error_pull = s->radius_pull = 0;
    s->descent.damping = damping;
    const size_t order = s->task->goal.order;
    return rk_system_descend(s, (descent_rule){3000, order < 7 ? 25 : 40, 0.5, 1e-30});
}

/* Solutions fall into many components, parted where two nodes meet. Left to itself, a descent moves the nodes
 * to one of a few easy ones; held for a while, they choose the component. */
static void hold_nodes(rk_system *s) {
    s->error_pull = s->radius_pull = 0;
    s->limited = false;
    rk_system_descend(s, (descent_rule){0});
    for (size_t i = 1; i + s->shape.columns < rk_main_stages(&s->task->goal); i++)
        s->pins[s->pin_count++] = (node_pin){i, 0, s->c[i]};
    s->descent.damping = 1e-2;
    rk_system_descend(s, (descent_rule){30, 10, 0.7, 1e-12});
    s->pin_count = 0;
}

/* The objective pulls ever more weakly against the conditions and limits, which so come to hold exactly. */
static void optimise(rk_system *s, double pull, size_t stages) {
    const rk_goal *goal = &s->task->goal;
    s->descent.damping = 1e-2;
    double before = INFINITY;
    for (size_t stage = 0; stage < stages; stage++) {
        /* While it does not matter, freedom that the radius leaves goes to a small error. */
        s->error_pull = goal->objective == OBJECTIVE_ERROR ? pull : stage < 2 ? pull : 0;
        s->radius_pull = rk_goal_has_radius(goal) ? pull * exp(s->x[s->radius]) : 0;
        const double cost = rk_system_descend(s, (descent_rule){300, 10, 0.999, 0});
        s->descent.damping = fmin(s->descent.damping, pull * pull);
        pull /= 5;
        /* Near a solution the cost is the pull's, and falls with it. */
        if (stage >= 2 && cost > before / 2)
            return;
        before = cost;
    }
}

/* Fits the estimator's row to the rest as it stands, and then frees both. */
static void fit_estimator(rk_system *s) {
    rk_system_set(s, &s->shape, s->x);
    rk_system_hold(s, 0, s->e);
    s->descent.damping = 1e-6;
    rk_system_descend(s, (descent_rule){20, 3, 0.9, 0});
    rk_system_set(s, &s->shape, s->x);
}

static void pursue_objective(rk_system *s, random_stream *stream) {
    const rk_goal *goal = &s->task->goal;
    /* From order 5 the error terms are small, and only a strong pull leads to a better component. */
    const bool strong = goal->objective == OBJECTIVE_ERROR && goal->order >= 5;
    const double strength = strong ? 30 : goal->objective == OBJECTIVE_ERROR ? 1 : 0.03;
    const double pull = strength * pow(10, random_between(stream, -0.7, 0.7));
    if (goal->embedded && !rk_system_estimates(s)) {
        optimise(s, pull, 1);
        fit_estimator(s);
    }
    optimise(s, pull, strong ? PULLING_STAGES + 2 : PULLING_STAGES);
}

/* A stage is idle when nothing uses it, or when it repeats another. */
static bool has_idle_stage(const rk_system *s) {
    for (size_t j = 0; j < rk_main_stages(&s->task->goal); j++) {
        double use = fabs(s->x[s->e + j]);
        for (size_t i = j + 1; i <= s->stages; i++)
            use += fabs(s->x[tableau_index(i, j)]);
        double least_difference = INFINITY;
        for (size_t other = 0; other < j; other++) {
            double difference = 0;
            for (size_t k = 0; k < j; k++)
                difference +=
                    fabs(s->x[tableau_index(j, k)] - (k < other ? s->x[tableau_index(other, k)] : 0));
            least_difference = fmin(least_difference, difference);
        }
        if (fmin(use, least_difference) < 1e-3)
            return true;
    }
    return false;
}

static double score_of(rk_system *s) {
    const rk_goal *goal = &s->task->goal;
    if (rk_goal_has_radius(goal))
        return -exp(s->x[s->radius]);
    if (goal->objective == OBJECTIVE_ERROR) {
        s->error_pull = 1;
        rk_system_descend(s, (descent_rule){0});
        return rk_system_norm(s, s->b, goal->order + 1);
    }
    double largest = 0;
    for (size_t k = 0; k < s->e; k++)
        largest = fmax(largest, fabs(s->x[k]));
    return largest + (has_idle_stage(s) ? goal->max_coefficient : 0);
}

static uint64_t missed_demands(const rk_system *s) {
    uint64_t missed = 0;
    for (int demand = 0; demand < DEMANDS; demand++)
        missed |= (uint64_t)(s->worst[demand] > 1e-12) << demand;
    return missed;
}

/* Some estimators are exactly 0 on quadrature problems, y' = f(t), and let the step grow without bound. */
static bool estimator_is_blind(const rk_system *s) {
    const size_t order = s->task->goal.order;
    double sum = 0, factorial = 1;
    for (size_t i = 0; i < s->stages; i++)
        sum += s->x[s->e + i] * pow(s->c[i], (double)(order - 1));
    for (size_t k = 2; k < order; k++)
        factorial *= (double)k;
    return s->task->goal.embedded && fabs(sum) / factorial < 1e-5 * rk_system_norm(s, s->e, order);
}

void rk_attempt_restore(const rk_attempt *a, rk_system *s) {
    rk_system_set(s, &a->shape, a->x);
    s->limited = true;
    s->error_pull = s->radius_pull = 0;
    rk_system_descend(s, (descent_rule){0});
    if (rk_system_pin(s))
        solve(s, 1e-10);
}

/* False when memory ran out. */
static bool descend(rk_attempt *a, rk_system *s, random_stream *stream, double *cost) {
    const rk_goal *goal = &s->task->goal;
    if (rk_needs_approach(goal)) {
        if (!rk_approach(s, a->holds_nodes, cost))
            return false;
        if (!(*cost <= solved)) {
            *cost = rk_system_descend(s, (descent_rule){0});
            return true;
        }
        memcpy(a->x, s->x, s->length * sizeof *a->x);
    } else {
        /* A random estimator would drag the rest to wherever estimators are easy to find. */
        if (goal->embedded && goal->objective != OBJECTIVE_NONE)
            rk_system_hold(s, s->e, s->radius);
        if (a->holds_nodes)
            hold_nodes(s);
    }
    s->limited = true;
    if (goal->objective != OBJECTIVE_NONE)
        pursue_objective(s, stream);
    *cost = solve(s, goal->objective != OBJECTIVE_NONE ? 1e-6 : rk_needs_approach(goal) ? 1e-10 : 0.1);
    /* At these orders the pull often strands an attempt, which then keeps the solution that it had. */
    if (rk_needs_approach(goal) && goal->objective != OBJECTIVE_NONE && !(*cost <= solved)) {
        rk_system_set(s, &a->shape, a->x);
        *cost = solve(s, 1e-10);
    }
    return true;
}

bool rk_attempt_run(rk_attempt *a, rk_system *s, random_stream *stream) {
    s->descent.steps = s->descent.evaluations = 0;
    rk_system_set(s, &a->shape, a->x);
    double cost;
    if (!descend(a, s, stream, &cost))
        return false;
    memcpy(a->x, s->x, s->length * sizeof *a->x);
    a->score = INFINITY;
    a->distance = isfinite(cost) ? sqrt(cost) : INFINITY;
    a->residual = rk_system_residual(s);
    a->missed = missed_demands(s);
    polish_outcome outcome = POLISH_STALLED;
    if (cost <= solved && estimator_is_blind(s)) {
        a->missed = 1U << DEMAND_ESTIMATOR;
    } else if (cost <= solved) {
        rk_attempt_restore(a, s);
        outcome = rk_polish(s, FIRST_CERTIFICATE_DIGITS, NULL);
        a->missed = outcome == POLISH_CONVERGED ? 0 : 1U << DEMAND_CERTIFICATE;
    }
    if (outcome == POLISH_CONVERGED)
        a->score = score_of(s);
    a->steps = s->descent.steps;
    a->evaluations = s->descent.evaluations;
    return outcome != POLISH_NO_MEMORY;
}
