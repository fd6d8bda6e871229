/* Ten times the work may take twelve times as long. The ratio is 1 where the time grows in proportion. */
#include "bench/suites.h"
#include "bench/workload.h"

static double sample_generations(bench *b, void *data) {
    const workload *w = data;
    return (double)(w->generations + 1) / workload_run(b, w, b->round + 1).seconds;
}

static void add_tenfold(bench *b, workload *larger, bench_case *usual, const char *what) {
    bench_add(b,
              (bench_case){.unit = "generations/s",
                           .sample = sample_generations,
                           .data = larger,
                           .yardstick = usual,
                           .ratio_scale = 10,
                           .target = 10.0 / 12,
                           .tolerance = UNLIKE_TOLERANCE},
              "scaling/%s/%s-x10", larger->name, what);
}

void suite_scaling(bench *b) {
    for (workload_kind kind = 0; kind < WORKLOAD_KINDS; kind++) {
        workload *w = workload_make(b, kind, 0);
        w->generations /= 4;
        bench_case *usual =
            bench_add(b, (bench_case){.unit = "generations/s", .sample = sample_generations, .data = w},
                      "scaling/%s/usual", w->name);
        workload *crowd = workload_copy(b, w);
        crowd->population *= 10;
        add_tenfold(b, crowd, usual, "population");
        if (w->table) {
            workload *dense = workload_make(b, kind, 10 * w->table->points);
            dense->generations = w->generations;
            add_tenfold(b, dense, usual, "points");
        }
    }
}
