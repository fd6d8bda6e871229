#include "numerics/convex.h"

#include "base/system.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CENTRING_STEPS = 60, MOST_HALVINGS = 50 };

/* The objective's weight grows by this between centrings: fewer of them, against more steps in each. */
static const double sharpening = 25;

/* Newton's method needs only to get near the central path, and its line search only near the minimum. */
static const double centred_decrement = 0.1, line_tolerance = 0.1;

/* These keep the Hessian positive definite, and a cone's slack clear of 0, in spite of rounding. */
static const double relative_ridge = 1e-14, absolute_ridge = 1e-12, least_slack = 1e-15;

typedef struct barrier {
    const convex_problem *p;
    size_t n, rows;           /* without the charges */
    double weight;            /* of the objective */
    double *values, *changes; /* of the constraints' rows, the cones' and the charges', and along the step */
    double *scaled;           /* rows whose outer products add up to the Hessian */
    double *hessian, *gradient, *step;
} barrier;

static void apply_rows(const barrier *b, const double *vector, bool with_constant, double *out) {
    const double *blocks[] = {b->p->constraints, b->p->cones, b->p->charges};
    const size_t counts[] = {b->p->constraint_count, b->rows - b->p->constraint_count, b->p->charge_count};
    for (size_t k = 0; k < 3; out += counts[k++]) {
        for (size_t i = 0; i < counts[k]; i++)
            out[i] = with_constant ? blocks[k][i * (b->n + 1) + b->n] : 0;
        if (counts[k])
            cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)counts[k], (int)b->n, 1, blocks[k], (int)b->n + 1,
                        vector, 1, 1, out, 1);
    }
}

static double *add_scaled(const barrier *b, size_t *count, const double *row, double factor, double last) {
    double *to = b->scaled + (*count)++ * b->n;
    for (size_t j = 0; j < b->n; j++)
        to[j] = factor * row[j];
    to[b->n - 1] += last;
    return to;
}

/* With r the norm of a cone's values, its barrier is -log(t - r) - log(t + r). Across the values' direction
 * it curves by 2 / (t^2 - r^2). */
static void add_cone(const barrier *b, size_t i, double t, size_t *count) {
    const convex_problem *p = b->p;
    const double *row = p->cones + i * p->cone_rows * (b->n + 1),
                 *value = b->values + p->constraint_count + i * p->cone_rows;
    const double *second = p->cone_rows > 1 ? row + b->n + 1 : row;
    const double across = p->cone_rows > 1 ? value[1] : 0, r = hypot(value[0], across);
    const double cosine = r > 0 ? value[0] / r : 1, sine = r > 0 ? across / r : 0;
    for (int side = -1; side <= 1; side += 2) {
        const double room = t + side * r;
        double *to = add_scaled(b, count, row, side * cosine / room, 1 / room);
        for (size_t j = 0; j < b->n; j++) {
            to[j] += side * sine / room * second[j];
            b->gradient[j] -= to[j];
        }
    }
    if (p->cone_rows > 1) {
        const double factor = sqrt(2 / ((t - r) * (t + r)));
        cblas_daxpy((int)b->n, factor * cosine, second, 1, add_scaled(b, count, row, -factor * sine, 0), 1);
    }
}

/* A norm curves only across its values' direction, by 1 / norm. */
static void add_charges(const barrier *b, size_t *count) {
    const convex_problem *p = b->p;
    const int n = (int)b->n, rows = (int)p->charge_count;
    const double *value = b->values + b->rows, norm = rows ? cblas_dnrm2(rows, value, 1) : 0;
    if (!(norm > 0))
        return;
    double *slope = b->step;
    cblas_dgemv(CblasRowMajor, CblasTrans, rows, n, 1 / norm, p->charges, n + 1, value, 1, 0, slope, 1);
    cblas_daxpy(n, b->weight, slope, 1, b->gradient, 1);
    const double factor = sqrt(b->weight / norm);
    for (size_t i = 0; i < p->charge_count; i++)
        cblas_daxpy(n, -factor * value[i] / norm, slope, 1,
                    add_scaled(b, count, p->charges + i * (b->n + 1), factor, 0), 1);
}

/* Returns the square of Newton's decrement, or NaN if there is no step. */
static double find_step(const barrier *b, const double *y) {
    const convex_problem *p = b->p;
    const size_t n = b->n;
    size_t count = 0;
    apply_rows(b, y, true, b->values);
    for (size_t j = 0; j < n; j++)
        b->gradient[j] = b->weight * (p->nearest ? y[j] - p->nearest[j] : j + 1 == n);
    for (size_t i = 0; i < p->constraint_count; i++)
        cblas_daxpy((int)n, -1, add_scaled(b, &count, p->constraints + i * (n + 1), 1 / b->values[i], 0), 1,
                    b->gradient, 1);
    for (size_t i = 0; i < p->cone_count; i++)
        add_cone(b, i, y[n - 1], &count);
    add_charges(b, &count);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)n, (int)count, 1, b->scaled, (int)n, 0,
                b->hessian, (int)n);
    for (size_t j = 0; j < n; j++) {
        b->hessian[j * n + j] =
            b->hessian[j * n + j] * (1 + relative_ridge) + (p->nearest ? b->weight : absolute_ridge);
        b->step[j] = -b->gradient[j];
    }
    if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', (int)n, 1, b->hessian, (int)n, b->step, (int)n) != 0)
        return NAN;
    apply_rows(b, b->step, false, b->changes);
    return -cblas_ddot((int)n, b->gradient, 1, b->step, 1);
}

/* The barrier's slope along the step, a share of the way along it; infinite outside. Slopes keep their digits
 * where differences of the barrier itself would not. */
static double slope_at(const barrier *b, const double *y, double share) {
    const convex_problem *p = b->p;
    const double rise = b->step[b->n - 1], t = y[b->n - 1] + share * rise;
    double slope = p->nearest ? 0 : b->weight * rise;
    for (size_t j = 0; p->nearest && j < b->n; j++)
        slope += b->weight * (y[j] + share * b->step[j] - p->nearest[j]) * b->step[j];
    for (size_t i = 0; i < p->constraint_count; i++) {
        const double room = b->values[i] + share * b->changes[i];
        if (!(room > 0))
            return INFINITY;
        slope -= b->changes[i] / room;
    }
    for (size_t i = p->constraint_count; i < b->rows; i += p->cone_rows) {
        double room = t * t, change = t * rise;
        for (size_t k = i; k < i + p->cone_rows; k++) {
            const double value = b->values[k] + share * b->changes[k];
            room -= value * value;
            change -= value * b->changes[k];
        }
        if (!(room > least_slack * t * t && t > 0))
            return INFINITY;
        slope -= 2 * change / room;
    }
    double square = 0, change = 0;
    for (size_t i = b->rows; i < b->rows + p->charge_count; i++) {
        const double value = b->values[i] + share * b->changes[i];
        square += value * value;
        change += value * b->changes[i];
    }
    return square > 0 ? slope + b->weight * change / sqrt(square) : slope;
}

typedef enum centring { CENTRED, STILL_MOVING, STUCK } centring;

static centring centre(const barrier *b, double *y) {
    for (int step = 0; step < MOST_CENTRING_STEPS; step++) {
        if (stop_asked(b->p->stop))
            return STUCK;
        const double decrement = find_step(b, y);
        if (!(decrement > centred_decrement))
            return decrement >= 0 ? CENTRED : STUCK;
        double low = 0, high = 2;
        for (int i = 0; i < MOST_HALVINGS && high - low > line_tolerance * low; i++)
            *(slope_at(b, y, (low + high) / 2) <= 0 ? &low : &high) = (low + high) / 2;
        if (low == 0)
            return STUCK;
        cblas_daxpy((int)b->n, low, b->step, 1, y, 1);
    }
    return STILL_MOVING;
}

convex_outcome convex_solve(const convex_problem *p, double *y) {
    const size_t n = p->unknowns;
    barrier b = {.p = p, .n = n, .rows = p->constraint_count + p->cone_count * p->cone_rows};
    const size_t rows = b.rows + p->charge_count, scaled_rows = rows + p->cone_count;
    b.values = system_aligned((2 * rows + (scaled_rows + n + 2) * n) * sizeof(double));
    if (!b.values)
        return (convex_outcome){.out_of_memory = true, .gap = INFINITY};
    b.changes = b.values + rows;
    b.scaled = b.changes + rows;
    b.hessian = b.scaled + scaled_rows * n;
    b.gradient = b.hessian + n * n;
    b.step = b.gradient + n;
    /* On the central path the objective is within terms / weight of its least; few terms are ever near their
     * bounds. */
    const double terms = (double)(p->constraint_count + 2 * p->cone_count);
    b.weight = terms / (p->nearest ? 1 : fmax(fabs(y[n - 1]), DBL_MIN));
    double gap = INFINITY;
    for (centring state; (state = centre(&b, y)) != STUCK;) {
        const double on_path = 4 * (double)n / b.weight;
        gap = state == CENTRED ? on_path : gap;
        if (on_path <= p->gap)
            break;
        b.weight *= sharpening;
    }
    free(b.values);
    return (convex_outcome){.converged = gap <= p->gap, .gap = gap};
}
