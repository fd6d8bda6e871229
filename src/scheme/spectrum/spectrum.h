/* A spectrum, ready for use: its eigenvalues lie in the upper left quadrant, and none of its points is 0. */
#ifndef SCHEME_SPECTRUM_SPECTRUM_H
#define SCHEME_SPECTRUM_SPECTRUM_H

#include "scheme/source.h"
#include "scheme/spectrum/operations.h"

#include <evoscheme/spectrum.h>
#include <stdint.h>

enum { TRACE_INTERVALS = 4096, MOST_RAYS = 2000 };

struct evs_spectrum {
    char name[SCHEME_NAME_BYTES];
    eigenvalues all;
    size_t given_count;    /* of points, with those at 0 */
    double complex *trace; /* the curve at TRACE_INTERVALS + 1 even values of t; NULL without one */
    /* Of the points and the trace, the farthest in each narrow sector, from the imaginary axis round to the
     * real one. A stable step must keep the whole segment from 0 to each of them stable. */
    double complex *tips;
    size_t tip_count;
    double radius; /* the largest modulus */
    double moved;  /* the largest positive real part that was put down to rounding */
    double damped; /* what was taken from real parts that too few digits gave as 0 */
    uint64_t checksum;
};

/* Takes over the parts of `given`, whatever it returns. `lines` has the line of each point, or is NULL. */
evs_status spectrum_new(const source *from, eigenvalues given, const size_t *lines, evs_spectrum **spectrum);

/* The curve at t, in the upper left quadrant. */
double complex spectrum_curve_at(const evs_spectrum *s, double t);

/* The eigenvalues whose segments from 0 are searched: all of a short list, and else the tips. */
static inline const double complex *spectrum_rays(const evs_spectrum *s, size_t *count) {
    const bool few = !s->trace && s->all.count <= MOST_RAYS;
    *count = few ? s->all.count : s->tip_count;
    return few ? s->all.points : s->tips;
}

#endif
