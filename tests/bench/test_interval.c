#include "bench/interval.h"

#include "engine/random.h"

#include <criterion/criterion.h>

/* From the binomial distribution in exact fractions: the ranks of a 99% interval, counted from 1. */
Test(bench_interval, has_the_ranks_of_the_sign_test) {
    static const size_t ranks[][2] = {{8, 1}, {11, 1}, {12, 2}, {15, 3}, {24, 6}, {36, 10}, {48, 15}};
    for (size_t row = 0; row < sizeof ranks / sizeof *ranks; row++) {
        const size_t count = ranks[row][0], rank = ranks[row][1];
        double values[48];
        for (size_t i = 0; i < count; i++)
            values[i] = (double)(count - i);
        const interval found = interval_of_median(values, count);
        cr_assert(found.low == (double)rank && found.high == (double)(count + 1 - rank), "%zu values", count);
        cr_assert(found.median == (double)(count + 1) / 2);
    }
}

/* One pair in eight is spoilt by up to a factor of two, either way. */
static verdict judge_noisy(random_stream *stream, double speed) {
    enum { PAIRS = 48 };
    double values[PAIRS];
    for (size_t i = 0; i < PAIRS; i++) {
        const double noise = i % 8 ? random_between(stream, 1, 1.04) : random_between(stream, 1, 2);
        values[i] = random_between(stream, 0, 1) < 0.5 ? speed * noise : speed / noise;
    }
    return interval_verdict(interval_of_median(values, PAIRS));
}

Test(bench_interval, catches_ten_percent_through_bursts_and_blames_no_equal) {
    random_stream stream = random_for_run(1, 0);
    for (int i = 0; i < 500; i++) {
        cr_assert(judge_noisy(&stream, 1 / 1.1) == VERDICT_WORSE);
        cr_assert(judge_noisy(&stream, 1) != VERDICT_WORSE);
        cr_assert(judge_noisy(&stream, 1.1) == VERDICT_HOLDS);
    }
    cr_assert(interval_verdict((interval){.low = 0.8, .median = 0.9, .high = 1}) == VERDICT_UNCLEAR);
}
