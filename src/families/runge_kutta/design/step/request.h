/* The parts of a design's request and report that a spectrum or a storage form adds. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_STEP_REQUEST_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_STEP_REQUEST_H

#include "families/runge_kutta/design/step/optimum.h"
#include "scheme/analysis.h"
#include "search/design.h"

/* Fills in the goal's spectrum, floor and form, and refuses what they do not go with. */
evs_status step_request_read(rk_goal *goal, const evs_rk_goal *asked, evs_error *error);

/* For the result's settings, and for a checkpoint. */
void step_request_set(evs_result *result, const rk_goal *goal);
void step_request_describe(session *s, const rk_goal *goal);

/* Finds the optimum and points the goal at it, if that has a spectrum. Gives EVS_GOAL_NOT_MET if no
 * polynomial meets the goal. `best` starts as {0}; call rim_free in any case. */
evs_status step_request_prepare(rk_goal *goal, step_optimum *best, session *s, evs_error *error);

/* Sets a certified method's step beside the optimum's. */
void step_request_report(evs_result *result, const rk_goal *goal, const analysis *found);

#endif
