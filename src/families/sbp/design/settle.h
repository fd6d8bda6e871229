/* From a point of a model to an operator in exact fractions. Both call LAPACK. */
#ifndef FAMILIES_SBP_DESIGN_SETTLE_H
#define FAMILIES_SBP_DESIGN_SETTLE_H

#include "families/sbp/design/descent.h"

/* Start from {0}, and release the operator in any case. */
typedef struct sbp_candidate {
    evs_scheme *op;
    double error, radius, least_norm;
} sbp_candidate;

/* Replaces the candidate by the operator of a point, to all of its digits. */
completed sbp_settle(const sbp_problem *p, const sbp_point *at, sbp_candidate *c);

/* Replaces that by the one with the fewest digits in its free entries that is as good. */
completed sbp_shorten(const sbp_problem *p, const sbp_point *at, sbp_candidate *c, stop_hook *stop);

#endif
