/* The stencil that a design closes: antisymmetric, and exactly of its order. */
#ifndef FAMILIES_SBP_DESIGN_INTERIOR_H
#define FAMILIES_SBP_DESIGN_INTERIOR_H

#include "families/sbp/sbp.h"

/* Start from {0}, and release the weights in any case. */
typedef struct sbp_interior {
    numbers weights; /* at the offsets 1, 2, ... */
    size_t order;
    double change; /* the furthest that a given weight was moved */
} sbp_interior;

/* The narrowest of an even order. */
completed sbp_interior_central(sbp_interior *in, size_t order);

/* Takes a scheme's stencil, or refuses it. Rounded weights are moved onto the conditions of the order that
 * `check` finds. */
evs_status sbp_interior_from(sbp_interior *in, const evs_scheme *stencil, size_t boundary_order,
                             evs_error *error);

#endif
