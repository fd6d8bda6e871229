/* The residual of the Runge-Kutta order conditions.
 *
 * A tree's stage vector is g(left) times A g(right), entry by entry, and its elementary weight is b . g.
 * Entries before the tree's depth are zero in an explicit method, and are skipped. */
#include "set.h"

/* The trees up to order 5, in the order in which they are generated; the tests hold the two together. With
 * the shape known, the compiler unrolls everything and keeps the stage vectors in registers. */
enum { SMALL_STAGES = 6, SMALL_TREES = 17 };
static const kernel_tree small_trees[SMALL_TREES] = {
    {0, 0, 0, 1.0},      {0, 0, 1, 1.0 / 2},  {1, 0, 1, 1.0 / 3},  {0, 1, 2, 1.0 / 6},  {2, 0, 1, 1.0 / 4},
    {1, 1, 2, 1.0 / 8},  {0, 2, 2, 1.0 / 12}, {0, 3, 3, 1.0 / 24}, {4, 0, 1, 1.0 / 5},  {2, 1, 2, 1.0 / 10},
    {3, 1, 2, 1.0 / 20}, {1, 2, 2, 1.0 / 15}, {1, 3, 3, 1.0 / 30}, {0, 4, 2, 1.0 / 20}, {0, 5, 3, 1.0 / 40},
    {0, 6, 3, 1.0 / 60}, {0, 7, 4, 1.0 / 120}};

INLINE vd entry(const double *x, size_t stride, size_t row, size_t column) {
    return vd_load(x + (row * (row - 1) / 2 + column) * stride);
}

/* b follows the last row of A in the vector, so it is row `stages` of the same triangle. */
INLINE vd small_residual(const double *x, size_t stride, size_t stages, size_t count, size_t subtrees) {
    vd g[SMALL_TREES][SMALL_STAGES];
    vd image[SMALL_TREES][SMALL_STAGES];
    vd sum = vd_all(0);
    UNROLL
    for (size_t t = 0; t < count; t++) {
        const kernel_tree tree = small_trees[t];
        vd miss = vd_all(-tree.target);
        UNROLL
        for (size_t i = 0; i < stages; i++) {
            if (i < tree.depth)
                continue;
            if (t == 0)
                g[t][i] = vd_all(1);
            else
                g[t][i] = tree.left ? vd_mul(g[tree.left][i], image[tree.right][i]) : image[tree.right][i];
            miss = vd_fma(entry(x, stride, stages, i), g[t][i], miss);
            if (t >= subtrees)
                continue;
            UNROLL
            for (size_t row = 0; row < stages; row++) {
                if (row <= i)
                    continue;
                vd a = entry(x, stride, row, i);
                image[t][row] = i == tree.depth ? vd_mul(a, g[t][i]) : vd_fma(a, g[t][i], image[t][row]);
            }
        }
        sum = vd_add(sum, vd_abs(miss));
    }
    return sum;
}

INLINE void small_batch(lane_batch batch, size_t stages, size_t count, size_t subtrees, double *fitness) {
    if (batch.stride == KERNEL_USUAL_STRIDE)
        for (size_t lane = 0; lane < batch.count; lane += LANES)
            vd_store(fitness + lane,
                     small_residual(batch.x + lane, KERNEL_USUAL_STRIDE, stages, count, subtrees));
    else
        for (size_t lane = 0; lane < batch.count; lane += LANES)
            vd_store(fitness + lane, small_residual(batch.x + lane, batch.stride, stages, count, subtrees));
}

static vd general_residual(const condition_table *table, const double *x, size_t stride, vd *scratch) {
    const size_t stages = table->stages;
    vd sum = vd_all(0);
    for (size_t t = 0; t < table->count; t++) {
        const kernel_tree tree = table->trees[t];
        /* Trees of the top order are never grafted, so they share one slot. */
        vd *g = scratch + 2 * stages * (t < table->subtrees ? t : table->subtrees);
        const vd *left = scratch + 2 * stages * tree.left;
        const vd *right_image = scratch + 2 * stages * tree.right + stages;
        vd miss = vd_all(-tree.target);
        for (size_t i = tree.depth; i < stages; i++) {
            g[i] = t ? vd_mul(left[i], right_image[i]) : vd_all(1);
            miss = vd_fma(entry(x, stride, stages, i), g[i], miss);
        }
        sum = vd_add(sum, vd_abs(miss));
        for (size_t row = tree.depth + 1; t < table->subtrees && row < stages; row++) {
            vd image = vd_all(0);
            for (size_t i = tree.depth; i < row; i++)
                image = vd_fma(entry(x, stride, row, i), g[i], image);
            g[stages + row] = image;
        }
    }
    return sum;
}

void KERNEL(order_conditions)(const condition_table *table, const lane_batch *batch, void *scratch,
                              double *fitness) {
    if (table->stages == 6 && table->count == 17)
        small_batch(*batch, 6, 17, 8, fitness);
    else if (table->stages == 4 && table->count == 8)
        small_batch(*batch, 4, 8, 4, fitness);
    else if (table->stages == 3 && table->count == 4)
        small_batch(*batch, 3, 4, 2, fitness);
    else
        for (size_t lane = 0; lane < batch->count; lane += LANES)
            vd_store(fitness + lane, general_residual(table, batch->x + lane, batch->stride, scratch));
}
