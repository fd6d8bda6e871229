/* What a series of paired timings says about two programs. */
#ifndef BENCH_INTERVAL_H
#define BENCH_INTERVAL_H

#include "bench/compare.h"

typedef struct interval {
    double low, median, high;
} interval;

enum { INTERVAL_LEAST_COUNT = 8 }; /* with fewer, even the extremes do not give 99% */

/* A 99% interval for the median, whatever the noise's distribution. Sorts the values. */
interval interval_of_median(double *values, size_t count);

static inline interval interval_of_figure(const figure *f) {
    return (interval){.low = f->ratio_low, .median = f->ratio, .high = f->ratio_high};
}

/* Of a ratio of speeds, new over old: it holds, is worse, or the interval allows both. */
verdict interval_verdict(interval speed);

#endif
