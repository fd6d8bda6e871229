/* Two one-thread MPI ranks against one process, from start to exit. The runs are cut short, but still take
 * many times the launcher's start-up. */
#include "bench/program.h"
#include "bench/suites.h"

#include "base/process.h"
#include "base/system.h"

/* The launcher's words come first; one process on its own starts after them. */
enum { LAUNCHER_WORDS = 5 };

static double sample_ranks(bench *b, void *launched) {
    const char *words[] = {"mpirun",
                           "--allow-run-as-root",
                           "--oversubscribe",
                           "-n",
                           "2",
                           EVS_PROGRAM,
                           "evolve",
                           "rk",
                           "--stages",
                           "6",
                           "--threads",
                           "1",
                           b->quick ? "--max-generations=10" : "--max-generations=10000",
                           NULL};
    const double start = system_seconds();
    bench_check(
        b, process_run(&(process){.arguments = launched ? words : words + LAUNCHER_WORDS}, NULL, &b->error));
    return system_seconds() - start;
}

void suite_ranks(bench *b) {
    if (process_run(&(process){.arguments =
                                   (const char *const[]){"mpirun", "--allow-run-as-root", "--version", NULL}},
                    NULL, NULL) != EVS_OK)
        return;
    bench_case *one = bench_add(b, (bench_case){.unit = "s", .sample = sample_ranks}, "ranks/rk6/1");
    bench_add(b,
              (bench_case){.unit = "s",
                           .sample = sample_ranks,
                           .data = b,
                           .yardstick = one,
                           .target = 1.8,
                           .tolerance = UNLIKE_TOLERANCE},
              "ranks/rk6/2");
}
