/* The boundary locus z of a space of Adams-Bashforth weights, against one axis.
 *
 * The stable interval ends where z first meets the axis. Its inverse, sigma / rho, is linear in the weights,
 * and must pass to one side of the axis wherever it is further out along it than the reach t = 1 / interval.
 * Which side, and where it is further out, is the part that is not convex. Given that choice, the least t is
 * a linear programme. */
#ifndef FAMILIES_MULTISTEP_LOCUS_H
#define FAMILIES_MULTISTEP_LOCUS_H

#include "families/weights/design/space.h"
#include "numerics/convex.h"

typedef struct locus {
    const weight_space *space;
    size_t order;
    bool imaginary;
    size_t count, samples;
    double *along, *across; /* [samples][count + 1]: the Jacobian, and the base's value */
    double *constraints;    /* of a programme */
} locus;

/* Call locus_free in any case. */
completed locus_start(locus *l, const weight_space *f, size_t order, bool imaginary, size_t samples_per_step,
                      stop_hook *stop);
void locus_free(locus *l);

/* The reach of those multiples, from the crossings between every `skip`-th sample. It is LOCUS_UNSTABLE or
 * more if the locus sets off on the wrong side. */
double locus_reach(const locus *l, const double *x, size_t stride, size_t skip);
#define LOCUS_UNSTABLE 1e12

/* Moves x to the least reach on the sides that it now takes, keeping `margin` from the axis. `pushed` holds
 * the reach that chooses the sides, and gets the new one. */
convex_outcome locus_push(const locus *l, double *x, double *pushed, double margin, stop_hook *stop);

#endif
