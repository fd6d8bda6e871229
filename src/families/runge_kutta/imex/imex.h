/* Additive (IMEX) Runge-Kutta pairs, for y' = f(t, y) + g(t, y): an explicit tableau for f, and an implicit
 * one with the same stages for the stiff g. */
#ifndef FAMILIES_RUNGE_KUTTA_IMEX_IMEX_H
#define FAMILIES_RUNGE_KUTTA_IMEX_IMEX_H

#include "families/runge_kutta/estimators.h"

extern const family imex_family;
DECLARE_OPERATIONS(imex);

/* The family's arrays come in groups of four, which stand as a tableau's A, b, c and bhat do.
 *
 * The first two groups are the halves, and the colours of the trees. The plain group keeps a row that was
 * typed once for both, so that a typo there is one suspect; `normalise` empties it. The marked group, with a
 * tilde or a hat, is in drafts only. */
typedef enum imex_group {
    IMEX_EXPLICIT,
    IMEX_IMPLICIT,
    IMEX_HALVES,
    IMEX_PLAIN = IMEX_HALVES,
    IMEX_MARKED,
    IMEX_GROUPS
} imex_group;
enum { IMEX_PARTS = RK_BHAT + 1, IMEX_ARRAYS = IMEX_GROUPS * IMEX_PARTS };

static inline size_t imex_index(imex_group group, size_t part) {
    return (size_t)group * IMEX_PARTS + part;
}

/* The array in which that part of a half was typed. */
static inline size_t imex_source(const evs_scheme *pair, imex_group half, size_t part) {
    return imex_index(pair->array[imex_index(IMEX_PLAIN, part)].count ? IMEX_PLAIN : half, part);
}

static inline const numbers *imex_part(const evs_scheme *pair, imex_group half, size_t part) {
    return &pair->array[imex_source(pair, half, part)];
}

static inline bool imex_has_embedded(const evs_scheme *pair) {
    return imex_part(pair, IMEX_EXPLICIT, RK_BHAT)->count;
}

static inline const char *imex_half_name(imex_group half) {
    return half == IMEX_EXPLICIT ? "explicit" : "implicit";
}

/* A half as a tableau of its own. NULL when memory ran out. */
evs_scheme *imex_half(const evs_scheme *pair, imex_group half);

/* Gives each half all its rows, with weights in place of differences. */
const char *imex_normalise(evs_scheme *pair);

/* There are 89894 two-coloured trees of the next order, and five times as many with each further one. */
enum { IMEX_MAX_ORDER = 8 };

/* The solutions, and the rows, are b and bhat. Identity half * stages + i says that node i of that half is
 * the sum of its row. */
completed imex_pose(tree_system *s);

#endif
