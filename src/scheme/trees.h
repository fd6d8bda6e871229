/* Rooted trees, which index the order conditions (Butcher, Numerical Methods for Ordinary Differential
 * Equations, chapter 3). Their vertices may have colours, one for each matrix of a method. */
#ifndef SCHEME_TREES_H
#define SCHEME_TREES_H

#include "base/bounds.h"
#include "base/completed.h"

#include <stddef.h>
#include <stdint.h>

enum { MAX_TREE_ORDER = MAX_CHECK_ORDER + 1, MOST_COLOURS = 2 };

/* {0} stands for one plain colour. */
typedef struct colouring {
    size_t count;
    struct vertex_colour {
        uint32_t integrations; /* beyond the usual one, on the edge to its parent: 1 for f in y'' = f(y) */
        bool leaf_only;        /* it has no children, and is no root: y' in y'' = f(y) */
    } colour[MOST_COLOURS];
} colouring;

static inline size_t colouring_count(const colouring *c) {
    return c->count ? c->count : 1;
}

/* The Butcher product of two earlier trees: `right` becomes a child of the root of `left`. The single
 * vertices come first, in the order of their colours, and have no factors. */
typedef struct tree {
    uint32_t left;
    uint32_t right; /* the root's last child: none comes later in the list */
    uint32_t order;
    uint32_t colour;   /* of the root */
    uint32_t depth;    /* edges on the longest path from the root */
    uint32_t repeats;  /* how many of the root's children equal `right` */
    uint64_t density;  /* gamma */
    uint64_t symmetry; /* sigma */
} tree;

/* The density of a tree below a chain of that many more vertices. */
uint64_t tree_integrated_density(const tree *t, size_t integrations);

/* Start from {0}, or from {.colouring}. */
typedef struct forest {
    colouring colouring;
    tree *trees;
    size_t order;
    size_t up_to[MAX_TREE_ORDER + 1]; /* up_to[p] trees have an order of at most p */
} forest;

/* Adds all trees up to that order. */
completed forest_grow(forest *f, size_t order);
void forest_free(forest *f);

#endif
