/* Default commands from start to exit: threads must never slow them, and too many at most double them. */
#include "bench/program.h"
#include "bench/suites.h"

#include <omp.h>

typedef struct job {
    const char *command;
    size_t threads;
} job;

static double sample_job(bench *b, void *data) {
    const job *j = data;
    return program_time(b, NULL, "%s --threads %zu%s", j->command, j->threads, b->quick ? " --stall 1" : "");
}

static bench_case timed(bench *b, job j, bench_case *yardstick, double target) {
    job *kept = bench_keep(b, sizeof j, NULL);
    *kept = j;
    return (bench_case){.unit = "s",
                        .sample = sample_job,
                        .data = kept,
                        .yardstick = yardstick,
                        .target = target,
                        .tolerance = 0.5};
}

void suite_jobs(bench *b) {
    /* Order 5 takes minutes at its default length, which does not change how the threads share it. */
    static const char *const jobs[][2] = {{"central2", "evolve fd --central 2"},
                                          {"central6", "evolve fd --central 6"},
                                          {"ab5", "evolve ab --steps 5"},
                                          {"rk4", "evolve rk --stages 4"},
                                          {"rk6", "evolve rk --stages 6 --order 5 --max-generations 1000"}};
    const size_t too_many = 4 * (size_t)omp_get_num_procs();
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        const char *name = jobs[i][0], *command = jobs[i][1];
        bench_case *one = bench_add(b, timed(b, (job){command, 1}, NULL, 0), "jobs/%s/1", name);
        if (b->machine.threads > 1)
            bench_add(b, timed(b, (job){command, b->machine.threads}, one, 1), "jobs/%s/%zu", name,
                      b->machine.threads);
        bench_add(b, timed(b, (job){command, too_many}, one, 0.5), "jobs/%s/%zu-on-%d-cores", name, too_many,
                  omp_get_num_procs());
    }
}
