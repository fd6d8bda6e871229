/* Which derivative a stencil is for, when its file does not say. */
#ifndef IO_READ_MOMENTS_H
#define IO_READ_MOMENTS_H

#include "schemes/scheme.h"

/* True if the stencil gives about 1 for the M-th derivative of x^M / M!, and about 0 for every lower power.
 * The margins leave room for optimised and slightly mistyped weights. */
bool moments_derivative(const evs_scheme *stencil, size_t *derivative);

#endif
