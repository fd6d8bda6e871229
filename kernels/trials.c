/* Mutation, crossover, and the comparison of trials with their parents.
 *
 * Donors are scattered, so a trial is built along its row with whole-vector loads, and the batch is then
 * transposed into lanes. Gathering each coordinate instead costs several times as much. */
#include "set.h"

/* Calls with the row length as a last argument: a constant for the usual sizes, which unrolls the loops. */
#define WITH_ROW_LENGTH(length, function, ...)                                                               \
    ((length) == 8    ? function(__VA_ARGS__, 8)                                                             \
     : (length) == 16 ? function(__VA_ARGS__, 16)                                                            \
     : (length) == 24 ? function(__VA_ARGS__, 24)                                                            \
                      : function(__VA_ARGS__, length))

INLINE void build_batch(trial_plan plan, const double *population, size_t first, double *rows, double *lanes,
                        size_t row_length) {
    for (size_t lane = 0; lane < plan.count; lane++) {
        const double *parent = population + (first + lane) * row_length;
        const double *base = population + plan.donors[lane];
        const double *plus = population + plan.donors[plan.stride + lane];
        const double *minus = population + plan.donors[2 * plan.stride + lane];
        vd scale = vd_all(plan.scale[lane]);
        /* A copy, so that it stays in a register: the compiler must assume that stores overwrite the plan. */
        const uint64_t only_mask = plan.masks[lane];
        const bool held = (int)LANES < KERNEL_GROUP && row_length <= KERNEL_MASK_BITS;
        for (size_t d = 0; d < row_length; d += LANES) {
            vd mutant = vd_fma(scale, vd_sub(vd_load(plus + d), vd_load(minus + d)), vd_load(base + d));
            const uint64_t *mask = held ? &only_mask : plan.masks + d / KERNEL_MASK_BITS * plan.stride + lane;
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
    const size_t length = kernel_round_up(plan->dimensions);
    trial_plan usual = *plan;
    usual.stride = KERNEL_USUAL_STRIDE;
    if (plan->stride == KERNEL_USUAL_STRIDE)
        WITH_ROW_LENGTH(length, build_batch, usual, population, first, rows, lanes);
    else
        WITH_ROW_LENGTH(length, build_batch, *plan, population, first, rows, lanes);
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

INLINE void copy_rows(const uint8_t *won, size_t count, const double *from, double *to, size_t row_length) {
    for (size_t start = 0; start < count; start += 64)
        for (uint64_t bits = kernel_winner_bits(won + start / KERNEL_GROUP, count - start); bits;
             bits &= bits - 1) {
            const size_t row = (start + (size_t)__builtin_ctzll(bits)) * row_length;
            for (size_t d = 0; d < row_length; d += LANES)
                vd_store(to + row + d, vd_load(from + row + d));
        }
}

void KERNEL(copy_winners)(const uint8_t *won, size_t count, size_t row_length, const double *from,
                          double *to) {
    WITH_ROW_LENGTH(row_length, copy_rows, won, count, from, to);
}
