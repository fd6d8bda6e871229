#include "bench/interval.h"

#include "base/statistics.h"

#include <assert.h>
#include <math.h>

static const double confidence = 0.99;

/* Another layout of the same code in memory can cost this much. */
static const double least_speed = 0.97;

/* The sign test: the number of values below the true median is binomial(n, 1/2), so the interval that leaves
 * out k values at each end misses it with probability 2 P(at most k). */
interval interval_of_median(double *values, size_t count) {
    assert(count >= INTERVAL_LEAST_COUNT && count <= 1000);
    const double median = quartiles_of(values, count).median;
    double exactly = ldexp(1, -(int)count), at_most = exactly;
    size_t left_out = 0;
    for (;; left_out++) {
        exactly *= (double)(count - left_out) / (double)(left_out + 1);
        at_most += exactly;
        if (2 * at_most > 1 - confidence)
            break;
    }
    return (interval){.low = values[left_out], .median = median, .high = values[count - 1 - left_out]};
}

verdict interval_verdict(interval speed) {
    return speed.high < least_speed  ? VERDICT_WORSE
           : speed.low < least_speed ? VERDICT_UNCLEAR
                                     : VERDICT_HOLDS;
}
