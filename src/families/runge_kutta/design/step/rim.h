/* A path round a spectrum, from 0 through the upper half-plane. A polynomial that is within 1 on it is so on
 * every segment from 0 to an eigenvalue, by the maximum principle. All points here are divided by the
 * spectral radius.
 */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_STEP_RIM_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_STEP_RIM_H

#include "scheme/spectrum/spectrum.h"

typedef struct rim {
    const evs_spectrum *spectrum;
    /* It is the spectrum's own curve, which every ray meets once. Otherwise it is the convex hull, which may
     * ask for more than the spectrum does. */
    bool is_curve;
    size_t count;
    double complex *vertices;
    double *lengths; /* of the path up to each vertex, as a share of the whole */
} rim;

/* Call rim_free in any case. */
completed rim_start(rim *r, const evs_spectrum *spectrum);
void rim_free(rim *r);

/* Paths start this share of their length away from 0, where every R is 1. */
#define RIM_START 1e-4

/* For t from 0 to 1. */
double complex rim_at(const rim *r, double t);

/* Point k of `count` that must be stable, and that are spread over the spectrum. */
double complex rim_sample(const rim *r, size_t k, size_t count);

#endif
