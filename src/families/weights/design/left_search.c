#include "families/weights/design/left_search.h"

#include "base/error.h"
#include "jobs/pool.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

enum { CIRCLE_SAMPLES = 256, LAPACK_WORK = 64 };

/* A run need only find the right valley: the convex problems then go to its floor. */
static const strategy_sizes sizes = {.published = {.population = 40, .max_generations = 150, .stall = 30},
                                     .shade = {.population = 32, .max_generations = 150, .stall = 20}};
static const double least_gain = 1e-3;

/* Far above any error, so that a left side that can be inverted beats one that cannot. */
static const double penalty = 1e30;

/* The convex problems must start strictly inside, on other samples than these. */
static const double least_clearance = 10 * LEAST_LEFT_SIDE;

typedef struct left_problem {
    const waves *waves;
    size_t moving;                /* the directions that change the left side */
    double complex *right, *left; /* [freedom + 1][points] */
    double complex *ideal;
    double complex *circle; /* [freedom + 1][CIRCLE_SAMPLES]: the left side from 0 to pi */
} left_problem;

static double complex combine(const left_problem *p, const double complex *values, size_t stride,
                              const double *x, size_t x_stride) {
    const weight_space *f = p->waves->space;
    double complex sum = values[f->freedom * stride];
    for (size_t k = 0; k < p->moving; k++)
        sum += x[k * x_stride] * values[(f->right_freedom + k) * stride];
    return sum;
}

static double singularity(const left_problem *p, const double *x, size_t stride) {
    double sum = 0;
    double complex before = 1;
    for (size_t i = 0; p->waves->space->inverts_left && i < CIRCLE_SAMPLES; i++) {
        const double complex now = combine(p, p->circle + i, CIRCLE_SAMPLES, x, stride);
        /* A real side must keep its sign; a complex one may turn, but not by jumping over 0. */
        const double clearance = p->waves->parts == 1                  ? creal(now)
                                 : i && creal(now * conj(before)) <= 0 ? 0
                                                                       : cabs(now);
        sum += fmax(least_clearance - clearance, 0);
        before = now;
    }
    return sum;
}

static double mean_error(const left_problem *p, const double *x, size_t stride, double *matrix) {
    const waves *w = p->waves;
    const size_t n = w->points, height = w->parts * n, fitted = w->space->right_freedom;
    for (size_t i = 0; i < n; i++) {
        const double complex factor = w->root_values[i] / combine(p, p->left + i, n, x, stride);
        for (size_t k = 0; k <= fitted; k++) {
            const double complex value = k < fitted ? factor * p->right[k * n + i]
                                                    : factor * combine(p, p->right + i, n, x, stride) -
                                                          w->root_values[i] * p->ideal[i];
            matrix[k * height + i] = w->parts == 1 && w->space->derivative % 2 ? cimag(value) : creal(value);
            if (w->parts > 1)
                matrix[k * height + n + i] = cimag(value);
        }
    }
    /* The last entry of the triangle is what the right side cannot fit. */
    double *work = matrix + (fitted + 1) * height;
    LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, (int)height, (int)fitted + 1, matrix, (int)height, work,
                        work + fitted + 1, LAPACK_WORK * ((int)fitted + 1));
    return fabs(matrix[fitted * height + fitted]);
}

static void evaluate(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                     void *scratch, double *fitness) {
    (void)kernels;
    for (size_t lane = 0; lane < batch->count; lane++) {
        const double singular = lane < live ? singularity(data, batch->x + lane, batch->stride) : 1;
        fitness[lane] = singular > 0 ? penalty * (1 + singular)
                                     : mean_error(data, batch->x + lane, batch->stride, scratch);
    }
}

static void take_complex(double complex *to, mpfr_srcptr from, size_t vectors, size_t points) {
    for (size_t k = 0; k < vectors; k++)
        for (size_t i = 0; i < points; i++)
            to[k * points + i] = real_to_double(&from[2 * k * points + i]) +
                                 real_to_double(&from[(2 * k + 1) * points + i]) * I;
}

static completed pose(left_problem *p, const waves *w) {
    const weight_space *f = w->space;
    const size_t vectors = f->freedom + 1, n = w->points;
    *p = (left_problem){.waves = w,
                        .moving = f->freedom - f->right_freedom,
                        .right = calloc(vectors * (2 * n + CIRCLE_SAMPLES) + n, sizeof(double complex))};
    if (!p->right)
        return false;
    p->left = p->right + vectors * n;
    p->ideal = p->left + vectors * n;
    p->circle = p->ideal + n;
    take_complex(p->right, w->right, vectors, n);
    take_complex(p->left, w->left, vectors, n);
    take_complex(p->ideal, w->ideal, 1, n);
    for (size_t k = f->right_freedom; k < vectors && !stop_asked(w->stop); k++) {
        const symbol_side left = space_left_side(f, space_vector(f, k));
        for (size_t i = 0; i < CIRCLE_SAMPLES; i++)
            p->circle[k * CIRCLE_SAMPLES + i] =
                symbol_side_at(&left, M_PI * (double)i / (CIRCLE_SAMPLES - 1));
    }
    return true;
}

typedef struct contest {
    band_fit *fit;
    const scouts *runs;
} contest;

static completed improve_winners(void *context) {
    const contest *c = context;
    band_fit *fit = c->fit;
    const weight_space *f = fit->waves.space;
    double least = INFINITY, gap = 0;
    wave_error best = {.fit = INFINITY};
    bool more = true;
    for (size_t run = 0; more && !stop_asked(fit->waves.stop) &&
                         !(isfinite(least) && session_stopped(fit->deadlines->session));
         run++) {
        const run_record *record = scouts_record(c->runs, run);
        more = record != NULL; /* the plainest member comes last */
        for (size_t k = 0; k < f->freedom; k++)
            mpfr_set_d(&fit->multiples[k],
                       record && k >= f->right_freedom ? record->values[k - f->right_freedom] : 0, MPFR_RNDN);
        band_fit_right_side(fit);
        const double error = band_fit_improve(fit, false);
        if (error < least) {
            least = error;
            best = fit->error;
            gap = fit->gap;
            band_fit_keep(fit);
        }
    }
    band_fit_restore(fit);
    fit->error = best;
    fit->gap = gap;
    return !fit->failed;
}

evs_status left_search(band_fit *fit, scouts *runs, evs_error *error) {
    const waves *w = &fit->waves;
    session *s = fit->deadlines->session;
    left_problem p;
    if (!pose(&p, w))
        return OUT_OF_MEMORY(error);
    if (stop_happened(w->stop)) {
        free(p.right);
        return EVS_OK;
    }
    const size_t columns = w->space->right_freedom + 1;
    runs->problem =
        (problem){.dimensions = p.moving,
                  .points = w->points,
                  .cost = (double)(40 * w->points * (columns * columns + p.moving)),
                  .batch = KERNEL_GROUP,
                  .scratch_bytes = columns * (w->parts * w->points + LAPACK_WORK + 1) * sizeof(double),
                  .start_low = -1,
                  .start_high = 1,
                  .evaluate = evaluate,
                  .data = &p,
                  .least_gain = least_gain};
    const evs_status status = scouts_run(runs, s, sizes, error);
    free(p.right);
    return status == EVS_OK ? pool_alone(improve_winners, &(contest){.fit = fit, .runs = runs}, error)
                            : status;
}
