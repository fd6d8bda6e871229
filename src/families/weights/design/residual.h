/* What a design reports as its residual, from the weights as they are printed. */
#ifndef FAMILIES_WEIGHTS_DESIGN_RESIDUAL_H
#define FAMILIES_WEIGHTS_DESIGN_RESIDUAL_H

#include "base/stop.h"
#include "scheme/scheme.h"

/* Exactly, the largest of the terms in the Taylor series of the error that this order makes 0. NaN when
 * memory ran out or the hook stopped it. */
double order_residual(const evs_scheme *weights, size_t order, stop_hook *stop);

/* The root mean square error of Adams-Bashforth weights' effective frequency on [0, band]. NaN when memory
 * ran out. */
double frequency_error(const evs_scheme *method, double band);

#endif
