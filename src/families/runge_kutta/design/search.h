/* The global search: attempts in batches, whose winners form a population.
 *
 * Attempt k depends only on the seed, on k, and on the batches before its own, so threads change nothing. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_SEARCH_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_SEARCH_H

#include "engine/evolution.h"
#include "families/runge_kutta/design/attempt.h"

enum { RK_POPULATION = 64 };

typedef struct attempt_summary {
    double residual, score;
    uint64_t steps, evaluations;
    stop_reason stop; /* STOP_EXACT for one that met the goal */
} attempt_summary;

/* Start from {.session, .evolves}, with the task started. */
typedef struct rk_search {
    session *session;
    rk_task task;
    bool evolves;      /* later attempts start from crosses of the population, not afresh */
    double later_work; /* that follows the search and counts towards its progress, in attempts */

    char *population; /* attempt k competes for place k mod RK_POPULATION */
    char *batch;
    size_t first; /* of the batch; at the end, one past the last attempt */
    attempt_summary *summaries;
} rk_search;

evs_status rk_search_run(rk_search *search, evs_error *error);
void rk_search_free(rk_search *search);

/* All of an attempt, as a checkpoint names it. */
void rk_attempt_fields(rk_attempt *a, const rk_goal *goal, field_list *outcome);

/* The member with that many better ones before it, or NULL if there are not so many. */
const rk_attempt *rk_search_ranked(const rk_search *search, size_t rank);

#endif
