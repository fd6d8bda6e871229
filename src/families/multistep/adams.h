/* Adams-Bashforth methods: y[n+1] = y[n] + h * (the sum of weights[i] f[n-i]). */
#ifndef FAMILIES_MULTISTEP_ADAMS_H
#define FAMILIES_MULTISTEP_ADAMS_H

#include "families/weights/weights.h"

DECLARE_OPERATIONS(adams);

/* Adds the stability intervals, once the order is known. */
completed adams_stability(const evs_scheme *method, const rounding *r, analysis *found);

#endif
