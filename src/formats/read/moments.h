/* Which derivative a stencil is for, when its file does not say. */
#ifndef FORMATS_READ_MOMENTS_H
#define FORMATS_READ_MOMENTS_H

#include "numerics/number.h"

/* True if the stencil gives about 1 for the M-th derivative of x^M / M!, and about 0 for every lower power.
 * The margins leave room for optimised and slightly mistyped weights. */
bool moments_derivative(const numbers *offsets, const numbers *weights, const numbers *lhs_weights,
                        size_t *derivative);

#endif
