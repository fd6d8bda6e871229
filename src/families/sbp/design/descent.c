#include "families/sbp/design/descent.h"

#include "numerics/bfgs.h"
#include "numerics/convex.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ERROR_STAGES = 5, ERROR_STEPS = 2000, RADIUS_STEPS = 400, FIRST_SQUARINGS = 2, SQUARINGS_A_STAGE = 2 };

/* The linear program for the norm is solved to this gap, and a norm within it of 0 is none. */
static const double norm_gap = 1e-9;

/* The barrier at the floor is weakened by this factor from stage to stage. */
static const double barrier_fall = 1e-2;

/* The radius may be this share higher for an error that is e times lower. Errors under the noise count alike.
 */
static const double tie_weight = 2e-3, tie_noise = 1e-3, rounding_noise = 1e-12;

static const double noise_over_error = 4;

/* A stage with the power p settles to this share of 1 / p, which is about how far it is from the radius. */
static const double stage_tolerance = 1e-3;

/* How far a shaken descent moves each entry of K, whose entries are of the order of 1. */
static const double shake = 0.5;

/* Maximises the least entry: minimises t with every H_i + t positive. */
static completed widen_norm(sbp_problem *p) {
    const sbp_model *m = &p->model;
    const size_t count = m->norm_freedom;
    double constraints[SBP_MOST_ROWS * (SBP_MOST_ROWS + 2)], y[SBP_MOST_ROWS + 1] = {0};
    for (size_t i = 0; i < m->rows; i++) {
        double *row = constraints + i * (count + 2);
        for (size_t k = 0; k < count; k++)
            row[k] = m->corners[k].norm[i];
        row[count] = 1;
        row[count + 1] = m->corners[count].norm[i];
        y[count] = fmax(y[count], 1 + fabs(row[count + 1]));
    }
    const convex_problem program = {
        .unknowns = count + 1, .constraints = constraints, .constraint_count = m->rows, .gap = norm_gap};
    if (count && convex_solve(&program, y).out_of_memory)
        return false;
    memcpy(p->centre.x, y, count * sizeof *y);
    sbp_corner c;
    sbp_model_corner(m, p->centre.x, &c);
    p->widest = INFINITY;
    for (size_t i = 0; i < m->rows; i++)
        p->widest = fmin(p->widest, c.norm[i]);
    p->widest = p->widest > norm_gap ? p->widest : 0;
    p->floor = fmin(SBP_NORM_FLOOR, p->widest / 2);
    return true;
}

completed sbp_problem_start(sbp_problem *p, const sbp_interior *interior, size_t order, size_t rows) {
    sbp_model_free(&p->model);
    memset(p, 0, sizeof *p);
    return sbp_model_start(&p->model, interior, order, rows) && (!p->model.space.solvable || widen_norm(p));
}

/* One minimisation, over the coordinates from `first` to `end`. */
typedef struct stage {
    const sbp_problem *p;
    size_t first, end;
    double barrier, error_weight, error_noise;
    size_t squarings; /* 0 leaves the radius out, and fits the error's part of K to each norm */
    double x[SBP_MOST_FREEDOM], gradient[SBP_MOST_FREEDOM];
    sbp_corner corner, partials;
    double work[];
} stage;

static stage *stage_new(const sbp_problem *p, size_t first, size_t end) {
    stage *s = calloc(1, sizeof *s + sbp_radius_work(&p->model) * sizeof(double));
    if (s) {
        s->p = p;
        s->first = first;
        s->end = end;
    }
    return s;
}

static double evaluate(void *context, const double *part, double *gradient) {
    stage *s = context;
    const sbp_model *m = &s->p->model;
    memcpy(s->x + s->first, part, (s->end - s->first) * sizeof *part);
    sbp_model_corner(m, s->x, &s->corner);
    for (size_t i = 0; i < m->rows; i++)
        if (!(s->corner.norm[i] > s->p->floor))
            return INFINITY;
    if (!s->squarings) {
        sbp_model_fit_error(m, s->x, &s->partials);
        sbp_model_corner(m, s->x, &s->corner);
    }
    memset(s->partials.skew, 0, m->rows * m->rows * sizeof(double));
    double value = 0;
    for (size_t i = 0; i < m->rows; i++) {
        const double room = s->corner.norm[i] - s->p->floor;
        value -= s->barrier * log(room);
        s->partials.norm[i] = -s->barrier / room;
    }
    value += sbp_model_add_error(m, &s->corner, s->error_weight, s->error_noise, &s->partials);
    if (s->squarings)
        value += sbp_add_radius(m, &s->corner, s->squarings, s->work, &s->partials);
    sbp_model_pull_back(m, &s->partials, s->gradient);
    memcpy(gradient, s->gradient + s->first, (s->end - s->first) * sizeof *gradient);
    return value;
}

static completed descend(stage *s, sbp_point *at, size_t most_steps, double tolerance, stop_hook *stop) {
    memcpy(s->x, at->x, sizeof s->x);
    const bfgs_problem posed = {.unknowns = s->end - s->first,
                                .evaluate = evaluate,
                                .context = s,
                                .most_steps = most_steps,
                                .tolerance = tolerance,
                                .stop = stop};
    const bfgs_outcome outcome = bfgs_minimise(&posed, at->x + s->first);
    at->score = outcome.value;
    at->evaluations += outcome.evaluations;
    at->unsettled = !outcome.converged;
    return !outcome.out_of_memory;
}

/* Also fits the error's part of K. */
static double error_at(stage *s, sbp_point *at) {
    const sbp_model *m = &s->p->model;
    sbp_model_fit_error(m, at->x, &s->partials);
    sbp_model_corner(m, at->x, &s->corner);
    return exp(sbp_model_add_error(m, &s->corner, 1, rounding_noise, &s->partials));
}

/* The logarithm of the error has narrow, curved valleys. Under a noise well above the error it is the convex
 * square instead, so the noise follows the error down, and the barrier falls once the error has settled. */
completed sbp_lower_error(const sbp_problem *p, sbp_point *at, stop_hook *stop) {
    stage *s = stage_new(p, 0, p->model.norm_freedom);
    completed done = s != NULL;
    for (int k = 1; done && k <= ERROR_STAGES;) {
        const double before = error_at(s, at);
        s->barrier = pow(barrier_fall, k);
        s->error_weight = noise_over_error * noise_over_error;
        s->error_noise = noise_over_error * before;
        done = descend(s, at, ERROR_STEPS, barrier_fall * s->barrier, stop);
        k += !(error_at(s, at) < before / 2);
    }
    free(s);
    return done;
}

/* The power grows from stage to stage, and each starts from the last one's minimum. */
completed sbp_lower_radius(const sbp_problem *p, sbp_point *at, sbp_radius_goal goal, stop_hook *stop) {
    const sbp_model *m = &p->model;
    stage *s = stage_new(p, goal.keeps_error ? m->error_freedom : 0, m->freedom);
    completed done = s != NULL;
    for (size_t k = FIRST_SQUARINGS; done && k <= goal.squarings; k += SQUARINGS_A_STAGE) {
        const double tolerance = ldexp(stage_tolerance, -(int)k);
        s->squarings = k;
        s->barrier = goal.keeps_error ? 0 : tolerance;
        s->error_weight = goal.keeps_error ? 0 : tie_weight;
        s->error_noise = tie_noise;
        done = descend(s, at, RADIUS_STEPS, tolerance, stop);
        for (size_t i = s->first; goal.shaker && k == FIRST_SQUARINGS && i < s->end; i++)
            at->x[i] +=
                i >= m->norm_freedom && !stop_happened(stop) ? random_between(goal.shaker, -shake, shake) : 0;
    }
    free(s);
    return done;
}
