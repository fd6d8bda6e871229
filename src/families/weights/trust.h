/* How far evolved weights can be believed. */
#ifndef FAMILIES_WEIGHTS_TRUST_H
#define FAMILIES_WEIGHTS_TRUST_H

#include "engine/evolution.h"
#include "families/weights/relation.h"
#include "families/weights/training.h"

typedef struct trust {
    double uncertainty; /* of a weight, from the conditioning of the samples; NaN when memory ran out */
    size_t digits;      /* decimal places that this leaves, less any on which equally good runs disagree */
    bool determined;
    bool converged;  /* if not, no digit is trusted */
    double distance; /* the sum of absolute differences from the classical weights */
    double classical_residual;
} trust;

trust trust_of_best_run(const training *t, const evolution *e, const evs_scheme *classical);

/* The sum of absolute differences from the classical weights, computed exactly. */
double distance_from_classical(const double *weights, const evs_scheme *classical);

#endif
