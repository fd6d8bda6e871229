/* The step control and the first step are those of Hairer, Norsett and Wanner, section II.4, with SciPy's
 * constants. */
#include "mirror.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static const double safety = 0.9, least_factor = 0.2, largest_factor = 10;

typedef double state[IVP_MOST_EQUATIONS];

typedef struct {
    const mirror_pair *pair;
    const ivp *problem;
    const mirror_limits *limits;
    double t;
    state y, next, slopes[MIRROR_MOST_STAGES + 1];
} solver;

/* The root mean square of v, in tolerances at the larger of two states. */
static double scaled_norm(const solver *s, const state v, const state other) {
    double sum = 0;
    for (size_t i = 0; i < s->problem->equations; i++) {
        const double size = fabs(s->y[i]) > fabs(other[i]) ? fabs(s->y[i]) : fabs(other[i]);
        const double share = v[i] / (s->limits->absolute + size * s->limits->relative);
        sum += share * share;
    }
    return sqrt(sum / (double)s->problem->equations);
}

/* out = from + h (weights . slopes) */
static void combine(const solver *s, const state from, double h, const double *weights, size_t count,
                    state out) {
    for (size_t i = 0; i < s->problem->equations; i++) {
        double sum = 0;
        for (size_t j = 0; j < count; j++)
            sum += weights[j] * s->slopes[j][i];
        out[i] = from[i] + h * sum;
    }
}

static const state zero;

static double first_step(solver *s) {
    const double size = scaled_norm(s, s->y, s->y), speed = scaled_norm(s, s->slopes[0], s->y);
    const double trial = size < 1e-5 || speed < 1e-5 ? 1e-6 : 0.01 * size / speed;
    combine(s, s->y, trial, (const double[]){1}, 1, s->next);
    s->problem->slope(trial, s->next, s->slopes[1]);
    combine(s, zero, 1, (const double[]){-1, 1}, 2, s->next);
    const double pace = fmax(speed, scaled_norm(s, s->next, s->y) / trial);
    return fmin(100 * trial, pace <= 1e-15 ? fmax(1e-6, 1e-3 * trial)
                                           : pow(0.01 / pace, 1 / (double)(s->pair->estimator_order + 1)));
}

/* Returns the estimate, in tolerances. */
static double try_step(solver *s, double h) {
    const mirror_pair *p = s->pair;
    for (size_t i = 1; i < p->stages; i++) {
        combine(s, s->y, h, p->a + i * p->stages, i, s->next);
        s->problem->slope(s->t + p->c[i] * h, s->next, s->slopes[i]);
    }
    combine(s, s->y, h, p->b, p->stages, s->next);
    s->problem->slope(s->t + h, s->next, s->slopes[p->stages]);
    state estimate;
    combine(s, zero, h, p->e, p->stages + 1, estimate);
    return scaled_norm(s, estimate, s->next);
}

mirror_run mirror_solve(const mirror_pair *pair, const ivp *problem, const reference *truth,
                        const mirror_limits *limits) {
    assert(pair->stages <= MIRROR_MOST_STAGES);
    solver s = {.pair = pair, .problem = problem, .limits = limits};
    const size_t bytes = problem->equations * sizeof *s.y;
    memcpy(s.y, problem->start, bytes);
    problem->slope(0, s.y, s.slopes[0]);
    double h = first_step(&s);
    mirror_run run = {.evaluations = 2};
    for (bool rejected = false; s.t < problem->end;) {
        const double shortest = 10 * (nextafter(s.t, INFINITY) - s.t);
        if ((rejected && h < shortest) || run.evaluations > limits->most_evaluations)
            return run;
        const double until = fmin(s.t + fmax(h, shortest), problem->end);
        h = until - s.t;
        const double estimate = try_step(&s, h);
        const double factor = safety * pow(estimate, -1 / (double)(pair->estimator_order + 1));
        run.evaluations += pair->stages;
        if (estimate < 1) {
            h *= fmin(factor, rejected ? 1 : largest_factor);
            s.t = until;
            memcpy(s.y, s.next, bytes);
            memcpy(s.slopes[0], s.slopes[pair->stages], bytes);
            run.steps++;
            run.error = fmax(run.error, reference_error(truth, 1, &s.t, s.y));
        } else {
            h *= fmax(factor, least_factor);
        }
        rejected = !(estimate < 1);
    }
    run.finished = true;
    return run;
}
