/* A relation's order and typos, from the Taylor series of its error.
 *
 * Tables often print more digits than are right: padded with zeros, or computed from a few digits or in
 * single precision. Such a table misses every term up to its order by about the same small share, and then by
 * far more. It is given that order, with its accuracy, unless one weight explains the gap. */
#ifndef FAMILIES_WEIGHTS_MOMENTS_H
#define FAMILIES_WEIGHTS_MOMENTS_H

#include "families/weights/relation.h"

/* No weights on these points have an order above `highest`. The first sets the verdict `main`, and adds its
 * properties and the error constant. Orders go beyond the digits only if the rules seek suspects. */
completed moments_analyse(const relation *given, size_t highest, const rounding *r, analysis *found);
completed moments_find_typos(const relation *given, size_t highest, const rounding *r, analysis *found);

/* Only the order that it plainly has. */
completed moments_order(const relation *given, size_t highest, const rounding *r, size_t *order);

#endif
