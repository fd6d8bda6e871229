/* The few figures that a reader wants first. */
#ifndef BENCH_HEADLINE_H
#define BENCH_HEADLINE_H

#include "base/text.h"
#include "bench/report.h"

/* Adds a table of the three workloads, with the columns that the report can fill; or nothing. */
void headline_add(const report *r, text *out);

#endif
