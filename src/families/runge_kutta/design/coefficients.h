/* The coefficients b A^(k-1) 1 of a design's stability polynomial, and their gradients. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_COEFFICIENTS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_COEFFICIENTS_H

#include "families/runge_kutta/design/system.h"

typedef struct rk_coefficients {
    size_t degree, order;
    double at[MAX_SEARCH_STAGES + 1];                   /* up to the order, the 1 / k! that they will have */
    double right[MAX_SEARCH_STAGES][MAX_SEARCH_STAGES]; /* A^k 1 */
    double left[MAX_SEARCH_STAGES][MAX_SEARCH_STAGES];  /* b A^k */
} rk_coefficients;

void rk_coefficients_find(const rk_system *s, rk_coefficients *r);

/* Adds that multiple of coefficient k's gradient to s->gradient. */
void rk_coefficients_add_gradient(rk_system *s, const rk_coefficients *r, size_t k, double weight);

#endif
