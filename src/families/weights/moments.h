/* The order of a stencil or of Adams-Bashforth weights, and their typos. */
#ifndef FAMILIES_WEIGHTS_MOMENTS_H
#define FAMILIES_WEIGHTS_MOMENTS_H

#include "families/weights/weights.h"

/* Sets the verdict `main`, and adds its properties and the error constant. */
completed moments_analyse(const evs_scheme *scheme, const rounding *r, analysis *found);
completed moments_find_typos(const evs_scheme *scheme, const rounding *r, analysis *found);

#endif
