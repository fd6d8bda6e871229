#include "numerics/descent.h"

#include "base/system.h"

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

typedef struct workspace {
    double *normal; /* J'J of the equations */
    double *factor; /* R, with R'R the damped normal matrix of equations and active limits */
    double *stacked;
    double *lapack;
    double *gradient, *step, *correction, *tried, *best;
    double *predicted; /* the equations' values after the step, by the linear model */
    double *active;    /* 1 or 0 for each limit */
    double largest;
} workspace;

static double *take(double *base, size_t *used, size_t count) {
    double *part = base ? base + *used : NULL;
    *used += (count + 7) / 8 * 8;
    return part;
}

static size_t lay_out(descent *d, workspace *w) {
    const size_t n = d->unknowns, m = d->most_equations, k = d->most_limits;
    size_t used = 0;
    double *base = d->memory;
    d->here.values = take(base, &used, m);
    d->here.slopes = take(base, &used, m * n);
    d->here.limit_values = take(base, &used, k);
    d->here.limit_slopes = take(base, &used, k * n);
    d->trial.values = take(base, &used, m);
    d->trial.limit_values = take(base, &used, k);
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

double descent_bytes(const descent *d) {
    descent measured = {d->unknowns, d->most_equations, .most_limits = d->most_limits};
    return (double)lay_out(&measured, &(workspace){0}) * sizeof(double);
}

bool descent_start(descent *d) {
    d->memory = system_aligned((size_t)descent_bytes(d));
    return d->memory;
}

void descent_free(descent *d) {
    free(d->memory);
    d->memory = NULL;
}

static double evaluate(descent *d, const double *x, terms *out) {
    d->evaluate(d->context, x, out);
    d->evaluations++;
    double cost = 0;
    for (size_t i = 0; i < out->equations; i++)
        cost += out->values[i] * out->values[i];
    for (size_t i = 0; i < out->limits; i++)
        cost += out->limit_values[i] <= 0 ? 0 : out->limit_values[i] * out->limit_values[i];
    return isnan(cost) ? INFINITY : cost;
}

static bool is_stopped(const descent *d) {
    return d->should_stop && d->should_stop(d->context);
}

static bool factor_by_qr(const descent *d, const workspace *w) {
    const size_t n = d->unknowns, m = d->here.equations + d->here.bends, height = m + d->here.limits + n;
    memset(w->stacked, 0, height * n * sizeof *w->stacked);
    for (size_t j = 0; j < n; j++) {
        double *column = w->stacked + j * height;
        for (size_t i = 0; i < m; i++)
            column[i] = d->here.slopes[i * n + j];
        for (size_t i = 0; i < d->here.limits; i++)
            column[m + i] = w->active[i] * d->here.limit_slopes[i * n + j];
        column[height - n + j] = sqrt(d->damping);
    }
    const int failed = LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, (int)height, (int)n, w->stacked, (int)height,
                                           w->lapack, w->lapack + n, QR_BLOCK * (int)n);
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i <= j; i++)
            w->factor[i * n + j] = w->stacked[j * height + i];
    return !failed;
}

static bool factor(const descent *d, const workspace *w) {
    const size_t n = d->unknowns;
    if (d->damping < least_normal_damping * w->largest)
        return factor_by_qr(d, w);
    memcpy(w->factor, w->normal, n * n * sizeof *w->factor);
    size_t active = 0;
    for (size_t i = 0; i < d->here.limits; i++)
        if (w->active[i] != 0)
            memcpy(w->stacked + n * active++, d->here.limit_slopes + i * n, n * sizeof *w->stacked);
    if (active)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)n, (int)active, 1, w->stacked, (int)n, 1,
                    w->factor, (int)n);
    for (size_t j = 0; j < n; j++)
        w->factor[j * n + j] += d->damping;
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (int)n, w->factor, (int)n) == 0 || factor_by_qr(d, w);
}

static void solve(const descent *d, const workspace *w, double *vector) {
    const int n = (int)d->unknowns;
    cblas_dtrsv(CblasColMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, w->factor, n, vector, 1);
    cblas_dtrsv(CblasColMajor, CblasLower, CblasTrans, CblasNonUnit, n, w->factor, n, vector, 1);
}

/* out = -J' values */
static void pull_back(const descent *d, const double *values, double *out) {
    const int n = (int)d->unknowns;
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, (int)d->here.equations, -1, d->here.slopes, n, values, 1, 0,
                out, 1);
}

/* The damped step of the linear model. Limits that it would break join in, so that it slides along them. */
static bool find_step(const descent *d, const workspace *w) {
    const size_t n = d->unknowns;
    const terms *t = &d->here;
    for (size_t i = 0; i < t->limits; i++)
        w->active[i] = t->limit_values[i] > 0;
    bool changed = true;
    for (int round = 0; changed && round < MOST_ACTIVE_SETS; round++) {
        if (is_stopped(d) || !factor(d, w))
            return false;
        memcpy(w->step, w->gradient, n * sizeof *w->step);
        for (size_t i = 0; i < t->limits; i++)
            if (w->active[i] != 0)
                cblas_daxpy((int)n, -t->limit_values[i], t->limit_slopes + i * n, 1, w->step, 1);
        solve(d, w, w->step);
        changed = false;
        for (size_t i = 0; i < t->limits; i++) {
            /* Later rounds only add limits, so that they cannot cycle. */
            const bool broken =
                t->limit_values[i] + cblas_ddot((int)n, t->limit_slopes + i * n, 1, w->step, 1) > 0 ||
                (2 * round >= MOST_ACTIVE_SETS && w->active[i] != 0);
            changed |= broken != (w->active[i] != 0);
            w->active[i] = broken;
        }
    }
    return true;
}

/* Adds the active limits' departures from their model to the correction, if the step kept their numbering. */
static void pull_back_limits(const descent *d, const workspace *w) {
    const int n = (int)d->unknowns;
    for (size_t i = 0; d->trial.limits == d->here.limits && i < d->here.limits; i++) {
        if (w->active[i] == 0)
            continue;
        const double *slopes = d->here.limit_slopes + i * d->unknowns;
        const double predicted = d->here.limit_values[i] + cblas_ddot(n, slopes, 1, w->step, 1);
        cblas_daxpy(n, predicted - d->trial.limit_values[i], slopes, 1, w->correction, 1);
    }
}

/* The valleys are narrow and curved, so a step is bent back towards the values that its model predicted. That
 * costs no new Jacobian. Leaves the best point in w->best, and returns its cost. */
static double follow_step(descent *d, const workspace *w, const double *x) {
    const size_t n = d->unknowns, m = d->here.equations;
    memcpy(w->predicted, d->here.values, m * sizeof *w->predicted);
    cblas_dgemv(CblasColMajor, CblasTrans, (int)n, (int)m, 1, d->here.slopes, (int)n, w->step, 1, 1,
                w->predicted, 1);
    for (size_t j = 0; j < n; j++)
        w->tried[j] = x[j] + w->step[j];
    double best = INFINITY;
    for (int round = 0; round <= MOST_CORRECTIONS; round++) {
        const double cost = evaluate(d, w->tried, &d->trial);
        const bool worth_more = cost < 0.98 * best;
        if (cost < best) {
            best = cost;
            memcpy(w->best, w->tried, n * sizeof *w->best);
        }
        if (!worth_more || round == MOST_CORRECTIONS)
            break;
        for (size_t i = 0; i < m; i++)
            d->trial.values[i] -= w->predicted[i];
        pull_back(d, d->trial.values, w->correction);
        pull_back_limits(d, w);
        solve(d, w, w->correction);
        for (size_t j = 0; j < n; j++)
            w->tried[j] += w->correction[j];
    }
    return best;
}

static bool take_step(descent *d, workspace *w, double *x, double *cost) {
    const size_t n = d->unknowns;
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)n, (int)(d->here.equations + d->here.bends), 1,
                d->here.slopes, (int)n, 0, w->normal, (int)n);
    w->largest = 0;
    for (size_t j = 0; j < n; j++)
        w->largest = fmax(w->largest, w->normal[j * n + j]);
    pull_back(d, d->here.values, w->gradient);
    for (int rejected = 0; rejected < MOST_REJECTIONS && isfinite(w->largest); rejected++) {
        const double reached = find_step(d, w) ? follow_step(d, w, x) : INFINITY;
        if (reached < *cost) {
            *cost = reached;
            memcpy(x, w->best, n * sizeof *x);
            d->damping = fmax(d->damping / (rejected ? 1.5 : 4), least_damping);
            return true;
        }
        d->damping *= 3 << rejected / 2;
    }
    return false;
}

double descent_run(descent *d, double *x, descent_rule rule) {
    workspace w;
    lay_out(d, &w);
    double cost = evaluate(d, x, &d->here);
    double mark = cost;
    size_t marked = 0;
    for (size_t step = 1; step <= rule.most_steps && cost > rule.enough && isfinite(cost); step++) {
        if (is_stopped(d))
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
    return cost;
}
