/* A relation's order and typos, from the Taylor series of its error. */
#ifndef FAMILIES_WEIGHTS_MOMENTS_H
#define FAMILIES_WEIGHTS_MOMENTS_H

#include "families/weights/relation.h"

/* No weights on these points have an order above `highest`. The first sets the verdict `main`, and adds its
 * properties and the error constant. */
completed moments_analyse(const relation *given, size_t highest, const rounding *r, analysis *found);
completed moments_find_typos(const relation *given, size_t highest, const rounding *r, analysis *found);

#endif
