/* A report as a table for people. */
#ifndef BENCH_PRINT_H
#define BENCH_PRINT_H

#include "base/text.h"
#include "bench/report.h"

void print_report(const report *r, text *out);
void print_counts(const report *r, text *out);
void print_against(const report *r, text *out);

#endif
