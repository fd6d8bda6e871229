#include "families/runge_kutta/design/attempt.h"

#include "families/runge_kutta/design/approach.h"
#include "families/runge_kutta/design/floors.h"
#include "families/runge_kutta/design/polish.h"
#include "families/runge_kutta/design/pursuit.h"

#include <math.h>
#include <string.h>

enum { FIRST_CERTIFICATE_DIGITS = 40 };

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

/* In no order. At order 6, these reach the longest real interval some eight times as often as rising ones. */
static void scatter_nodes(double *nodes, size_t stages, random_stream *stream) {
    for (size_t i = 1; i + 1 < stages; i++)
        nodes[i] = random_between(stream, 0, 1);
    nodes[stages - 1] = 1;
}

void rk_attempt_draw(rk_attempt *a, const rk_goal *goal, random_stream *stream) {
    const size_t s = goal->stages;
    a->assumptions = rk_assumptions_draw(goal, stream);
    const bool stretches = rk_attempt_stretch(a, goal)->used;
    const bool pursues = goal->objective != OBJECTIVE_NONE || stretches;
    a->holds_nodes = pursues && random_below(stream, goal->order <= 6 ? 4 : 2) != 0;
    double nodes[MAX_SEARCH_STAGES + 1];
    for (size_t i = 1; i <= s; i++)
        nodes[i] = i == s ? 1 : random_between(stream, 0.3, 1.3) * fmin(1, (double)i / (double)(s - 1) + 0.1);
    if (rk_needs_approach(goal))
        a->holds_nodes = rk_approach_nodes(nodes, goal, &a->assumptions, stream);
    else if (a->holds_nodes && stretches && goal->nodes != NODES_SORTED && random_below(stream, 3))
        scatter_nodes(nodes, rk_main_stages(goal), stream);
    else if (a->holds_nodes)
        draw_nodes(nodes, rk_main_stages(goal), stream);
    /* Positive rows reach a solution many times more often than rows of mixed signs. */
    for (size_t i = 1; i <= s; i++) {
        double *row = a->x + tableau_index(i, 0);
        double sum = 0;
        for (size_t j = 0; j < i; j++)
            sum += row[j] =
                rk_assumptions_allow(&a->assumptions, s, i, j) ? random_between(stream, 0.01, 1) : 0;
        for (size_t j = 0; j < i; j++)
            row[j] *= nodes[i] / sum;
    }
    for (size_t j = 0; j < s; j++)
        a->x[tableau_dimensions(s) + j] = random_between(stream, -1, 1);
    a->x[rk_vector_length(s) - 1] = rk_first_log_radius(goal->objective);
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
    if (rk_has_radius(s->objective))
        return -exp(s->x[s->radius]);
    if (s->objective == OBJECTIVE_ERROR)
        return rk_error_norm(s);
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
    const rk_stretch *stretch = rk_attempt_stretch(a, &s->task->goal);
    if (stretch->used)
        s->floors = stretch->held;
    rk_system_set(s, &a->assumptions, a->x);
    s->constrained = true;
    s->error_weight = s->radius_weight = 0;
    rk_evaluate(s);
    if (rk_system_pin(s))
        rk_solve(s, 1e-10);
}

bool rk_attempt_judge(rk_attempt *a, rk_system *s, double cost) {
    memcpy(a->x, s->x, s->length * sizeof *a->x);
    a->score = INFINITY;
    a->distance = isfinite(cost) ? sqrt(cost) : INFINITY;
    a->residual = rk_system_residual(s);
    a->missed = missed_demands(s);
    polish_outcome outcome = POLISH_STALLED;
    if (cost <= RK_SOLVED && estimator_is_blind(s)) {
        a->missed = 1U << DEMAND_ESTIMATOR;
    } else if (cost <= RK_SOLVED) {
        rk_attempt_restore(a, s);
        outcome = rk_polish(s, FIRST_CERTIFICATE_DIGITS, NULL);
        a->missed = outcome == POLISH_CONVERGED ? 0 : 1U << DEMAND_CERTIFICATE;
    }
    if (outcome == POLISH_CONVERGED)
        a->score = score_of(s);
    return outcome != POLISH_NO_MEMORY;
}

static bool run_stretching(rk_attempt *a, rk_system *s, random_stream *stream) {
    rk_climb climb;
    if (!rk_climb_floors(s, a->holds_nodes, stream, &climb))
        return false;
    rk_stretch *stretch = rk_attempt_stretch(a, &s->task->goal);
    stretch->held = s->floors;
    if (!rk_attempt_judge(a, s, climb.cost))
        return false;
    if (climb.missed && isfinite(a->score)) {
        a->score = INFINITY;
        a->distance = -climb.progress;
        a->missed = climb.missed;
    } else if (!(climb.cost <= RK_SOLVED)) {
        a->missed = climb.missed ? climb.missed : a->missed & ~climb.blameless;
    }
    return true;
}

bool rk_attempt_run(rk_attempt *a, rk_system *s, random_stream *stream) {
    s->lm.steps = s->lm.evaluations = 0;
    rk_system_set(s, &a->assumptions, a->x);
    double cost;
    const bool done =
        rk_attempt_stretch(a, &s->task->goal)->used
            ? run_stretching(a, s, stream)
            : rk_pursue_from_start(s, a->holds_nodes, stream, &cost) && rk_attempt_judge(a, s, cost);
    a->steps = s->lm.steps;
    a->evaluations = s->lm.evaluations;
    return done;
}
