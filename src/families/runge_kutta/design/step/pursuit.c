#include "families/runge_kutta/design/step/pursuit.h"

#include "families/runge_kutta/design/pursuit.h"
#include "families/runge_kutta/design/step/optimum.h"
#include "families/runge_kutta/design/step/start.h"
#include "families/runge_kutta/design/step/terms.h"
#include "families/runge_kutta/design/work/descent.h"

#include <string.h>

enum { MOST_GROWTHS = 6, STABLE_STARTS = 4 };

/* A step grows this far past its floor, since it gives a little as the penalty weight falls. The floor is
 * then held with the second factor, for what lies between the rim's vertices. */
static const double overshoot = 1.02, spare = 1 + 1e-6;

/* A grown step gives up this share, as room for the error to fall in. Smaller gains end its growth. */
static const double room = 5e-4;

/* A floor under this share of the optimum is as often grown to, which leads to other components. */
static const double easy_floor = 0.9;

/* On a long spectrum the values of R carry more rounding than the solver's usual tolerance. */
static const double long_tolerance = 1e-21;

/* The share of the step that a factor e in the error is worth. */
static const double error_worth = 1e-4;

/* First penalty weights of the error are drawn from these decades. */
static const double least_decade = -1, most_decade = 1;

static void aim(rk_system *s, rk_objective objective, const double *x) {
    s->objective = objective;
    rk_system_set(s, &s->assumptions, x);
}

/* Up to order 2 the conditions and the polynomial are linear in b. A failure leaves the start as it was. */
static bool match_stably(rk_system *s, random_stream *stream) {
    static const lm_rule patient = {
        .damping = 1e-5, .most_steps = 1000, .patience = 50, .gain = 0.9, .enough = 1e-30};
    double start[MOST_ENTRIES];
    memcpy(start, s->x, s->length * sizeof *s->x);
    s->floors.match = MATCH_VALUES;
    s->lm.tolerance = long_tolerance;
    s->constrained = true;
    for (size_t round = 0; round < STABLE_STARTS; round++) {
        step_start_stable(s, stream);
        aim(s, OBJECTIVE_NONE, s->x);
        if (s->task->goal.order <= 2) {
            rk_system_hold(s, 0, s->b);
            rk_settle(s);
            aim(s, OBJECTIVE_NONE, s->x);
        }
        if (rk_minimise(s, patient))
            return true;
    }
    memcpy(s->x, start, s->length * sizeof *s->x);
    return false;
}

static completed match(rk_system *s, bool holds_nodes, random_stream *stream) {
    s->floors.reach = s->task->goal.optimum->reach;
    if (!s->task->form->chain && step_length(&s->task->goal) > 1 && match_stably(s, stream))
        return true;
    s->floors.match = MATCH_COEFFICIENTS;
    aim(s,
        s->task->goal.objective == OBJECTIVE_STEP && random_below(stream, 2) ? OBJECTIVE_ERROR
                                                                             : OBJECTIVE_NONE,
        s->x);
    if (!rk_pursue_from_start(s, holds_nodes, stream))
        return false;
    s->floors.match = MATCH_VALUES;
    if (s->lm.converged)
        rk_settle(s);
    return true;
}

/* With many stages a pursuit may run out of steps on the way, so it is repeated while that helps. */
static completed grow(rk_system *s, const double *start, bool holds_nodes, random_stream *stream) {
    const rk_goal *goal = &s->task->goal;
    const double floor = goal->min_step * goal->spectrum->radius;
    const double enough = floor > 0 ? floor * spare : goal->optimum->reach * (1 - room);
    s->floors.reach = 0;
    s->floors.match = MATCH_NONE;
    s->radius_cap = overshoot * floor;
    aim(s, OBJECTIVE_STEP, start);
    s->x[s->radius] = fmin(0, log(goal->optimum->reach / 2));
    if (!rk_pursue_from_start(s, holds_nodes, stream))
        return false;
    for (size_t round = 0; s->lm.converged && round < MOST_GROWTHS && exp(s->x[s->radius]) < enough;
         round++) {
        double before[MOST_ENTRIES];
        memcpy(before, s->x, s->length * sizeof *s->x);
        const double gain = rk_pursue(s, stream) ? s->x[s->radius] - before[s->radius] : 0;
        if (gain <= 0)
            rk_return_to(s, before);
        if (gain < room)
            break;
    }
    s->radius_cap = 0;
    s->floors.reach = floor > 0 ? fmin(exp(s->x[s->radius]), enough) : exp(s->x[s->radius]) * (1 - room);
    return true;
}

static void lower_error(rk_system *s, random_stream *stream) {
    double before[MOST_ENTRIES];
    memcpy(before, s->x, s->length * sizeof *s->x);
    const double score = step_score(s);
    aim(s, OBJECTIVE_ERROR, before);
    const double weight = pow(10, random_between(stream, least_decade, most_decade));
    const bool gained = rk_lower_error(s, weight) && step_score(s) < score;
    aim(s, OBJECTIVE_STEP, gained ? s->x : before);
    rk_settle(s);
}

/* From the optimal polynomial to any that keeps the floor. The hull may ask for more than the optimum has. */
static void release(rk_system *s) {
    const rk_goal *goal = &s->task->goal;
    const rk_floors matched = s->floors;
    double before[MOST_ENTRIES];
    memcpy(before, s->x, s->length * sizeof *s->x);
    s->floors.match = MATCH_NONE;
    s->floors.reach = fmin(goal->min_step * goal->spectrum->radius * spare, matched.reach);
    if (rk_settle(s))
        return;
    s->floors = matched;
    rk_return_to(s, before);
}

completed step_pursue(rk_system *s, bool holds_nodes, random_stream *stream, rk_climb *climb) {
    const rk_goal *goal = &s->task->goal;
    const rk_floors asked = s->floors;
    const double floor = goal->min_step * goal->spectrum->radius;
    double start[MOST_ENTRIES];
    memcpy(start, s->x, s->length * sizeof *s->x);
    *climb = (rk_climb){0};
    if (floor > 0)
        s->floors = (rk_floors){0};
    const bool matches = floor == 0 || floor > easy_floor * goal->optimum->reach || random_below(stream, 2);
    if (matches && !match(s, holds_nodes, stream))
        return false;
    const bool matched = matches && s->lm.converged;
    if (matched && floor > 0)
        release(s);
    s->floors.real = asked.real;
    s->floors.imaginary = asked.imaginary;
    if (!matched && !grow(s, start, holds_nodes, stream))
        return false;
    if (!s->lm.converged)
        return true;
    if (floor == 0) {
        lower_error(s, stream);
    } else if (s->floors.reach < step_floor_tolerated(goal) * goal->spectrum->radius) {
        climb->missed = 1U << DEMAND_STEP;
        climb->progress = s->floors.reach / floor;
    } else if (goal->objective == OBJECTIVE_WORK) {
        aim(s, OBJECTIVE_WORK, s->x);
        return rk_descend_from_start(s, false, stream);
    } else {
        rk_pursue_goal(s, stream, climb);
    }
    return true;
}

double step_score(rk_system *s) {
    const rk_goal *goal = &s->task->goal;
    rk_error_norm(s);
    /* At weight 1 the cost is the square of the error norm, with what counts as error. */
    const double merit = sqrt(s->lm.cost) / step_error_scale(goal);
    return -s->floors.reach / goal->spectrum->radius * (1 - error_worth * log1p(merit));
}
