/* Adams-Bashforth methods: y[n+1] = y[n] + h * (the sum of weights[i] f[n-i]). */
#ifndef FAMILIES_MULTISTEP_ADAMS_H
#define FAMILIES_MULTISTEP_ADAMS_H

#include "families/weights/relation.h"
#include "families/weights/training.h"

enum { AB_WEIGHTS, AB_ARRAYS };

DECLARE_OPERATIONS(adams);

extern const family adams_family;
extern const weights_kind adams_kind;

/* The method of order `steps`. NULL when memory ran out. */
evs_scheme *classical_adams_bashforth(size_t steps);

/* Adds the stability intervals, once the order is known. */
completed adams_stability(const evs_scheme *method, const rounding *r, analysis *found);

/* Training tables, from a built-in function and from a user's samples. */
evs_status training_for_adams(training *t, session *s, const sampling *where, size_t steps, evs_error *error);
evs_status measured_adams(training *t, const samples *s, size_t steps);

#endif
