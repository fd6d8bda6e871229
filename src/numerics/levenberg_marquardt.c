#include "numerics/levenberg_marquardt.h"

#include "base/system.h"

#include <assert.h>
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CORRECTIONS = 4, MOST_ACTIVE_SETS = 10, MOST_REJECTIONS = 14, QR_BLOCK = 64 };

/* Under this share of the largest curvature, the normal equations lose the damping to rounding: QR takes
 * over. */
static const double least_normal_damping = 1e-13;
static const double least_damping = 1e-26;

/* The damping is divided by these after a step: by less if the step had to be shortened first. */
static const double quick_easing = 4, slow_easing = 1.5;

/* A correction that leaves more than this share of the cost is the last. */
static const double correction_gain = 0.98;

typedef struct workspace {
    double *normal; /* J'J of the equations */
    double *factor; /* R, with R'R the damped normal matrix of equations and active constraints */
    double *stacked;
    double *lapack;
    double *gradient, *step, *correction, *tried, *best;
    double *predicted; /* the residuals after the step, by the linear model */
    double *active;    /* 1 or 0 for each constraint */
    double largest;
} workspace;

static double *take(double *base, size_t *used, size_t count) {
    double *part = base ? base + *used : NULL;
    *used += (count + 7) / 8 * 8;
    return part;
}

static size_t lay_out(lm_solver *d, workspace *w) {
    const size_t n = d->unknowns, m = d->most_equations, k = d->most_inequalities;
    size_t used = 0;
    double *base = d->memory;
    d->here.residuals = take(base, &used, m);
    d->here.jacobian = take(base, &used, m * n);
    d->here.constraints = take(base, &used, k);
    d->here.constraint_jacobian = take(base, &used, k * n);
    d->trial.residuals = take(base, &used, m);
    d->trial.constraints = take(base, &used, k);
    w->normal = take(base, &used, n * n);
    w->factor = take(base, &used, n * n);
    w->stacked = take(base, &used, (m + k + n) * n);
    w->lapack = take(base, &used, (QR_BLOCK + 1) * n);
    double **vectors[] = {&w->gradient, &w->step, &w->correction, &w->tried, &w->best};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        *vectors[i] = take(base, &used, n);
    w->predicted = take(base, &used, m);
    w->active = take(base, &used, k);
    return used;
}

double lm_bytes(const lm_solver *d) {
    lm_solver measured = {.unknowns = d->unknowns,
                          .most_equations = d->most_equations,
                          .most_inequalities = d->most_inequalities};
    return (double)lay_out(&measured, &(workspace){0}) * sizeof(double);
}

completed lm_start(lm_solver *d) {
    d->memory = system_aligned((size_t)lm_bytes(d));
    return d->memory;
}

void lm_free(lm_solver *d) {
    free(d->memory);
    d->memory = NULL;
}

static double evaluate(lm_solver *d, const double *x, lm_terms *out) {
    d->evaluate(d->context, x, out);
    d->evaluations++;
    assert(out->equations + out->curvature_rows <= d->most_equations &&
           out->inequalities <= d->most_inequalities);
    double cost = 0;
    for (size_t i = 0; i < out->equations; i++)
        cost += out->residuals[i] * out->residuals[i];
    for (size_t i = 0; i < out->inequalities; i++)
        cost += out->constraints[i] <= 0 ? 0 : out->constraints[i] * out->constraints[i];
    return isnan(cost) ? INFINITY : cost;
}

static bool is_stopped(const lm_solver *d) {
    return d->should_stop && d->should_stop(d->context);
}

static bool factor_by_qr(const lm_solver *d, const workspace *w) {
    const size_t n = d->unknowns, m = d->here.equations + d->here.curvature_rows,
                 height = m + d->here.inequalities + n;
    memset(w->stacked, 0, height * n * sizeof *w->stacked);
    for (size_t j = 0; j < n; j++) {
        double *column = w->stacked + j * height;
        for (size_t i = 0; i < m; i++)
            column[i] = d->here.jacobian[i * n + j];
        for (size_t i = 0; i < d->here.inequalities; i++)
            column[m + i] = w->active[i] * d->here.constraint_jacobian[i * n + j];
        column[height - n + j] = sqrt(d->damping);
    }
    const int failed = LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, (int)height, (int)n, w->stacked, (int)height,
                                           w->lapack, w->lapack + n, QR_BLOCK * (int)n);
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i <= j; i++)
            w->factor[i * n + j] = w->stacked[j * height + i];
    return !failed;
}

static bool factor(const lm_solver *d, const workspace *w) {
    const size_t n = d->unknowns;
    if (d->damping < least_normal_damping * w->largest)
        return factor_by_qr(d, w);
    memcpy(w->factor, w->normal, n * n * sizeof *w->factor);
    size_t active = 0;
    for (size_t i = 0; i < d->here.inequalities; i++)
        if (w->active[i] != 0)
            memcpy(w->stacked + n * active++, d->here.constraint_jacobian + i * n, n * sizeof *w->stacked);
    if (active)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)n, (int)active, 1, w->stacked, (int)n, 1,
                    w->factor, (int)n);
    for (size_t j = 0; j < n; j++)
        w->factor[j * n + j] += d->damping;
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (int)n, w->factor, (int)n) == 0 || factor_by_qr(d, w);
}

static void solve(const lm_solver *d, const workspace *w, double *vector) {
    const int n = (int)d->unknowns;
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, w->factor, n, vector, 1);
    cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, n, w->factor, n, vector, 1);
}

/* out = -J' values */
static void steepest_descent(const lm_solver *d, const double *values, double *out) {
    const int n = (int)d->unknowns;
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, (int)d->here.equations, -1, d->here.jacobian, n, values, 1, 0,
                out, 1);
}

/* The damped step of the linear model. Constraints that it would violate join in, so that it slides along
 * them. */
static bool find_step(const lm_solver *d, const workspace *w) {
    const size_t n = d->unknowns;
    const lm_terms *t = &d->here;
    for (size_t i = 0; i < t->inequalities; i++)
        w->active[i] = t->constraints[i] > 0;
    bool changed = true;
    for (int round = 0; changed && round < MOST_ACTIVE_SETS; round++) {
        if (is_stopped(d) || !factor(d, w))
            return false;
        memcpy(w->step, w->gradient, n * sizeof *w->step);
        for (size_t i = 0; i < t->inequalities; i++)
            if (w->active[i] != 0)
                cblas_daxpy((int)n, -t->constraints[i], t->constraint_jacobian + i * n, 1, w->step, 1);
        solve(d, w, w->step);
        changed = false;
        for (size_t i = 0; i < t->inequalities; i++) {
            /* Later rounds only add constraints, so that they cannot cycle. */
            const bool broken =
                t->constraints[i] + cblas_ddot((int)n, t->constraint_jacobian + i * n, 1, w->step, 1) > 0 ||
                (2 * round >= MOST_ACTIVE_SETS && w->active[i] != 0);
            changed |= broken != (w->active[i] != 0);
            w->active[i] = broken;
        }
    }
    return true;
}

/* Adds the active constraints' departures from their model to the correction, if the step kept their
 * numbering. */
static void correct_inequalities(const lm_solver *d, const workspace *w) {
    const int n = (int)d->unknowns;
    for (size_t i = 0; d->trial.inequalities == d->here.inequalities && i < d->here.inequalities; i++) {
        if (w->active[i] == 0)
            continue;
        const double *jacobian = d->here.constraint_jacobian + i * d->unknowns;
        const double predicted = d->here.constraints[i] + cblas_ddot(n, jacobian, 1, w->step, 1);
        cblas_daxpy(n, predicted - d->trial.constraints[i], jacobian, 1, w->correction, 1);
    }
}

/* The valleys are narrow and curved, so a step is bent back towards the values that its model predicted. That
 * costs no new Jacobian. Leaves the best point in w->best, and returns its cost. */
static double follow_step(lm_solver *d, const workspace *w, const double *x) {
    const size_t n = d->unknowns, m = d->here.equations;
    memcpy(w->predicted, d->here.residuals, m * sizeof *w->predicted);
    cblas_dgemv(CblasColMajor, CblasTrans, (int)n, (int)m, 1, d->here.jacobian, (int)n, w->step, 1, 1,
                w->predicted, 1);
    for (size_t j = 0; j < n; j++)
        w->tried[j] = x[j] + w->step[j];
    double best = INFINITY;
    for (int round = 0; round <= MOST_CORRECTIONS; round++) {
        const double cost = evaluate(d, w->tried, &d->trial);
        const bool worth_more = cost < correction_gain * best;
        if (cost < best) {
            best = cost;
            memcpy(w->best, w->tried, n * sizeof *w->best);
        }
        if (!worth_more || round == MOST_CORRECTIONS)
            break;
        for (size_t i = 0; i < m; i++)
            d->trial.residuals[i] -= w->predicted[i];
        steepest_descent(d, d->trial.residuals, w->correction);
        correct_inequalities(d, w);
        solve(d, w, w->correction);
        for (size_t j = 0; j < n; j++)
            w->tried[j] += w->correction[j];
    }
    return best;
}

static bool take_step(lm_solver *d, workspace *w, double *x, double *cost) {
    const size_t n = d->unknowns;
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)n,
                (int)(d->here.equations + d->here.curvature_rows), 1, d->here.jacobian, (int)n, 0, w->normal,
                (int)n);
    w->largest = 0;
    for (size_t j = 0; j < n; j++)
        w->largest = fmax(w->largest, w->normal[j * n + j]);
    steepest_descent(d, d->here.residuals, w->gradient);
    for (int rejected = 0; rejected < MOST_REJECTIONS && isfinite(w->largest); rejected++) {
        const double reached = find_step(d, w) ? follow_step(d, w, x) : INFINITY;
        if (reached < *cost) {
            *cost = reached;
            memcpy(x, w->best, n * sizeof *x);
            d->damping = fmax(d->damping / (rejected ? slow_easing : quick_easing), least_damping);
            return true;
        }
        d->damping *= 3 << rejected / 2;
    }
    return false;
}

bool lm_minimise(lm_solver *d, double *x, lm_rule rule) {
    workspace w;
    lay_out(d, &w);
    d->damping = rule.damping > 0 ? rule.damping : d->damping;
    double cost = evaluate(d, x, &d->here), mark = cost;
    size_t marked = 0;
    for (size_t step = 1; step <= rule.most_steps && cost > rule.enough && isfinite(cost); step++) {
        if (!d->unknowns || is_stopped(d))
            break;
        if (step > 1)
            evaluate(d, x, &d->here);
        d->steps++;
        if (!take_step(d, &w, x, &cost))
            break;
        if (cost <= rule.gain * mark) {
            mark = cost;
            marked = step;
        } else if (step - marked >= rule.patience) {
            break;
        }
    }
    d->cost = cost;
    return d->converged = cost <= d->tolerance;
}
