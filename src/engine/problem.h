/* What the engine minimises. */
#ifndef ENGINE_PROBLEM_H
#define ENGINE_PROBLEM_H

#include "kernels/kernels.h"

typedef struct problem {
    size_t dimensions;
    size_t points;        /* point evaluations in one evaluation */
    double cost;          /* roughly the multiplications in one evaluation */
    size_t batch;         /* lanes to evaluate in one call, a multiple of KERNEL_GROUP */
    size_t scratch_bytes; /* for each thread */
    double target;        /* a run ends once it is this low */
    double start_low;     /* new individuals are uniform between these */
    double start_high;
    /* Fills fitness for all of the batch's lanes. Those from `live` up are padding. Any thread may call it.
     */
    void (*evaluate)(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                     void *scratch, double *fitness);
    const void *data;
} problem;

#endif
