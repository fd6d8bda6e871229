/* The Jacobian of the elementary weights along the entries of A, by forward differentiation.
 *
 * Here lanes are entries of A. One vector of them goes through all the trees at a time, which keeps the work
 * in cache, and skips the stages before its first row, which do not depend on it. */
#include "set.h"

typedef struct entry_block {
    size_t first_entry;
    size_t row[LANES], column[LANES];
} entry_block;

INLINE void grow_image(const jacobian_table *table, const entry_block *block, size_t from, const double *g,
                       const vd *tangent, vd *image) {
    for (size_t row = block->row[0]; row < table->stages; row++) {
        const double *a = table->a + row * (row - 1) / 2;
        vd sum = vd_all(0);
        for (size_t i = from; i < row; i++)
            sum = vd_fma(vd_all(a[i]), tangent[i], sum);
        image[row] = sum;
    }
    for (size_t lane = 0; lane < LANES && block->row[lane] < table->stages; lane++)
        ((double *)&image[block->row[lane]])[lane] += g[block->column[lane]];
}

INLINE void follow_block(const jacobian_table *table, const entry_block *block, vd *scratch) {
    const size_t stages = table->stages;
    for (size_t t = 0; t < table->count; t++) {
        const kernel_tree tree = table->trees[t];
        const size_t from = tree.depth > block->row[0] ? tree.depth : block->row[0];
        vd *tangent = scratch + 2 * stages * (t < table->subtrees ? t : table->subtrees);
        const vd *left_tangent = scratch + 2 * stages * tree.left;
        const vd *image_tangent = scratch + 2 * stages * tree.right + stages;
        const double *left = table->g + stages * tree.left;
        const double *image = table->images + stages * tree.right;
        for (size_t i = from; i < stages; i++)
            tangent[i] =
                t ? vd_fma(vd_all(left[i]), image_tangent[i], vd_mul(vd_all(image[i]), left_tangent[i]))
                  : vd_all(0);
        for (const jacobian_row *row = table->rows; row < table->rows + table->row_count; row++) {
            vd sum = vd_all(0);
            for (size_t i = from; i < stages; i++)
                sum = vd_fma(vd_all(row->weights[i]), tangent[i], sum);
            vd_store(row->jacobian + t * table->stride + block->first_entry, sum);
        }
        if (t < table->subtrees)
            grow_image(table, block, from, table->g + stages * t, tangent, tangent + stages);
    }
}

void KERNEL(condition_jacobian)(const jacobian_table *table, void *scratch) {
    size_t row = 1, column = 0;
    for (size_t entry = 0; row < table->stages; entry += LANES) {
        entry_block block = {.first_entry = entry};
        for (size_t lane = 0; lane < LANES; lane++) {
            block.row[lane] = row;
            block.column[lane] = column++;
            if (column == row) {
                row++;
                column = 0;
            }
        }
        follow_block(table, &block, scratch);
    }
}
