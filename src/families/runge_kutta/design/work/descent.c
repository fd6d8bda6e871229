#include "families/runge_kutta/design/work/descent.h"

#include "engine/adaptation.h"
#include "families/runge_kutta/design/estimator.h"
#include "families/runge_kutta/design/pursuit.h"
#include "families/runge_kutta/design/work/chart.h"
#include "families/runge_kutta/design/work/models.h"

#include <string.h>

/* Enough to tell a promising family from a poor one. */
static const rk_descent first_descent = {.generations = 30, .offspring = 10, .samples = 1};

/* Mutations, in the chart's lengths: the first, and one so short that the descent has ended. */
static const double first_step = 0.2, least_step = 1e-4;

/* Penalties on the logarithm of the work, steep enough to outweigh any gain. They begin this far inside their
 * limits, since the mean wanders about a limit. */
static const double limit_penalty = 0.3, violation_penalty = 3, limit_margin = 0.03;

/* That of Verner's 6(5) pair. Left free, evolution crowds the nodes in twos, which saves work on smooth
 * problems and hides a pulse between them. */
static const double most_pulse_shortfall = 2;

/* An estimator with this strain has a blind spot that its whole family shares. */
static const double hopeless_strain = 1e5;

/* Newton's method can meet the equations that it picked and miss the others. */
static const double most_residual = 1e-9;

/* The largest logarithm of a change in the estimator's size. */
static const double most_correction = 3;

static_assert((size_t)MAX_SEARCH_STAGES < (size_t)SOLVER_STAGES, "the solver must hold any design");

static model_score measure(const rk_system *s, double norm, size_t first, size_t samples) {
    const rk_goal *goal = &s->task->goal;
    const double scale = norm / rk_system_norm(s, s->e, goal->order);
    double c[SOLVER_STAGES] = {0}, e[SOLVER_STAGES] = {0};
    for (size_t i = 0; i < s->stages; i++) {
        c[i] = s->c[i];
        e[i] = scale * s->tableau[s->e + i];
    }
    c[rk_main_stages(goal)] = 1;
    const pair_table pair = {
        .evaluations = rk_main_stages(goal), .a = s->tableau, .c = c, .e = e, .order = (double)goal->order};
    return models_measure(s->task->models, pair, first, samples);
}

/* The size of the estimator only scales the tolerance. Pairs are measured at the embedded error norm that
 * makes errors equal to tolerances on average, so that all are compared at the same errors. */
static double corrected(double norm, double excess) {
    return norm * exp(fmax(-most_correction, fmin(most_correction, excess)));
}

static double calibrated_norm(const rk_system *s) {
    double norm = rk_estimator_norm(s->task->goal.order) / 10;
    for (size_t sample = 0; sample < 3; sample++)
        norm = corrected(norm, measure(s, norm, sample, 1).excess);
    return norm;
}

static double pulse_penalty(const rk_system *s) {
    return limit_penalty * fmax(0, log(rk_estimator_pulse_shortfall(s) / most_pulse_shortfall));
}

double rk_work(const rk_system *s) {
    const model_score score = measure(s, calibrated_norm(s), 0, s->task->models->samples);
    return score.failures ? INFINITY : exp(score.work + pulse_penalty(s));
}

static double penalty_of(const rk_system *s) {
    double largest = 0;
    for (size_t k = 0; k < s->e; k++)
        largest = fmax(largest, fabs(s->x[k]));
    const double beyond = fmax(0, log(largest / s->task->goal.max_coefficient) + limit_margin) +
                          fmax(0, log(rk_estimator_strain(s)) + limit_margin);
    return limit_penalty * beyond + pulse_penalty(s) +
           violation_penalty * (s->violation[DEMAND_NODES] + s->violation[DEMAND_REAL] +
                                s->violation[DEMAND_IMAGINARY] + s->violation[DEMAND_STEP]);
}

static bool meets_equations(const rk_system *s) {
    for (size_t i = 0; i < s->lm.trial.equations; i++)
        if (!(fabs(s->lm.trial.residuals[i]) < most_residual))
            return false;
    return true;
}

typedef struct lineage {
    rk_system *system;
    const rk_task *whole;
    rk_task pruned; /* for Newton's method, and the system's task but for a moment */
    rk_chart chart;
    adaptation strategy;
    double norm;
} lineage;

static double fitness_of(const lineage *l, const double *coordinates, size_t first, size_t samples,
                         double *excess) {
    rk_system *s = l->system;
    if (!rk_chart_solve(&l->chart, coordinates))
        return INFINITY;
    s->task = l->whole;
    s->constrained = true;
    rk_equations_evaluate(s, &s->lm.trial);
    double fitness = meets_equations(s) ? penalty_of(s) : INFINITY;
    if (isfinite(fitness)) {
        const model_score score = measure(s, l->norm, first, samples);
        fitness += score.work;
        *excess = score.excess;
    }
    s->task = &l->pruned;
    return isfinite(fitness) ? fitness : INFINITY;
}

/* All the offspring meet the same problems, and the next generation others: luck does not last. */
static void breed(lineage *l, rk_descent plan, random_stream *stream) {
    offspring brood[MOST_OFFSPRING];
    const size_t first = random_below(stream, l->whole->models->samples);
    double least = INFINITY, its_excess = 0;
    for (size_t k = 0; k < plan.offspring; k++) {
        adaptation_draw(&l->strategy, &brood[k], stream);
        double excess = 0;
        brood[k].fitness = fitness_of(l, brood[k].x, first, plan.samples, &excess);
        its_excess = brood[k].fitness < least ? excess : its_excess;
        least = fmin(least, brood[k].fitness);
    }
    adaptation_learn(&l->strategy, brood, plan.offspring);
    l->norm = corrected(l->norm, its_excess / 2);
    if (isfinite(least) &&
        (rk_chart_solve(&l->chart, l->strategy.mean) || rk_chart_solve(&l->chart, brood[0].x)))
        rk_chart_move(&l->chart);
    memset(l->strategy.mean, 0, sizeof l->strategy.mean);
}

completed rk_descend(rk_system *s, rk_descent plan, random_stream *stream) {
    assert(plan.offspring <= MOST_OFFSPRING);
    lineage l = {.system = s, .whole = s->task};
    rk_evaluate(s);
    l.norm = calibrated_norm(s);
    completed done = rk_task_prune(&l.pruned, l.whole, &s->assumptions);
    s->task = &l.pruned;
    done = done && rk_chart_start(&l.chart, s, MOST_ADAPTED);
    if (done && l.chart.dimensions) {
        adaptation_start(&l.strategy, l.chart.dimensions, first_step);
        for (size_t g = 0; g < plan.generations && l.strategy.step > least_step && !s->lm.should_stop(s); g++)
            breed(&l, plan, stream);
        memcpy(s->x, l.chart.origin, s->length * sizeof *s->x);
    }
    s->task = l.whole;
    s->constrained = true;
    rk_chart_free(&l.chart);
    rk_task_free(&l.pruned);
    /* The constraints were only penalised. */
    if (done) {
        rk_evaluate(s);
        const double norm = rk_system_norm(s, s->e, s->task->goal.order);
        for (size_t k = s->e; k < s->radius; k++)
            s->x[k] *= rk_estimator_norm(s->task->goal.order) / norm;
        rk_settle(s);
    }
    return done;
}

static bool has_hope(rk_system *s) {
    const bool converged = s->lm.converged;
    rk_evaluate(s);
    return converged && rk_estimator_strain(s) < hopeless_strain;
}

completed rk_descend_from_start(rk_system *s, bool holds_nodes, random_stream *stream) {
    if (!rk_approach(s, holds_nodes))
        return false;
    if (!has_hope(s))
        return true;
    /* Newton steps on the error terms go in a moment where evolution would take hundreds of generations. But
     * they know nothing of the estimator, and may blind it. */
    double approached[MOST_ENTRIES];
    memcpy(approached, s->x, s->length * sizeof *s->x);
    const bool ready = (rk_lower_error_roughly(s) && has_hope(s)) || rk_return_to(s, approached);
    return !ready || rk_descend(s, first_descent, stream);
}
