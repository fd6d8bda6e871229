/* The search for a closure, and for what more rows would buy. */
#ifndef FAMILIES_SBP_DESIGN_SEARCH_H
#define FAMILIES_SBP_DESIGN_SEARCH_H

#include "families/sbp/design/settle.h"
#include "jobs/session.h"

/* How many numbers of rows are tried for a smaller radius. */
enum { SBP_MOST_OFFERS = 9 };

/* A closure with a far smaller radius than the design's, and than any earlier offer's. */
typedef struct sbp_offer {
    size_t rows;
    double error, radius;
} sbp_offer;

/* Fill the first group, and leave the rest zero. */
typedef struct sbp_search {
    session session;
    sbp_interior interior;
    size_t order; /* of the boundary */
    size_t rows;  /* 0 for the fewest */
    bool for_radius;

    size_t fewest_rows;  /* 0 if there is no closure */
    sbp_problem problem; /* its order is higher than was asked for if that takes the error to 0 */
    sbp_point least_error;
    sbp_point *runs;
    size_t run_count; /* 0 if the radius was left nothing to gain */
    sbp_candidate best;
    bool unsettled; /* its descent did not converge */
    sbp_offer offers[SBP_MOST_OFFERS];
    size_t offer_count;
    double evaluations;
} sbp_search;

/* Refuses too few rows. Otherwise it leaves an operator in `best`, even if the session stops. */
evs_status sbp_search_run(sbp_search *s, evs_error *error);
void sbp_search_free(sbp_search *s);

#endif
