/* One batch of real trials, and the buffers to put it through each kernel again and again. */
#ifndef BENCH_RIG_H
#define BENCH_RIG_H

#include "bench/workload.h"

/* The bench keeps it. */
void *rig_make(bench *b, const workload *w, const kernel_set *kernels);

/* Each calls its kernel a fixed number of times, and returns the trials done, or the points evaluated. */
double rig_draw(void *data);
double rig_build(void *data);
double rig_evaluate(void *data);
double rig_compare(void *data);
double rig_copy_winners(void *data);

#endif
