/* The caller's goal, checked and with its defaults filled in. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_REQUEST_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_REQUEST_H

#include "families/runge_kutta/design/goal.h"
#include "jobs/session.h"
#include "scheme/result.h"

#include <evoscheme/design.h>

typedef struct rk_request {
    rk_goal goal;
    bool evolves;
    bool dense; /* the search does not depend on it, so neither does a checkpoint */
    size_t default_runs;
} rk_request;

/* Refuses what no method can be, and gives EVS_GOAL_NOT_MET for a stability floor that no polynomial reaches.
 */
evs_status rk_request_read(rk_request *request, const evs_rk_goal *given, evs_error *error);

void rk_request_describe(session *s, const rk_request *request);
void rk_request_set(evs_result *result, const rk_request *request);

#endif
