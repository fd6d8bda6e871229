#include "families/runge_kutta/design/floors.h"

#include "families/runge_kutta/design/pursuit.h"

#include <math.h>
#include <string.h>

enum { MANY_STAGES = 12, MOST_REPEATS = 6 };

/* An interval grows this far past its floor, since it gives a little as the penalty weight falls. */
static const double overshoot = 1.02;

/* A floor that is missed by less than this share may lie at the optimum itself. */
static const double near_miss = 1e-3;

/* The penalty weight on the error, when the usual one has strayed too far to return to the floors. */
static const double gentle_weight = 0.03;

static double floor_of(const rk_goal *goal, rk_objective axis) {
    return axis == OBJECTIVE_REAL ? goal->min_real : goal->min_imaginary;
}

static uint64_t demand_bit(rk_objective objective) {
    return 1U << (objective == OBJECTIVE_REAL        ? DEMAND_REAL
                  : objective == OBJECTIVE_IMAGINARY ? DEMAND_IMAGINARY
                                                     : DEMAND_SSP);
}

static void aim(rk_system *s, rk_objective objective) {
    s->objective = objective;
    s->x[s->radius] = rk_first_log_radius(objective);
    rk_system_set(s, &s->assumptions, s->x);
}

/* With many stages a pursuit may run out of steps on the way, so it is repeated while that helps. */
static void press_on(rk_system *s, double floor, random_stream *stream) {
    for (size_t round = 0; rk_main_stages(&s->task->goal) >= MANY_STAGES && round < MOST_REPEATS; round++) {
        if (exp(s->x[s->radius]) > floor * (1 - near_miss))
            break;
        double before[MOST_ENTRIES];
        memcpy(before, s->x, s->length * sizeof *s->x);
        const double gain = rk_pursue(s, stream) ? s->x[s->radius] - before[s->radius] : 0;
        rk_return_to(s, gain <= 0 ? before : s->x);
        if (gain < near_miss)
            break;
    }
}

/* Gives up most of the margin for the last digits of the interval, unless that loses the solution. */
static void tighten(rk_system *s) {
    double before[MOST_ENTRIES];
    memcpy(before, s->x, s->length * sizeof *s->x);
    s->floors.tight = true;
    if (!(rk_sharpen(s) && s->x[s->radius] > before[s->radius]))
        rk_return_to(s, before);
}

/* After a pursuit along the axis: holds the floor, or else what was reached. Says whether the floor is met.
 */
static bool hold_interval(rk_system *s, rk_objective axis, rk_climb *climb) {
    const rk_goal *goal = &s->task->goal;
    const double floor = floor_of(goal, axis), kept = 1 - RK_ROOM * rk_margin(goal);
    const double share = kept * exp(s->x[s->radius]) / floor;
    if (share < 1 && share > 1 - near_miss - 100 * rk_margin(goal))
        tighten(s);
    const double held = fmin(floor, kept * exp(s->x[s->radius]));
    *(axis == OBJECTIVE_REAL ? &s->floors.real : &s->floors.imaginary) = held;
    const bool met = held >= rk_floor_tolerated(goal, floor);
    climb->progress += met ? 1 : held / floor;
    climb->missed = met ? 0 : demand_bit(axis);
    return met;
}

void rk_pursue_goal(rk_system *s, random_stream *stream, rk_climb *climb) {
    const rk_goal *goal = &s->task->goal;
    double before[MOST_ENTRIES];
    memcpy(before, s->x, s->length * sizeof *s->x);
    aim(s, goal->objective);
    if (goal->objective == OBJECTIVE_NONE ? rk_settle(s) : rk_pursue(s, stream))
        return;
    rk_system_set(s, &s->assumptions, before);
    aim(s, goal->objective);
    if (goal->objective == OBJECTIVE_ERROR && !rk_lower_error(s, gentle_weight))
        rk_return_to(s, before);
    if (goal->objective != OBJECTIVE_ERROR && !rk_settle(s) && rk_has_radius(goal->objective))
        climb->missed = demand_bit(goal->objective) | (uint64_t)(goal->min_real > 0) << DEMAND_REAL |
                        (uint64_t)(goal->min_imaginary > 0) << DEMAND_IMAGINARY;
}

completed rk_climb_floors(rk_system *s, bool holds_nodes, random_stream *stream, rk_climb *climb) {
    const rk_goal *goal = &s->task->goal;
    /* A long real interval leaves the solver little room, so it comes last, unless the other is maximised. */
    const bool real_first = goal->objective == OBJECTIVE_IMAGINARY;
    *climb = (rk_climb){0};
    s->floors = (rk_floors){0};
    for (size_t turn = 0; turn < 2; turn++) {
        const rk_objective axis = real_first == (turn == 0) ? OBJECTIVE_REAL : OBJECTIVE_IMAGINARY;
        if (floor_of(goal, axis) == 0)
            continue;
        aim(s, axis);
        s->radius_cap = axis == goal->objective ? 0 : overshoot * floor_of(goal, axis);
        if (climb->progress > 0)
            rk_pursue(s, stream);
        else if (!rk_pursue_from_start(s, holds_nodes, stream))
            return false;
        if (s->lm.converged)
            press_on(s, floor_of(goal, axis), stream);
        s->radius_cap = 0;
        if (!s->lm.converged) {
            /* Every method is stable on some part of the real axis. */
            climb->blameless = axis == OBJECTIVE_REAL ? demand_bit(axis) : 0;
            return true;
        }
        if (!hold_interval(s, axis, climb) || axis == goal->objective)
            return true;
    }
    rk_pursue_goal(s, stream, climb);
    return true;
}
