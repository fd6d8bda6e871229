/* What a search that certified nothing can still tell. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_FAILURE_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_FAILURE_H

#include "families/runge_kutta/design/search.h"
#include "scheme/result.h"

/* Names the demands that were missed, and for a floor the best that was found. Gives EVS_GOAL_NOT_MET, unless
 * memory runs out. */
evs_status rk_report_failure(evs_result *result, const rk_search *search, evs_error *error);

#endif
