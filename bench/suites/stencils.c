/* Explicit stencil designs from start to exit. Each should take under a second. */
#include "bench/program.h"
#include "bench/suites.h"

static double sample_design(bench *b, void *options) {
    return program_time(b, NULL, "design fd %s", (const char *)options);
}

void suite_stencils(bench *b) {
    static char cases[][2][48] = {{"41-exact", "--offsets 0:40"},
                                  {"41-l2", "--offsets -20:20 --band 2.5 --norm l2"},
                                  {"41-max", "--offsets -20:20 --band 2.5"},
                                  {"41-widest", "--offsets -20:20 --max-error 1e-4"},
                                  {"41-skewed-widest", "--offsets -10:30 --max-error 1e-4"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        bench_add(b, (bench_case){.unit = "s", .sample = sample_design, .data = cases[i][1]}, "stencils/%s",
                  cases[i][0]);
}
