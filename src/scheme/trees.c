#include "scheme/trees.h"

#include <stdlib.h>

static tree graft(const tree *trees, size_t left, size_t right) {
    const tree *stock = &trees[left];
    const tree *scion = &trees[right];
    tree grown = {.left = (uint32_t)left, .right = (uint32_t)right, .order = stock->order + scion->order};
    grown.depth = stock->depth > scion->depth ? stock->depth : scion->depth + 1;
    grown.repeats = stock->right == right ? stock->repeats + 1 : 1;
    grown.density = stock->density / stock->order * scion->density * grown.order;
    grown.symmetry = stock->symmetry * scion->symmetry * grown.repeats;
    return grown;
}

/* Counts the trees of the next order, and writes them if `out` is given. Grafting a root's children in list
 * order makes each tree once. */
static size_t next_order(const forest *f, tree *out) {
    if (f->order == 0) {
        if (out)
            *out = (tree){.order = 1, .density = 1, .symmetry = 1};
        return 1;
    }
    size_t count = 0;
    for (size_t right = 0; right < f->up_to[f->order]; right++) {
        const size_t left_order = f->order + 1 - f->trees[right].order;
        for (size_t left = f->up_to[left_order - 1]; left < f->up_to[left_order]; left++) {
            if (f->trees[left].right > right)
                break;
            if (out)
                out[count] = graft(f->trees, left, right);
            count++;
        }
    }
    return count;
}

bool forest_grow(forest *f, size_t order) {
    while (f->order < order) {
        const size_t known = f->up_to[f->order];
        const size_t total = known + next_order(f, NULL);
        tree *trees = realloc(f->trees, (total + 1) * sizeof *trees);
        if (!trees)
            return false;
        f->trees = trees;
        next_order(f, trees + known);
        f->up_to[++f->order] = total;
    }
    return true;
}

void forest_free(forest *f) {
    free(f->trees);
    *f = (forest){0};
}
