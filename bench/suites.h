/* The suites. Each is a file in suites/, a line here, and a row in the table of main.c. */
#ifndef BENCH_SUITES_H
#define BENCH_SUITES_H

#include "bench/runner.h"

/* The case behind the machine's core_gauge. */
bench_case core_gauge(bench *b);

void suite_kernels(bench *b);
void suite_runs(bench *b);
void suite_phases(bench *b);
void suite_threads(bench *b);
void suite_scaling(bench *b);
void suite_peers(bench *b);
void suite_arrival(bench *b);
void suite_jobs(bench *b);
void suite_check(bench *b);
void suite_design(bench *b);
void suite_goals(bench *b);
void suite_study(bench *b);
void suite_ranks(bench *b);
void suite_stencils(bench *b);

#endif
