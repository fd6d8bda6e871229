/* A space of closures in doubles, and the two figures that a design lowers, with their gradients.
 *
 * The coordinates are the norm's free entries less 1, and then the entries above the diagonal of a skew K, by
 * rows. K adds U K U' to S, where the columns of U are the orthonormal polynomials on the rows above the
 * boundary's order. The error is that on the first of them, so only the first row of K bears on it. */
#ifndef FAMILIES_SBP_DESIGN_MODEL_H
#define FAMILIES_SBP_DESIGN_MODEL_H

#include "families/sbp/design/space.h"

/* A norm and S, by rows; or the gradient by their entries. */
typedef struct sbp_corner {
    double norm[SBP_MOST_ROWS], skew[SBP_MOST_ROWS * SBP_MOST_ROWS];
} sbp_corner;

typedef struct sbp_model {
    sbp_space space;
    size_t rows, reach;
    size_t norm_freedom, error_freedom, freedom; /* each counts those before it too */
    size_t modes;                                /* the columns of U */
    double weights[SBP_MOST_ROWS];
    double basis[SBP_MOST_ROWS][SBP_MOST_ROWS]; /* the polynomials by degree */
    sbp_corner *corners; /* a direction for each free entry of the norm, then the origin */
} sbp_model;

/* Call sbp_model_free in any case; it also accepts {0}. If the space is not solvable, there is no model. */
completed sbp_model_start(sbp_model *m, const sbp_interior *interior, size_t order, size_t rows);
void sbp_model_free(sbp_model *m);

void sbp_model_corner(const sbp_model *m, const double *x, sbp_corner *out);

/* From a gradient by the corner's entries to one by the coordinates. */
void sbp_model_pull_back(const sbp_model *m, const sbp_corner *partials, double *gradient);

/* Adds weight / 2 times the gradient of log(E^2 + noise^2) to `partials`, and returns that multiple, where E
 * is the boundary error. */
double sbp_model_add_error(const sbp_model *m, const sbp_corner *c, double weight, double noise,
                           sbp_corner *partials);

/* Sets the first row of K to give the least error with the norm of x. `work` holds a corner. */
void sbp_model_fit_error(const sbp_model *m, double *x, sbp_corner *work);

#endif
