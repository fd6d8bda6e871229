/* Mutation, crossover, and the comparison of trials with their parents.
 *
 * Donors are scattered, so a trial is built along its row with whole-vector loads, and the batch is then
 * transposed into lanes. Gathering each coordinate instead costs several times as much. */
#include "set.h"

INLINE void build_batch(trial_plan plan, const double *population, size_t first, double *rows, double *lanes,
                        size_t row_length) {
    for (size_t lane = 0; lane < plan.count; lane++) {
        const double *parent = population + (first + lane) * row_length;
        const double *base = population + plan.donors[lane];
        const double *plus = population + plan.donors[plan.stride + lane];
        const double *minus = population + plan.donors[2 * plan.stride + lane];
        vd scale = vd_all(plan.scale[lane]);
        for (size_t d = 0; d < row_length; d += LANES) {
            vd mutant = vd_fma(scale, vd_sub(vd_load(plus + d), vd_load(minus + d)), vd_load(base + d));
            const uint64_t *mask = plan.masks + d / KERNEL_MASK_BITS * plan.stride + lane;
            vd_store(rows + lane * row_length + d,
                     vd_pick(mask, d % KERNEL_MASK_BITS, mutant, vd_load(parent + d)));
        }
    }
    for (size_t lane = 0; lane < plan.count; lane += LANES)
        for (size_t d = 0; d < row_length; d += LANES)
            vd_transpose(rows + lane * row_length + d, row_length, lanes + d * plan.stride + lane,
                         plan.stride);
}

void KERNEL(build)(const trial_plan *plan, const double *population, size_t first, double *rows,
                   double *lanes) {
    /* A constant row length unrolls the loops over coordinates. */
    size_t row_length = kernel_round_up(plan->dimensions);
    if (row_length == 8)
        build_batch(*plan, population, first, rows, lanes, 8);
    else if (row_length == 16)
        build_batch(*plan, population, first, rows, lanes, 16);
    else if (row_length == 24)
        build_batch(*plan, population, first, rows, lanes, 24);
    else
        build_batch(*plan, population, first, rows, lanes, row_length);
}

void KERNEL(compare)(double *trial_fitness, const double *parent_fitness, size_t count, uint8_t *won) {
    for (size_t group = 0; group < count; group += KERNEL_GROUP) {
        unsigned bits = 0;
        UNROLL
        for (size_t lane = 0; lane < KERNEL_GROUP; lane += LANES) {
            vd fitness = vd_finite_or(vd_load(trial_fitness + group + lane), vd_all(INFINITY));
            vd_store(trial_fitness + group + lane, fitness);
            bits |= vd_at_most(fitness, vd_load(parent_fitness + group + lane)) << lane;
        }
        won[group / KERNEL_GROUP] = (uint8_t)bits;
    }
}
