/* The suites. Each is a file in suites/, a line here, and a row in the table of suites.c. */
#ifndef BENCH_SUITES_H
#define BENCH_SUITES_H

#include "bench/runner.h"

enum { MOST_SUITES = 32 };

typedef struct suite {
    const char *name;
    void (*add)(bench *b);
    size_t repeats;
    bool is_long; /* runs only with --all or --only */
    const char *summary;
} suite;

extern const suite suites[];
extern const size_t suite_count;

/* The case behind the machine's core_gauge. */
bench_case core_gauge(bench *b);

void suite_kernels(bench *b);
void suite_runs(bench *b);
void suite_phases(bench *b);
void suite_threads(bench *b);
void suite_scaling(bench *b);
void suite_peers(bench *b);
void suite_arrival(bench *b);
void suite_shade(bench *b);
void suite_race(bench *b);
void suite_jobs(bench *b);
void suite_check(bench *b);
void suite_design(bench *b);
void suite_goals(bench *b);
void suite_study(bench *b);
void suite_ranks(bench *b);
void suite_stencils(bench *b);

#endif
