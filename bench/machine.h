/* What a benchmark ran on. */
#ifndef BENCH_MACHINE_H
#define BENCH_MACHINE_H

#include "bench/report.h"

machine machine_describe(void);

#endif
