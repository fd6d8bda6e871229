/* What threads gain, and what too many of them cost. */
#include "base/system.h"
#include "bench/suites.h"
#include "bench/workload.h"
#include "jobs/crew.h"

#include <omp.h>

static const double never_slower = 0.95; /* 1, less the noise of a figure that is 1 by design */

enum { CHAIN_STEPS = 10000000 };

static void take_dependent_steps(void *context, size_t member) {
    (void)context, (void)member;
    double x = 1;
    for (int i = 0; i < CHAIN_STEPS; i++)
        x = 0.5 * x + 1;
    volatile double kept = x;
    (void)kept;
}

/* Each thread does the same chain of dependent steps, so this scales with the cores that are free. A parallel
 * region of our own would leave its threads spinning, in the way of the next sample's. */
static double sample_free_cores(bench *b, void *data) {
    const double start = system_seconds();
    const size_t threads = crew_run(data ? b->machine.threads : 1, take_dependent_steps, NULL);
    return (double)threads * CHAIN_STEPS / (system_seconds() - start);
}

static bench_case on_threads(bench *b, const workload *w, size_t threads) {
    workload *copy = workload_copy(b, w);
    copy->threads = threads;
    return (bench_case){
        .unit = "evaluations/s", .sample = sample_evaluations, .data = copy, .tolerance = UNLIKE_TOLERANCE};
}

/* Powers of two, and then all. */
static void add_ladder(bench *b, const workload *w, const char *name, double target_on_two,
                       const bench_case *control) {
    const size_t all = b->machine.threads;
    bench_case *one = bench_add(b, on_threads(b, w, 1), "threads/%s/1", name);
    for (size_t step = 2; step / 2 < all; step *= 2) {
        const size_t threads = step < all ? step : all;
        bench_case c = on_threads(b, w, threads);
        c.yardstick = one;
        c.control = control;
        c.target = threads == 2 ? target_on_two : never_slower;
        bench_add(b, c, "threads/%s/%zu", name, threads);
    }
    const size_t too_many = 4 * (size_t)omp_get_num_procs();
    bench_case crowded = on_threads(b, w, too_many);
    crowded.yardstick = one;
    crowded.control = control;
    crowded.target = 0.5;
    bench_add(b, crowded, "threads/%s/%zu-on-%d-cores", name, too_many, omp_get_num_procs());
}

void suite_threads(bench *b) {
    bench_case cores = {.unit = "steps/s", .sample = sample_free_cores};
    cores.yardstick = bench_add(b, cores, "threads/one-core");
    cores.data = b;
    cores.target = 0.9 * (double)b->machine.threads;
    cores.tolerance = 1; /* it measures the machine, not evoscheme */
    const bench_case *control = bench_add(b, cores, "threads/free-cores");

    workload *many = workload_make(b, CENTRAL_6, 0);
    many->runs = 4 * b->machine.threads;
    many->generations /= 2;
    add_ladder(b, many, "central6-many", 1.8, control);
    workload *large = workload_make(b, ADAMS_5, 0);
    large->generations *= 4;
    add_ladder(b, large, "ab5-single", 1.6, control);
    add_ladder(b, workload_make(b, CENTRAL_6, 0), "central6-single", never_slower, control);
    add_ladder(b, workload_make(b, ORDER_5, 0), "rk6-single", never_slower, control);
}
