#include "families/runge_kutta/design/estimator.h"

#include "families/runge_kutta/design/equations.h"
#include "families/runge_kutta/sight.h"

/* Sizes of the embedded error norm, as shares of rk_estimator_norm. Published pairs have about the least,
 * and at a tolerance of 1e-2 now and then let an orbit fall into its centre. A larger one acts as a tighter
 * tolerance, and so costs no work at equal error. Beyond the largest it would only hide a poor direction. */
static const double least_size = 0.1, usual_size = 0.5, largest_size = 1;

/* Of the embedded error norm to the main one, above order 3. At 5, a method that was not designed for a
 * small error lets the Pleiades collide in up to 8% of runs near a tolerance of 1e-2. */
static const double usual_norm_ratio = 20;

/* So that the printed digits are sound too. */
static const double spare = 1.1;

/* The largest factor that keeps bhat within the bound on coefficients. */
static double room_for(const rk_system *s) {
    double room = INFINITY;
    for (size_t j = 0; j < s->stages; j++) {
        const double e = s->tableau[s->e + j], b = s->tableau[s->b + j];
        if (e != 0)
            room = fmin(room, (copysign(s->task->goal.max_coefficient, e) - b) / e);
    }
    return room * (1 - rk_margin(&s->task->goal));
}

static plain_pair pair_of(const rk_system *s) {
    const size_t order = s->task->goal.order;
    return (plain_pair){.stages = s->stages,
                        .order = order,
                        .estimator_order = order - 1,
                        .rows = s->tableau,
                        .e = s->tableau + s->e};
}

static double needed_scale(const rk_system *s) {
    const plain_pair pair = pair_of(s);
    const pair_sight sight = pair_sight_of(&pair);
    return spare * pair_sight_needed_scale(&sight);
}

static double unit_scale(const rk_system *s) {
    return rk_estimator_norm(s->task->goal.order) / rk_system_norm(s, s->e, s->task->goal.order);
}

double rk_estimator_strain(const rk_system *s) {
    const double unit = unit_scale(s), needed = needed_scale(s);
    return fmax(needed / (largest_size * unit), fmax(needed, least_size * unit) / fabs(room_for(s)));
}

double rk_estimator_pulse_shortfall(const rk_system *s) {
    const plain_pair pair = pair_of(s);
    return pair_pulse_shortfall(&pair) / fmin(usual_size * unit_scale(s), fabs(room_for(s)));
}

double rk_estimator_scale(const rk_system *s) {
    const double unit = unit_scale(s), needed = needed_scale(s);
    if (!(needed <= largest_size * unit))
        return 0;
    return fmax(fmax(needed, least_size * unit), fmin(usual_size * unit, room_for(s)));
}

double rk_estimator_final_scale(const rk_system *s, double error_norm) {
    const size_t order = s->task->goal.order;
    const double level = error_norm / rk_system_norm(s, s->e, order);
    const double usual = order > 3 ? fmin(usual_norm_ratio * level, room_for(s)) : 0;
    return fmax(rk_estimator_scale(s), fmax(usual, 1.25 * RK_LEAST_NORM_RATIO * level));
}
