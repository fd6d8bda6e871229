/* The Runge-Kutta order conditions, summed over the trees.
 *
 * A tree's stage vector is g(left) times A g(right), entry by entry, and its elementary weight is b . g.
 * Entries before the tree's depth are zero in an explicit method, and are skipped. */
#include "set.h"
#include "small_trees.h"

/* b follows the last row of A in the vector, so it is row `stages` of the same triangle. */
INLINE vd entry(const double *x, size_t stride, size_t row, size_t column) {
    return vd_load(x + (row * (row - 1) / 2 + column) * stride);
}

INLINE vd add_defect(condition_norm norm, vd sum, vd defect, const double *weight) {
    return norm == NORM_SQUARES ? vd_fma(vd_mul(defect, vd_all(*weight)), defect, sum)
                                : vd_add(sum, vd_abs(defect));
}

/* The single node's stage vector is all ones, and adding rounds as multiplying by 1 and adding does. */
INLINE vd add_product(size_t t, vd coefficient, vd g, vd sum) {
    return t ? vd_fma(coefficient, g, sum) : vd_add(coefficient, sum);
}

INLINE void fill_image(const double *x, size_t stages, size_t t, const vd *g, vd *image) {
    const size_t depth = small_trees[t].depth;
    UNROLL
    for (size_t i = 0; i < stages; i++) {
        UNROLL
        for (size_t row = 0; row < stages; row++) {
            if (i < depth || row <= i)
                continue;
            const vd a = entry(x, KERNEL_USUAL_STRIDE, row, i);
            image[row] = i > depth ? add_product(t, a, g[i], image[row]) : t ? vd_mul(a, g[i]) : a;
        }
    }
}

/* With the stages known, the compiler turns this into straight-line code. The trees of a lower order come
 * first, and an image is made only when it is first grafted, so one copy serves every order by leaving early.
 */
INLINE vd small_sum(const double *x, size_t stages, const kernel_tree *trees, size_t count,
                    condition_norm norm) {
    vd g[SMALL_TREES][SMALL_STAGES];
    vd image[SMALL_TREES][SMALL_STAGES];
    vd sum = vd_all(0);
    UNROLL_TREES
    for (size_t t = 0; t < small_tree_count(stages); t++) {
        const kernel_tree *tree = &small_trees[t];
        if (small_tree_starts_order(t) && t == count)
            break;
        if (t && !tree->left)
            fill_image(x, stages, tree->right, g[tree->right], image[tree->right]);
        vd defect = vd_all(-tree->target);
        UNROLL
        for (size_t i = 0; i < stages; i++) {
            if (i < tree->depth)
                continue;
            g[t][i] = !t           ? vd_all(1)
                      : tree->left ? vd_mul(g[tree->left][i], image[tree->right][i])
                                   : image[tree->right][i];
            defect = add_product(t, entry(x, KERNEL_USUAL_STRIDE, stages, i), g[t][i], defect);
        }
        sum = add_defect(norm, sum, defect, &trees[t].weight);
    }
    return sum;
}

/* One function for each size and norm, which keeps the compiler's time linear in their number. */
#define SMALL_BATCH(stages, norm)                                                                            \
    static void small_##stages##_##norm(condition_table table, lane_batch batch, double *fitness) {          \
        for (size_t lane = 0; lane < batch.count; lane += LANES)                                             \
            vd_store(fitness + lane, small_sum(batch.x + lane, stages, table.trees, table.count, norm));     \
    }
#define SMALL_BATCHES(stages) SMALL_BATCH(stages, NORM_ABSOLUTE) SMALL_BATCH(stages, NORM_SQUARES)
#define SMALL_ROW(stages) {small_##stages##_NORM_ABSOLUTE, small_##stages##_NORM_SQUARES},

FOR_SMALL_STAGES(SMALL_BATCHES)
static void (*const small_batches[SMALL_STAGES][2])(condition_table, lane_batch,
                                                    double *) = {FOR_SMALL_STAGES(SMALL_ROW)};

static vd general_sum(const condition_table *table, condition_norm norm, const double *x, size_t stride,
                      vd *scratch) {
    const size_t stages = table->stages;
    vd sum = vd_all(0);
    for (size_t t = 0; t < table->count; t++) {
        const kernel_tree tree = table->trees[t];
        /* Trees of the top order are never grafted, so they share one slot. */
        vd *g = scratch + 2 * stages * (t < table->subtrees ? t : table->subtrees);
        const vd *left = scratch + 2 * stages * tree.left;
        const vd *right_image = scratch + 2 * stages * tree.right + stages;
        vd defect = vd_all(-tree.target);
        for (size_t i = tree.depth; i < stages; i++) {
            g[i] = t ? vd_mul(left[i], right_image[i]) : vd_all(1);
            defect = vd_fma(entry(x, stride, stages, i), g[i], defect);
        }
        sum = add_defect(norm, sum, defect, &tree.weight);
        for (size_t row = tree.depth + 1; t < table->subtrees && row < stages; row++) {
            vd image = vd_all(0);
            for (size_t i = tree.depth; i < row; i++)
                image = vd_fma(entry(x, stride, row, i), g[i], image);
            g[stages + row] = image;
        }
    }
    return sum;
}

void KERNEL(order_conditions)(const condition_table *table, condition_norm norm, const lane_batch *batch,
                              void *scratch, double *fitness) {
    if (batch->stride == KERNEL_USUAL_STRIDE && table->stages <= SMALL_STAGES &&
        table->count <= small_tree_count(table->stages))
        small_batches[table->stages - 1][norm](*table, *batch, fitness);
    else
        for (size_t lane = 0; lane < batch->count; lane += LANES)
            vd_store(fitness + lane, general_sum(table, norm, batch->x + lane, batch->stride, scratch));
}
