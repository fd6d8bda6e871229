#include "numerics/bfgs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TRIALS = 50, STEPS_TO_JUDGE = 12 };

/* A step must gain this share of what the slope promises, and flatten the slope to this share. */
static const double least_gain = 1e-4, flattening = 0.9;

typedef struct walk {
    const bfgs_problem *p;
    double *gradient, *direction, *trial, *trial_gradient, *work;
    double *inverse; /* of the Hessian, as far as it is known */
    bfgs_outcome outcome;
} walk;

static double dot(const double *a, const double *b, size_t n) {
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static double try_step(walk *w, const double *x, double length) {
    for (size_t i = 0; i < w->p->unknowns; i++)
        w->trial[i] = x[i] + length * w->direction[i];
    w->outcome.evaluations++;
    return w->p->evaluate(w->p->context, w->trial, w->trial_gradient);
}

/* Leaves a lower point in `trial`, and returns its step's length; 0 if there is none. */
static double search_line(walk *w, const double *x, double length) {
    const size_t n = w->p->unknowns;
    const double slope = dot(w->gradient, w->direction, n), start = w->outcome.value;
    double low = 0, high = INFINITY;
    for (int trial = 0; slope < 0 && trial < MOST_TRIALS && !stop_asked(w->p->stop); trial++) {
        const double value = try_step(w, x, length);
        if (!(value < start + least_gain * length * slope)) {
            high = length;
        } else if (dot(w->trial_gradient, w->direction, n) < flattening * slope) {
            low = length;
        } else {
            w->outcome.value = value;
            return length;
        }
        /* A gain this small is lost in the rounding of the value. */
        if (start + high * slope == start)
            break;
        length = isinf(high) ? 2 * low : (low + high) / 2;
    }
    if (low > 0)
        w->outcome.value = try_step(w, x, low);
    return low;
}

/* With the step s and the gradient's change y: B += (1 + y'By / s'y) ss' / s'y - (Bys' + sy'B) / s'y. */
static void update_inverse(walk *w, double length, bool first) {
    const size_t n = w->p->unknowns;
    double *s = w->direction, *y = w->gradient, *by = w->work;
    for (size_t i = 0; i < n; i++) {
        s[i] *= length;
        y[i] = w->trial_gradient[i] - y[i];
    }
    const double curvature = dot(s, y, n);
    if (!(curvature > 0))
        return;
    const double scale = curvature / dot(y, y, n);
    for (size_t i = 0; first && i < n; i++)
        w->inverse[i * n + i] = scale;
    for (size_t i = 0; i < n; i++)
        by[i] = dot(w->inverse + i * n, y, n) / curvature;
    const double weight = (1 + dot(y, by, n)) / curvature;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            w->inverse[i * n + j] += (weight * s[i] - by[i]) * s[j] - s[i] * by[j];
}

bfgs_outcome bfgs_minimise(const bfgs_problem *p, double *x) {
    const size_t n = p->unknowns;
    double *memory = calloc((n + 5) * n + 1, sizeof *memory);
    if (!memory)
        return (bfgs_outcome){.out_of_memory = true, .value = INFINITY};
    walk w = {.p = p,
              .gradient = memory,
              .direction = memory + n,
              .trial = memory + 2 * n,
              .trial_gradient = memory + 3 * n,
              .work = memory + 4 * n,
              .inverse = memory + 5 * n,
              .outcome.evaluations = 1};
    for (size_t i = 0; i < n; i++)
        w.inverse[i * n + i] = 1;
    double judged = w.outcome.value = p->evaluate(p->context, x, w.gradient);
    for (size_t step = 1; step <= p->most_steps && !w.outcome.converged && isfinite(judged); step++) {
        for (size_t i = 0; i < n; i++)
            w.direction[i] = -dot(w.inverse + i * n, w.gradient, n);
        const double length =
            search_line(&w, x, step > 1 ? 1 : 1 / (1 + sqrt(dot(w.gradient, w.gradient, n))));
        if (length == 0) {
            w.outcome.converged = !stop_happened(p->stop);
            break;
        }
        update_inverse(&w, length, step == 1);
        memcpy(x, w.trial, n * sizeof *x);
        memcpy(w.gradient, w.trial_gradient, n * sizeof *x);
        if (step % STEPS_TO_JUDGE == 0) {
            w.outcome.converged = judged - w.outcome.value < p->tolerance;
            judged = w.outcome.value;
        }
    }
    free(memory);
    return w.outcome;
}
