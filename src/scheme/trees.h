/* Rooted trees, which index the Runge-Kutta order conditions (Butcher, Numerical Methods for Ordinary
 * Differential Equations, chapter 3). */
#ifndef SCHEME_TREES_H
#define SCHEME_TREES_H

#include "base/bounds.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_TREE_ORDER = MAX_CHECK_ORDER + 1 };

/* The tree `right` grafted onto the root of the tree `left`; both come earlier. Tree 0 is the single node. */
typedef struct tree {
    uint32_t left;
    uint32_t right; /* the root's last child: none comes later in the list */
    uint32_t order;
    uint32_t depth;    /* edges on the longest path from the root */
    uint32_t repeats;  /* how many of the root's children equal `right` */
    uint64_t density;  /* gamma */
    uint64_t symmetry; /* sigma */
} tree;

/* Start from {0}. */
typedef struct forest {
    tree *trees;
    size_t order;
    size_t up_to[MAX_TREE_ORDER + 1]; /* up_to[p] trees have an order of at most p */
} forest;

/* Adds all trees up to that order. False when memory ran out. */
bool forest_grow(forest *f, size_t order);
void forest_free(forest *f);

#endif
