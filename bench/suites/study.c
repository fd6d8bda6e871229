/* The whole study, from start to exit. */
#include "bench/program.h"
#include "bench/suites.h"

static double sample_study(bench *b, void *data) {
    (void)data;
    return program_time(b, NULL, "study --out bench-study%s",
                        b->quick ? " --runs 1 --repeats 1 --max-generations 2" : "");
}

void suite_study(bench *b) {
    bench_add(b, (bench_case){.unit = "s", .sample = sample_study}, "study/all");
}
