/* The yardstick for the training sums: as many fused multiply-adds as the core can issue. */
#include "set.h"

/* More independent chains than any core's FMA latency times its FMA pipes, within its registers. */
enum { CHAINS = REGISTERS * 3 / 4 };

double KERNEL(fma_peak)(size_t rounds, double *sink) {
    const vd factor = vd_all(0.75);
    const vd term = vd_load(sink);
    vd chain[CHAINS];
    UNROLL
    for (size_t i = 0; i < CHAINS; i++)
        chain[i] = vd_all((double)i);
    for (size_t round = 0; round < rounds; round++) {
        UNROLL
        for (size_t i = 0; i < CHAINS; i++)
            chain[i] = vd_fma(chain[i], factor, term);
    }
    vd sum = vd_all(0);
    UNROLL
    for (size_t i = 0; i < CHAINS; i++)
        sum = vd_add(sum, chain[i]);
    vd_store(sink, sum);
    return (double)rounds * CHAINS * LANES;
}
