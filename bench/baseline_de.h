/* The yardstick: the paper's Appendix II written plainly, one individual at a time.
 *
 * Both calls run every generation, with no stall limit, so that the work does not depend on the seed. The
 * population is at least 6. With a smaller one, or without memory, the outcome is NaN and no evaluations. */
#ifndef BENCH_BASELINE_DE_H
#define BENCH_BASELINE_DE_H

#include "kernels/kernels.h"

typedef struct plain_outcome {
    double residual;
    uint64_t evaluations;
} plain_outcome;

plain_outcome plain_evolve_training(const training_table *table, size_t population, size_t generations,
                                    uint64_t seed);

/* The 17 conditions of order 5 in 6 stages, on the vector (a21, a31, a32, ..., b1 ... b6). */
plain_outcome plain_evolve_order5(size_t population, size_t generations, uint64_t seed);

#endif
