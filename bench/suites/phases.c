/* Where a generation's time goes, and the most that threads could gain by Amdahl's law. */
#include "base/error.h"
#include "base/system.h"
#include "bench/suites.h"
#include "bench/workload.h"
#include "engine/population.h"

#include <math.h>

typedef enum phase { BUILDING, EVALUATING, SERIAL, PHASES, THREAD_LIMIT = PHASES } phase;

typedef struct phase_probe {
    const workload *workload;
    void *scratch;
    phase reported;
} phase_probe;

static double read_clock(void *data) {
    (void)data;
    for (int i = 0; i < 1000; i++)
        system_seconds();
    return 1000;
}

typedef struct stopwatch {
    double last;
    double overhead; /* of reading the clock, which is not small beside a batch */
    double spent[PHASES];
} stopwatch;

static void lap(stopwatch *watch, phase ended) {
    const double now = system_seconds();
    watch->spent[ended] += fmax(now - watch->last - watch->overhead, 1e-9);
    watch->last = now;
}

static double sample_phase(bench *b, void *data) {
    const phase_probe *probe = data;
    const workload *w = probe->workload;
    const population_settings settings = workload_plan(w).population;
    population pop;
    if (!population_start(&pop, &w->problem, kernels_find(NULL), &settings, random_for_run(1, b->round)))
        return bench_check(b, OUT_OF_MEMORY(&b->error));
    stopwatch watch = {.overhead = 1 / rate_of(read_clock, NULL)};
    const size_t batches = population_batches(&w->problem, &settings);
    watch.last = system_seconds();
    for (size_t generation = 0; generation <= w->generations; generation++) {
        for (size_t batch = 0; batch < batches; batch++) {
            population_build(&pop, batch, probe->scratch);
            lap(&watch, BUILDING);
            population_evaluate(&pop, batch, probe->scratch);
            lap(&watch, EVALUATING);
        }
        population_select(&pop);
        lap(&watch, SERIAL);
    }
    population_free(&pop);
    const double total = watch.spent[BUILDING] + watch.spent[EVALUATING] + watch.spent[SERIAL];
    return probe->reported == THREAD_LIMIT ? total / watch.spent[SERIAL]
                                           : 100 * watch.spent[probe->reported] / total;
}

void suite_phases(bench *b) {
    static const char *const names[] = {"building", "evaluating", "serial", "thread-limit"};
    for (workload_kind kind = 0; kind < WORKLOAD_KINDS; kind++) {
        const workload *w = workload_make(b, kind, 0);
        void *scratch = bench_keep(b, population_scratch_bytes(&w->problem), NULL);
        for (phase p = 0; p <= THREAD_LIMIT; p++) {
            phase_probe *probe = bench_keep(b, sizeof *probe, NULL);
            *probe = (phase_probe){w, scratch, p};
            bench_add(b,
                      (bench_case){.unit = p == THREAD_LIMIT ? "x (estimate)" : "%",
                                   .sample = sample_phase,
                                   .data = probe},
                      "phases/%s/%s", w->name, names[p]);
        }
    }
}
