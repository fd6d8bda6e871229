/* An interpolant for any explicit tableau: continuous with its slope, in as few stages as bootstrapping
 * finds, and of least error among those. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_DERIVE_H
#define FAMILIES_RUNGE_KUTTA_DENSE_DERIVE_H

#include "families/runge_kutta/dense/interpolant.h"

/* Beyond this the trees take too long, and the stages pass their limit. */
enum { MOST_DERIVED_ORDER = 9 };

typedef struct dense_goal {
    size_t method_order;
    size_t order;  /* no more than that; 0 for dense_usual_order, or the method's if that costs no stage */
    bool no_extra; /* no stage but the slope at the new solution may be added */
    double tolerable_error;  /* a larger rms error norm is worth a spare stage or two; 0 if none is */
    size_t certified_digits; /* of a designed tableau, which its interpolant then gets; or 0 */
    stop_hook *stop;         /* may be NULL */
} dense_goal;

/* One below the method's, which keeps its global order. Up to order 3 the method's own costs nothing. */
static inline size_t dense_usual_order(size_t method_order) {
    return method_order > 3 ? method_order - 1 : method_order;
}

/* Replaces the tableau's interpolant, and sets the order that the judge confirms from its digits.
 * That is lower than the goal's if the goal cannot be met, and 0 if the tableau is left with none. */
completed dense_derive(evs_scheme *tableau, const dense_goal *goal, size_t *order);

#endif
