/* Polynomial interpolation on distinct nodes, exactly. Coefficients run from the constant up. */
#ifndef NUMERICS_LAGRANGE_H
#define NUMERICS_LAGRANGE_H

#include "base/stop.h"
#include "numerics/number.h"

/* As many coefficients as `product` holds of the product of (node - x), over all nodes but the one skipped.
 * To skip none, pass their count. */
void lagrange_product(const numbers *nodes, size_t skipped, numbers *product, stop_hook *stop);

/* The interpolatory rule for a linear functional, which is given on 1, x, x^2, ... and is 0 on the powers
 * beyond: weight j is its value on Lagrange's polynomial j. `weights` starts empty. */
completed lagrange_weights(const numbers *nodes, const numbers *on_powers, numbers *weights, stop_hook *stop);

#endif
