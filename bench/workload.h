/* The problems that the suites share, and timed runs of the engine on them. */
#ifndef BENCH_WORKLOAD_H
#define BENCH_WORKLOAD_H

#include "bench/runner.h"
#include "engine/plan.h"

typedef enum workload_kind { CENTRAL_6, ADAMS_5, ORDER_5, WORKLOAD_KINDS } workload_kind;

typedef struct workload {
    const char *name;
    problem problem;
    const training_table *table; /* NULL for order conditions */
    const strategy *strategy;
    size_t population;
    size_t generations; /* by default, enough for some milliseconds */
    size_t runs;
    size_t threads;
} workload;

/* One run on one thread at the paper's sizes, or with that many points unless 0. The bench keeps it. */
workload *workload_make(bench *b, workload_kind kind, size_t points);
workload *workload_tableau(bench *b, size_t order, size_t stages);

workload *workload_copy(bench *b, const workload *w);

/* A copy with the other strategy, and the same sizes. */
workload *workload_with_shade(bench *b, const workload *w);

typedef struct timed_run {
    double seconds;
    double evaluations;
    double residual;
} timed_run;

/* No run stalls: each goes on to its last generation, or to the problem's target. */
run_plan workload_plan(const workload *w);
timed_run workload_run(bench *b, const workload *w, uint64_t seed);

/* Samplers: evaluations a second of a workload, and FMAs a second of a kernel_set. */
double sample_evaluations(bench *b, void *data);
double sample_fma_peak(bench *b, void *data);

/* Repeats a step, which returns the work it did, for two milliseconds. Returns the work a second. */
double rate_of(double (*step)(void *data), void *data);

/* Targets are stated for AVX-512 on AMD Zen 5. These adapt a share of the FMA peak, and a speed-up over other
 * code, to the machine. */
double target_share(const bench *b, const workload *w, double stated);
double target_speedup(const bench *b, const workload *w, double stated);

#endif
