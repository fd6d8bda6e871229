/* Spending a model's free parameters. All of these call BLAS. */
#ifndef FAMILIES_SBP_DESIGN_DESCENT_H
#define FAMILIES_SBP_DESIGN_DESCENT_H

#include "engine/random.h"
#include "families/sbp/design/radius.h"

/* The least error is often approached only as entries of the norm fall to 0, where it is no norm. So they
 * stay above this, or above half of what the rows allow if that is less. */
#define SBP_NORM_FLOOR 0.01

enum { SBP_MOST_FREEDOM = SBP_MOST_ROWS * (SBP_MOST_ROWS + 1) / 2 };

typedef struct sbp_point {
    double x[SBP_MOST_FREEDOM];
    double score; /* of the last descent; lower is better */
    uint64_t evaluations;
    uint8_t unsettled; /* that descent did not converge */
} sbp_point;

/* Start from {0}. */
typedef struct sbp_problem {
    sbp_model model;
    double widest; /* the most that the least entry of the norm can be; not positive if there is no closure */
    double floor;
    sbp_point centre; /* which has that norm */
} sbp_problem;

/* Call sbp_model_free in any case. */
completed sbp_problem_start(sbp_problem *p, const sbp_interior *interior, size_t order, size_t rows);

/* The least error, which is a convex problem. */
completed sbp_lower_error(const sbp_problem *p, sbp_point *at, stop_hook *stop);

typedef struct sbp_radius_goal {
    bool keeps_error;      /* only what the error leaves free may change. Otherwise the error breaks ties. */
    size_t squarings;      /* of the last stage, up to SBP_MOST_SQUARINGS */
    random_stream *shaker; /* if not NULL, the descent is thrown off its path once, to find another valley */
} sbp_radius_goal;

/* A local minimum of the radius. */
completed sbp_lower_radius(const sbp_problem *p, sbp_point *at, sbp_radius_goal goal, stop_hook *stop);

#endif
