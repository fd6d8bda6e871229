#include "families/weights/training.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/settings.h"
#include "numerics/least_squares.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Two of the widest vectors: what the kernel holds at once, and fine enough to share out evenly. */
enum { TRAINING_BATCH = 2 * KERNEL_GROUP, MOST_ROWS_FACTORED = 4096 };

/* Twice a double's bits, and what the recurrences for high derivatives lose at each step. */
enum { SAMPLE_BITS = 124, BITS_PER_DERIVATIVE = 4 };
enum { POINTS_BETWEEN_POLLS = 256, LARGEST_DECIMAL_EXPONENT = 290 };

/* Smaller gains are the rounding of the sum, which goes on finding new lows long after the weights have
 * settled. */
static const double least_gain = 1e-9;

static void evaluate(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                     void *scratch, double *fitness) {
    (void)live;
    (void)scratch;
    kernels->training_sum(data, batch, fitness);
}

double training_bytes(size_t points, size_t weights) {
    return (double)points * (double)(weights + 1) * sizeof(double);
}

strategy_sizes training_sizes(size_t weights) {
    return (strategy_sizes){
        .published = {.population = 150, .max_generations = 2500, .stall = 250},
        .shade = {.population = kernel_round_up(16 + 12 * weights), .max_generations = 10000, .stall = 120}};
}

problem training_problem(size_t points, size_t weights) {
    return (problem){.dimensions = weights,
                     .points = points,
                     .cost = (double)points * (double)(weights + 2),
                     .batch = TRAINING_BATCH,
                     .start_low = -1,
                     .start_high = 1,
                     .evaluate = evaluate,
                     .least_gain = least_gain};
}

evs_status training_start(training *t, size_t points, size_t weights, evs_error *error) {
    t->values = calloc(points * (weights + 1), sizeof(double));
    if (!t->values)
        return OUT_OF_MEMORY(error);
    t->table = (training_table){.values = t->values, .points = points, .weights = weights};
    t->problem = training_problem(points, weights);
    t->problem.data = &t->table;
    return EVS_OK;
}

evs_status training_check_finite(const training *t, const samples *s) {
    for (size_t i = 0; i < t->table.points * (t->table.weights + 1); i++)
        if (!isfinite(t->values[i]))
            return REFUSE_AT(&s->from, 0, "with a step of %g these values are beyond double precision",
                             s->step);
    return EVS_OK;
}

void training_free(training *t) {
    free(t->values);
    t->values = NULL;
}

/* The largest 2-norm of a row of r's inverse. */
static double inverse_norm(const double *r, double *row, size_t n) {
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        double squares = 0;
        least_squares_inverse_row(r, n, i, row);
        for (size_t k = i; k < n; k++)
            squares += row[k] * row[k];
        if (!isfinite(squares))
            return INFINITY;
        largest = fmax(largest, squares);
    }
    return sqrt(largest);
}

conditioning training_conditioning(const training *t, const double *weights) {
    const size_t n = t->table.weights;
    double *r = calloc(n * n + n, sizeof *r);
    if (!r)
        return (conditioning){.floor = NAN, .uncertainty = NAN};
    double *row = r + n * n;
    double largest = DBL_MIN;
    for (size_t i = 0; i < t->table.points * (n + 1); i++)
        largest = fmax(largest, fabs(t->values[i]));

    const size_t stride = (t->table.points + MOST_ROWS_FACTORED - 1) / MOST_ROWS_FACTORED;
    double rounding = 0;
    double rows = 0;
    for (size_t point = 0; point < t->table.points; point += stride) {
        for (size_t j = 0; j < n; j++) {
            row[j] = training_row(t, point)[j] / largest;
            rounding += DBL_EPSILON / 2 * fabs(row[j] * weights[j]);
        }
        least_squares_add_row(r, row, n);
        rows++;
    }
    /* A move that changes the rows by a vector of length 1 changes their sum by about sqrt(rows). */
    const double norm = inverse_norm(r, row, n);
    free(r);
    return (conditioning){.floor = rounding * largest * (double)stride,
                          .uncertainty = isinf(norm) ? INFINITY : rounding / sqrt(rows) * norm};
}

evs_status sample_grid_start(sample_grid *g, size_t derivative, size_t spares, evs_error *error) {
    const sampling *where = g->where;
    TRY(settings_check("points", where->points, 1, MAX_POINTS, error));
    if (!isfinite(where->step) || where->step < 0)
        return REFUSE(error, "the step must be a positive number");
    if (fabs(log10(sampling_step(where))) * (double)derivative > LARGEST_DECIMAL_EXPONENT)
        return REFUSE(error, "a step of %g to the power %zu is beyond double precision", sampling_step(where),
                      derivative);
    g->spacing =
        reals_new(3 + spares + TARGET_WORK, (mpfr_prec_t)(SAMPLE_BITS + BITS_PER_DERIVATIVE * derivative));
    if (!g->spacing)
        return OUT_OF_MEMORY(error);
    g->x = g->spacing + 1;
    g->value = g->spacing + 2;
    g->spare = g->spacing + 3;
    g->work = g->spare + spares;
    mpfr_set_d(g->spacing, where->unstretched ? sampling_step(where) : 8, MPFR_RNDN);
    mpfr_div_ui(g->spacing, g->spacing, where->unstretched ? 1 : where->points, MPFR_RNDN);
    return EVS_OK;
}

mpfr_ptr sample_grid_at(const sample_grid *g, size_t point, mpq_srcptr shift, size_t derivative) {
    const sampling *where = g->where;
    mpfr_set_d(g->x, (double)point - (double)where->points / 2, MPFR_RNDN);
    if (shift)
        mpfr_add_q(g->x, g->x, shift, MPFR_RNDN);
    mpfr_mul(g->x, g->x, g->spacing, MPFR_RNDN);
    where->function->evaluate(where->function, g->x, derivative, g->work, g->value);
    mpfr_pow_ui(g->x, g->spacing, derivative, MPFR_RNDN);
    mpfr_mul(g->value, g->value, g->x, MPFR_RNDN);
    if (where->amplitude != 0)
        mpfr_mul_d(g->value, g->value, where->amplitude, MPFR_RNDN);
    return g->value;
}

bool sample_grid_interrupted(const sample_grid *g, size_t point) {
    return point % POINTS_BETWEEN_POLLS == POINTS_BETWEEN_POLLS - 1 && session_poll(g->session);
}
