/* The training sum of stencils and multistep methods. Each sample is broadcast against several vectors of
 * individuals, and several points are in flight at once to hide the latency of each chain of FMAs. */
#include "set.h"

enum { MOST_VECTORS = 2, MOST_POINTS = 4, HELD_WEIGHTS = 9 };

typedef struct block {
    const double *x;
    size_t stride;
    size_t vectors;
    size_t weights;
    const vd (*held)[MOST_VECTORS]; /* the weights in registers, or NULL to load them from x */
} block;

INLINE void add_points(block b, const double *point, size_t points, vd sum[MOST_VECTORS]) {
    vd residual[MOST_POINTS][MOST_VECTORS];
    UNROLL
    for (size_t p = 0; p < points; p++) {
        UNROLL
        for (size_t v = 0; v < b.vectors; v++)
            residual[p][v] = vd_all(point[p * (b.weights + 1) + b.weights]);
    }
    for (size_t j = 0; j < b.weights; j++) {
        UNROLL
        for (size_t p = 0; p < points; p++) {
            vd sample = vd_all(point[p * (b.weights + 1) + j]);
            UNROLL
            for (size_t v = 0; v < b.vectors; v++) {
                vd weight = b.held ? b.held[j][v] : vd_load(b.x + j * b.stride + v * LANES);
                residual[p][v] = vd_fma(sample, weight, residual[p][v]);
            }
        }
    }
    UNROLL
    for (size_t p = 0; p < points; p++) {
        UNROLL
        for (size_t v = 0; v < b.vectors; v++)
            sum[v] = vd_add(sum[v], vd_abs(residual[p][v]));
    }
}

INLINE void sum_block(const training_table *table, block b, bool hold, double *fitness) {
    vd held[HELD_WEIGHTS][MOST_VECTORS];
    vd sum[MOST_VECTORS];
    UNROLL
    for (size_t v = 0; v < b.vectors; v++) {
        sum[v] = vd_all(0);
        for (size_t j = 0; hold && j < b.weights; j++)
            held[j][v] = vd_load(b.x + j * b.stride + v * LANES);
    }
    b.held = hold ? (const vd(*)[MOST_VECTORS])held : NULL;
    size_t n = 0;
    for (; n + MOST_POINTS <= table->points; n += MOST_POINTS)
        add_points(b, table->values + n * (b.weights + 1), MOST_POINTS, sum);
    for (; n < table->points; n++)
        add_points(b, table->values + n * (b.weights + 1), 1, sum);
    UNROLL
    for (size_t v = 0; v < b.vectors; v++)
        vd_store(fitness + v * LANES, sum[v]);
}

INLINE void sum_batch(const training_table *table, const lane_batch *batch, size_t weights, bool hold,
                      double *fitness) {
    const size_t step = (size_t)MOST_VECTORS * LANES;
    size_t lane = 0;
    for (; lane + step <= batch->count; lane += step)
        sum_block(table, (block){batch->x + lane, batch->stride, MOST_VECTORS, weights, NULL}, hold,
                  fitness + lane);
    if (step > KERNEL_GROUP && lane < batch->count)
        sum_block(table, (block){batch->x + lane, batch->stride, 1, weights, NULL}, hold, fitness + lane);
}

#define FIXED_WIDTH(weights)                                                                                 \
    case weights:                                                                                            \
        sum_batch(table, batch, weights, REGISTERS >= 32, fitness);                                          \
        break

void KERNEL(training_sum)(const training_table *table, const lane_batch *batch, double *fitness) {
    switch (table->weights) {
        FIXED_WIDTH(1);
        FIXED_WIDTH(2);
        FIXED_WIDTH(3);
        FIXED_WIDTH(4);
        FIXED_WIDTH(5);
        FIXED_WIDTH(6);
        FIXED_WIDTH(7);
        FIXED_WIDTH(8);
        FIXED_WIDTH(HELD_WEIGHTS);
    default:
        sum_batch(table, batch, table->weights, false, fitness);
    }
}
