/* What the engine minimises. */
#ifndef ENGINE_PROBLEM_H
#define ENGINE_PROBLEM_H

#include "kernels/kernels.h"

/* Fills fitness for all of the batch's lanes. Those from `live` up are padding. Any thread may call it. */
typedef void (*fitness_fn)(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                           void *scratch, double *fitness);

typedef struct problem {
    size_t dimensions;
    size_t points;        /* point evaluations in one evaluation */
    double cost;          /* roughly the multiplications in one evaluation */
    size_t batch;         /* lanes to evaluate in one call, a multiple of KERNEL_GROUP */
    size_t scratch_bytes; /* for each thread */
    double target;        /* a run ends once it is this low */
    double start_low;     /* new individuals are uniform between these, unless `start` is set */
    double start_high;
    fitness_fn evaluate;
    const void *data;

    /* The rest may be left zero. */
    const row_bounds *start;  /* a range for each coordinate */
    const row_bounds *bounds; /* that no vector leaves; aligned, and padded as rows are */
    fitness_fn smooth;        /* has the same zeros as `evaluate`, and is easier to minimise */
    /* With `has_goal`, the minimum is known to be `goal` or less, so a population that settles above it has
     * failed. */
    bool has_goal;
    double goal;
    /* Where the strategy can restart, only a fall by this share of the fitness counts against a stall. */
    double least_gain;
    double tolerance; /* for population_has_converged */
    /* Whether the evaluation that this thread has just made is void, which stops the search. */
    bool (*failed)(const void *data);
} problem;

#endif
