/* Counting instructions. Unlike a time, a count does not depend on what else the machine is doing. */
#ifndef BENCH_COUNTS_H
#define BENCH_COUNTS_H

#include "bench/runner.h"

/* The only argument of the copy of this program that runs under Valgrind. */
#define COUNTED_ARGUMENT "--do-counted-work"

/* Starts that copy, and fills the report with its counts. */
evs_status counts_measure(bench *b, report *r);

/* What the copy does: each piece of work between two calls of counts_mark, with its name on a line. */
evs_status counts_do_work(bench *b);

/* Callgrind writes out its count, and starts a new one, whenever this is called. */
void counts_mark(void);

#endif
