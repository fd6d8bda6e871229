/* The rooted trees up to order 7 as constants, in the order in which they are generated; the tests hold the
 * two together. They let the compiler unroll the order conditions of small tableaux. */
#ifndef KERNELS_SMALL_TREES_H
#define KERNELS_SMALL_TREES_H

#include "set.h"

enum { SMALL_TREES = 85 };

#define UNROLL_TREES _Pragma("GCC unroll 85")

#define TREE(left, right, depth, density)                                                                    \
    { left, right, depth, 1.0 / (density), 0 }
static const kernel_tree small_trees[SMALL_TREES] = {
    TREE(0, 0, 0, 1),     TREE(0, 0, 1, 2),    TREE(1, 0, 1, 3),     TREE(0, 1, 2, 6),
    TREE(2, 0, 1, 4),     TREE(1, 1, 2, 8),    TREE(0, 2, 2, 12),    TREE(0, 3, 3, 24),
    TREE(4, 0, 1, 5),     TREE(2, 1, 2, 10),   TREE(3, 1, 2, 20),    TREE(1, 2, 2, 15),
    TREE(1, 3, 3, 30),    TREE(0, 4, 2, 20),   TREE(0, 5, 3, 40),    TREE(0, 6, 3, 60),
    TREE(0, 7, 4, 120),   TREE(8, 0, 1, 6),    TREE(4, 1, 2, 12),    TREE(5, 1, 2, 24),
    TREE(2, 2, 2, 18),    TREE(3, 2, 2, 36),   TREE(2, 3, 3, 36),    TREE(3, 3, 3, 72),
    TREE(1, 4, 2, 24),    TREE(1, 5, 3, 48),   TREE(1, 6, 3, 72),    TREE(1, 7, 4, 144),
    TREE(0, 8, 2, 30),    TREE(0, 9, 3, 60),   TREE(0, 10, 3, 120),  TREE(0, 11, 3, 90),
    TREE(0, 12, 4, 180),  TREE(0, 13, 3, 120), TREE(0, 14, 4, 240),  TREE(0, 15, 4, 360),
    TREE(0, 16, 5, 720),  TREE(17, 0, 1, 7),   TREE(8, 1, 2, 14),    TREE(9, 1, 2, 28),
    TREE(10, 1, 2, 56),   TREE(4, 2, 2, 21),   TREE(5, 2, 2, 42),    TREE(6, 2, 2, 63),
    TREE(4, 3, 3, 42),    TREE(5, 3, 3, 84),   TREE(6, 3, 3, 126),   TREE(7, 3, 3, 252),
    TREE(2, 4, 2, 28),    TREE(3, 4, 2, 56),   TREE(2, 5, 3, 56),    TREE(3, 5, 3, 112),
    TREE(2, 6, 3, 84),    TREE(3, 6, 3, 168),  TREE(2, 7, 4, 168),   TREE(3, 7, 4, 336),
    TREE(1, 8, 2, 35),    TREE(1, 9, 3, 70),   TREE(1, 10, 3, 140),  TREE(1, 11, 3, 105),
    TREE(1, 12, 4, 210),  TREE(1, 13, 3, 140), TREE(1, 14, 4, 280),  TREE(1, 15, 4, 420),
    TREE(1, 16, 5, 840),  TREE(0, 17, 2, 42),  TREE(0, 18, 3, 84),   TREE(0, 19, 3, 168),
    TREE(0, 20, 3, 126),  TREE(0, 21, 3, 252), TREE(0, 22, 4, 252),  TREE(0, 23, 4, 504),
    TREE(0, 24, 3, 168),  TREE(0, 25, 4, 336), TREE(0, 26, 4, 504),  TREE(0, 27, 5, 1008),
    TREE(0, 28, 3, 210),  TREE(0, 29, 4, 420), TREE(0, 30, 4, 840),  TREE(0, 31, 4, 630),
    TREE(0, 32, 5, 1260), TREE(0, 33, 4, 840), TREE(0, 34, 5, 1680), TREE(0, 35, 5, 2520),
    TREE(0, 36, 6, 5040)};
#undef TREE

/* The trees up to the highest order that so many stages can have (Butcher's barriers). */
INLINE size_t small_tree_count(size_t stages) {
    static const size_t counts[SMALL_STAGES] = {1, 2, 4, 8, 8, 17, 37, 37, 85};
    return counts[stages - 1];
}

/* Each order starts with the bushy tree, the only one of depth 1. */
INLINE bool small_tree_starts_order(size_t t) {
    return small_trees[t].depth == 1;
}

#endif
