#include "families/weights/training.h"

#include "base/error.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Two of the widest vectors: what the kernel holds at once, and fine enough to share out evenly. */
enum { TRAINING_BATCH = 2 * KERNEL_GROUP, MOST_ROWS_FACTORED = 4096 };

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
    t->table = (training_table){t->values, points, weights};
    t->problem = training_problem(points, weights);
    t->problem.data = &t->table;
    return EVS_OK;
}

void training_free(training *t) {
    free(t->values);
    t->values = NULL;
}

/* Rotates one more row into the triangular factor r. Plain operations keep this the same on every platform.
 */
static void absorb_row(double *r, double *row, size_t n) {
    for (size_t j = 0; j < n; j++) {
        const double length = sqrt(r[j * n + j] * r[j * n + j] + row[j] * row[j]);
        if (length == 0)
            continue;
        const double cosine = r[j * n + j] / length;
        const double sine = row[j] / length;
        for (size_t k = j; k < n; k++) {
            const double above = r[j * n + k];
            r[j * n + k] = cosine * above + sine * row[k];
            row[k] = cosine * row[k] - sine * above;
        }
    }
}

/* The largest 2-norm of a row of r's inverse. */
static double inverse_norm(const double *r, double *row, size_t n) {
    double largest = 0;
    for (size_t i = 0; i < n; i++) {
        double squares = 0;
        for (size_t k = i; k < n; k++) {
            double rest = k == i;
            for (size_t j = i; j < k; j++)
                rest -= row[j] * r[j * n + k];
            row[k] = rest / r[k * n + k];
            squares += row[k] * row[k];
        }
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
        return (conditioning){NAN, NAN};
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
        absorb_row(r, row, n);
        rows++;
    }
    /* A move that changes the rows by a vector of length 1 changes their sum by about sqrt(rows). */
    const double norm = inverse_norm(r, row, n);
    free(r);
    return (conditioning){rounding * largest * (double)stride,
                          isinf(norm) ? INFINITY : rounding / sqrt(rows) * norm};
}
