/* This program's speed against that of another commit. */
#ifndef BENCH_AGAINST_H
#define BENCH_AGAINST_H

#include "bench/runner.h"

/* Builds the commit, and fills the report with one ratio for each command that both programs have. */
evs_status against_measure(bench *b, const char *commit, report *r);

/* EVS_GOAL_NOT_MET if a command has become slower. */
evs_status against_judge(const report *r, evs_error *error);

#endif
