#include "families/runge_kutta/design/attempt.h"

#include "families/runge_kutta/design/estimator.h"
#include "families/runge_kutta/design/floors.h"
#include "families/runge_kutta/design/nodes.h"
#include "families/runge_kutta/design/polish.h"
#include "families/runge_kutta/design/pursuit.h"
#include "families/runge_kutta/design/step/pursuit.h"
#include "families/runge_kutta/design/work/descent.h"

#include <stdlib.h>
#include <string.h>

/* Far enough beyond doubles to tell a solution from a near miss. */
enum { FIRST_CERTIFICATE_DIGITS = 40 };

static const double least_use = 1e-3;        /* a stage that weighs or differs by less is idle */
static const double least_violation = 1e-12; /* less is rounding */

void rk_attempt_draw(rk_attempt *a, const rk_task *task, random_stream *stream) {
    const rk_goal *goal = &task->goal;
    const size_t s = goal->stages;
    a->assumptions = rk_assumptions_draw(goal, stream);
    double nodes[MAX_SEARCH_STAGES + 1];
    a->holds_nodes = rk_draw_nodes(nodes, goal, &a->assumptions, rk_attempt_stretch(a, goal)->used, stream);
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
    if (task->form->from_tableau)
        task->form->from_tableau(s, a->x);
    for (size_t j = 0; j < s; j++)
        a->x[tableau_dimensions(s) + j] = random_between(stream, -1, 1);
    a->x[rk_vector_length(s) - 1] = rk_first_log_radius(goal->objective);
}

/* A stage is idle when nothing uses it, or when it repeats another. */
static bool has_idle_stage(const rk_system *s) {
    for (size_t j = 0; j < rk_main_stages(&s->task->goal); j++) {
        double use = fabs(s->x[s->e + j]);
        for (size_t i = j + 1; i <= s->stages; i++)
            use += fabs(s->tableau[tableau_index(i, j)]);
        double least_difference = INFINITY;
        for (size_t other = 0; other < j; other++) {
            double difference = 0;
            for (size_t k = 0; k < j; k++)
                difference += fabs(s->tableau[tableau_index(j, k)] -
                                   (k < other ? s->tableau[tableau_index(other, k)] : 0));
            least_difference = fmin(least_difference, difference);
        }
        if (fmin(use, least_difference) < least_use)
            return true;
    }
    return false;
}

static double score_of(rk_system *s) {
    const rk_goal *goal = &s->task->goal;
    if (s->objective == OBJECTIVE_STEP)
        return step_score(s);
    if (rk_has_radius(s->objective))
        return -exp(s->x[s->radius]);
    if (s->objective == OBJECTIVE_ERROR)
        return rk_error_norm(s);
    if (s->objective == OBJECTIVE_WORK)
        return rk_work(s);
    double largest = 0;
    for (size_t k = 0; k < s->e; k++)
        largest = fmax(largest, fmax(fabs(s->x[k]), fabs(s->tableau[k])));
    return largest + (has_idle_stage(s) ? goal->max_coefficient : 0);
}

static uint64_t missed_demands(const rk_system *s) {
    uint64_t missed = 0;
    for (int demand = 0; demand < DEMANDS; demand++)
        missed |= (uint64_t)(s->violation[demand] > least_violation) << demand;
    return missed;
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
        rk_settle(s);
}

completed rk_attempt_judge(rk_attempt *a, rk_system *s) {
    memcpy(a->x, s->x, s->length * sizeof *a->x);
    a->score = INFINITY;
    a->distance = sqrt(s->lm.cost);
    a->residual = rk_system_residual(s);
    a->missed = s->lm.converged ? 1U << DEMAND_ESTIMATOR : missed_demands(s);
    if (!s->lm.converged || (s->task->goal.embedded && rk_estimator_scale(s) == 0))
        return true;
    rk_attempt_restore(a, s);
    mpfr_ptr solution;
    const completed done = rk_polish(s, FIRST_CERTIFICATE_DIGITS, &solution);
    a->missed = solution ? 0 : 1U << DEMAND_CERTIFICATE;
    a->score = solution ? score_of(s) : INFINITY;
    free(solution);
    return done;
}

static completed run_stretching(rk_attempt *a, rk_system *s, random_stream *stream) {
    rk_climb climb;
    if (!(s->task->goal.spectrum ? step_pursue : rk_climb_floors)(s, a->holds_nodes, stream, &climb))
        return false;
    rk_attempt_stretch(a, &s->task->goal)->held = s->floors;
    const bool converged = s->lm.converged;
    if (!rk_attempt_judge(a, s))
        return false;
    if (climb.missed && isfinite(a->score)) {
        a->score = INFINITY;
        a->distance = -climb.progress;
        a->missed = climb.missed;
    } else if (!converged) {
        a->missed = climb.missed ? climb.missed : a->missed & ~climb.blameless;
    }
    return true;
}

completed rk_attempt_run(rk_attempt *a, rk_system *s, random_stream *stream) {
    s->lm.steps = s->lm.evaluations = 0;
    rk_system_set(s, &a->assumptions, a->x);
    completed (*from_start)(rk_system *, bool, random_stream *) =
        s->objective == OBJECTIVE_WORK ? rk_descend_from_start : rk_pursue_from_start;
    rk_attempt_stretch(a, &s->task->goal)->used |= s->task->goal.spectrum != NULL;
    const completed done = rk_attempt_stretch(a, &s->task->goal)->used
                               ? run_stretching(a, s, stream)
                               : from_start(s, a->holds_nodes, stream) && rk_attempt_judge(a, s);
    a->steps = s->lm.steps;
    a->evaluations = s->lm.evaluations;
    return done;
}
