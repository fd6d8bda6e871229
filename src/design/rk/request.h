/* The caller's goal, checked and with its defaults filled in. */
#ifndef DESIGN_RK_REQUEST_H
#define DESIGN_RK_REQUEST_H

#include "design/rk/goal.h"
#include "engine/session.h"
#include "io/result.h"

#include <evoscheme/design.h>

typedef struct rk_request {
    rk_goal goal;
    bool evolves;
    size_t default_runs;
} rk_request;

/* Refuses what no method can be, and gives EVS_GOAL_NOT_MET for a stability floor that no polynomial reaches.
 */
evs_status rk_request_read(rk_request *request, const evs_rk_goal *given, evs_error *error);

void rk_request_describe(session *s, const rk_request *request);
void rk_request_set(evs_result *result, const rk_request *request);

#endif
