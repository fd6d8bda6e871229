/* Mutation, crossover, and the comparison of trials with their parents.
 *
 * Donors are scattered, so a trial is built along its row with whole-vector loads, and square blocks of
 * trials are then transposed into lanes. Gathering each coordinate instead costs several times as much. */
#include "set.h"

/* What one trial is made of. */
typedef struct recipe {
    const double *parent;
    const double *donor[KERNEL_DONORS];
    vd scale;
} recipe;

INLINE recipe recipe_of(const trial_plan *plan, const double *population, size_t first, size_t lane) {
    recipe r = {.parent = population + (first + lane) * kernel_round_up(plan->dimensions),
                .scale = vd_all(plan->scale[lane])};
    UNROLL
    for (size_t k = 0; k < KERNEL_DONORS; k++)
        r.donor[k] = population + plan->donors[k * plan->stride + lane];
    return r;
}

INLINE vd crossed(mutation kind, const recipe *r, const uint64_t *mask, size_t d) {
    const vd parent = vd_load(r->parent + d), p = vd_load(r->donor[0] + d);
    const vd difference = vd_sub(vd_load(r->donor[1] + d), vd_load(r->donor[2] + d));
    const vd mutant = kind == MUTATION_RAND ? vd_fma(r->scale, difference, p)
                                            : vd_fma(r->scale, vd_add(vd_sub(p, parent), difference), parent);
    return vd_pick(mask, d % KERNEL_MASK_BITS, mutant, parent);
}

/* Going halfway, where clamping would go all the way, keeps a population from collapsing onto a face of the
 * box. */
INLINE vd bounded(vd trial, vd parent, vd lower, vd upper) {
    const vd half = vd_all(0.5);
    const vd raised = vd_where_less(trial, lower, vd_fma(vd_sub(parent, lower), half, lower), trial);
    return vd_finite_or(vd_where_less(upper, trial, vd_fma(vd_sub(parent, upper), half, upper), raised),
                        parent);
}

/* Any size: first all the rows, and then their transposes. */
INLINE void build_rows(trial_plan plan, const row_bounds *bounds, const double *population, size_t first,
                       double *rows, double *lanes) {
    const size_t row_length = kernel_round_up(plan.dimensions);
    for (size_t lane = 0; lane < plan.count; lane++) {
        const recipe r = recipe_of(&plan, population, first, lane);
        for (size_t d = 0; d < plan.dimensions; d += LANES) {
            vd trial = crossed(plan.mutation, &r, plan.masks + d / KERNEL_MASK_BITS * plan.stride + lane, d);
            if (bounds)
                trial = bounded(trial, vd_load(r.parent + d), vd_load(bounds->lower + d),
                                vd_load(bounds->upper + d));
            vd_store(rows + lane * row_length + d, trial);
        }
    }
    for (size_t lane = 0; lane < plan.count; lane += LANES)
        for (size_t d = 0; d < plan.dimensions; d += LANES) {
            vd block[LANES];
            UNROLL
            for (size_t k = 0; k < LANES; k++)
                block[k] = vd_load(rows + (lane + k) * row_length + d);
            vd_store_columns(block, LANES, lanes + d * plan.stride + lane, plan.stride);
        }
}

/* A constant size: each block is transposed while it is still in registers, which saves a third of the loads.
 */
INLINE void build_blocks(trial_plan plan, mutation kind, const double *population, size_t first, double *rows,
                         double *lanes) {
    const size_t row_length = kernel_round_up(plan.dimensions);
    for (size_t lane = 0; lane < plan.count; lane += LANES) {
        /* Copies, so that they stay in registers: the compiler must assume that stores overwrite the plan. */
        recipe recipes[LANES];
        uint64_t masks[LANES];
        UNROLL
        for (size_t k = 0; k < LANES; k++) {
            recipes[k] = recipe_of(&plan, population, first, lane + k);
            masks[k] = plan.masks[lane + k];
        }
        UNROLL
        for (size_t d = 0; d < plan.dimensions; d += LANES) {
            vd block[LANES];
            UNROLL
            for (size_t k = 0; k < LANES; k++) {
                block[k] = crossed(kind, &recipes[k], &masks[k], d);
                vd_store(rows + (lane + k) * row_length + d, block[k]);
            }
            vd_store_columns(block, plan.dimensions - d, lanes + d * plan.stride + lane, plan.stride);
        }
    }
}

INLINE void build_small(trial_plan plan, size_t dimensions, const double *population, size_t first,
                        double *rows, double *lanes) {
    plan.dimensions = dimensions;
    plan.stride = KERNEL_USUAL_STRIDE;
    if (plan.mutation == MUTATION_RAND)
        build_blocks(plan, MUTATION_RAND, population, first, rows, lanes);
    else
        build_blocks(plan, MUTATION_CURRENT_TO_PBEST, population, first, rows, lanes);
}

#define BUILD_SMALL(stages)                                                                                  \
    case TABLEAU_DIMENSIONS(stages):                                                                         \
        build_small(*plan, TABLEAU_DIMENSIONS(stages), population, first, rows, lanes);                      \
        break;

void KERNEL(build)(const trial_plan *plan, const row_bounds *bounds, const double *population, size_t first,
                   double *rows, double *lanes) {
    switch (plan->stride == KERNEL_USUAL_STRIDE && !bounds ? plan->dimensions : 0) {
        FOR_SMALL_STAGES(BUILD_SMALL)
    default:
        build_rows(*plan, bounds, population, first, rows, lanes);
    }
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

INLINE void copy_row(const double *from, double *to, size_t row_length) {
    for (size_t d = 0; d < row_length; d += LANES)
        vd_store(to + d, vd_load(from + d));
}

INLINE void copy_rows(const uint8_t *won, size_t count, const double *from, double *to, row_ring *archive,
                      size_t row_length) {
    row_ring ring = archive ? *archive : (row_ring){0};
    for (size_t start = 0; start < count; start += 64)
        for (uint64_t bits = kernel_winner_bits(won, start); bits; bits &= bits - 1) {
            const size_t row = (start + (size_t)__builtin_ctzll(bits)) * row_length;
            if (archive) {
                copy_row(to + row, ring.rows + ring.next * row_length, row_length);
                ring.next = ring.next + 1 < ring.capacity ? ring.next + 1 : 0;
            }
            copy_row(from + row, to + row, row_length);
        }
    if (archive)
        *archive = ring;
}

void KERNEL(copy_winners)(const uint8_t *won, size_t count, size_t row_length, const double *from, double *to,
                          row_ring *archive) {
    /* A constant length unrolls the copy. */
    switch (row_length) {
    case 8:
        copy_rows(won, count, from, to, archive, 8);
        break;
    case 16:
        copy_rows(won, count, from, to, archive, 16);
        break;
    case 24:
        copy_rows(won, count, from, to, archive, 24);
        break;
    case 32:
        copy_rows(won, count, from, to, archive, 32);
        break;
    default:
        copy_rows(won, count, from, to, archive, row_length);
    }
}
