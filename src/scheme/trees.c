#include "scheme/trees.h"

#include <assert.h>
#include <stdlib.h>

uint64_t tree_integrated_density(const tree *t, size_t integrations) {
    uint64_t density = t->density;
    for (size_t k = 1; k <= integrations; k++)
        density *= t->order + k;
    return density;
}

/* gamma(t) is |t| times the product of its children's, and sigma(t) the product of theirs and of the
 * factorials of their multiplicities (Butcher, theorem 301A). */
static tree butcher_product(const forest *f, size_t left, size_t right) {
    const tree *u = &f->trees[left], *v = &f->trees[right];
    const uint32_t integrations = f->colouring.colour[v->colour].integrations;
    tree t = {.left = (uint32_t)left,
              .right = (uint32_t)right,
              .order = u->order + v->order + integrations,
              .colour = u->colour};
    t.depth = u->depth > v->depth ? u->depth : v->depth + 1;
    t.repeats = u->right == right ? u->repeats + 1 : 1;
    t.density = u->density / u->order * tree_integrated_density(v, integrations) * t.order;
    t.symmetry = u->symmetry * v->symmetry * t.repeats;
    return t;
}

/* Counts the trees of the next order, and writes them if `out` is given. Adding a root's children in list
 * order makes each tree once. */
static size_t next_order(const forest *f, tree *out) {
    size_t count = 0;
    for (; f->order == 0 && count < colouring_count(&f->colouring); count++)
        if (out)
            out[count] = (tree){.order = 1, .colour = (uint32_t)count, .density = 1, .symmetry = 1};
    for (size_t right = 0; right < f->up_to[f->order]; right++) {
        const size_t added = f->trees[right].order + f->colouring.colour[f->trees[right].colour].integrations;
        if (added > f->order)
            continue;
        for (size_t left = f->up_to[f->order - added];
             left < f->up_to[f->order + 1 - added] && f->trees[left].right <= right; left++) {
            if (f->colouring.colour[f->trees[left].colour].leaf_only)
                continue;
            if (out)
                out[count] = butcher_product(f, left, right);
            count++;
        }
    }
    return count;
}

completed forest_grow(forest *f, size_t order) {
    assert(order <= MAX_TREE_ORDER);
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
