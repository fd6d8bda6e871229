/* What designing a stencil and designing Adams-Bashforth weights share. */
#ifndef FAMILIES_WEIGHTS_DESIGN_JOB_H
#define FAMILIES_WEIGHTS_DESIGN_JOB_H

#include "families/weights/design/left_search.h"
#include "scheme/analysis.h"
#include "search/design.h"

enum { WEIGHT_RUNS = 4 };

/* Start from {.kind}. */
typedef struct weights_job {
    const weights_kind *kind;
    evs_design settings;
    session session;
    deadlines deadlines;
    size_t order;
    evs_scheme *classical; /* of highest order */
    analysis found[2];     /* of the designed scheme, and of the classical one */
    size_t digits;         /* to which the answer is certified */
    evs_scheme *designed;  /* NULL if the classical scheme is the answer */
    weight_space space;
    band_fit fit;
    scouts scouts;
    double evaluations;
} weights_job;

static inline const analysis *weights_job_answer(const weights_job *job) {
    return &job->found[!job->designed];
}

evs_status weights_job_start(weights_job *job, const evs_design *design, const evs_search *search,
                             evs_error *error);
void weights_job_free(weights_job *job);

/* Takes over the classical scheme, which is NULL if memory ran out or the last deadline passed. Analyses it,
 * and refuses an order above its own. */
evs_status weights_job_set_classical(weights_job *job, evs_scheme *classical, double max_error,
                                     evs_error *error);

/* Starts the space, with enough digits for bands down to `narrowest`. A stop leaves it with no freedom. */
evs_status weights_job_start_space(weights_job *job, double narrowest, evs_error *error);

/* Starts the fit for bands up to `widest`. `share` is that of `charging`. */
evs_status weights_job_start_fit(weights_job *job, double widest, double share, evs_error *error);

/* Finds a good member at `band` if there is a left side to search. */
evs_status weights_job_search_left(weights_job *job, double band, double widest, evs_error *error);

/* Sets `designed` from multiples of the space's directions, and confirms its order from the printed digits.
 * After a stop those may be fewer than were asked for. */
evs_status weights_job_certify(weights_job *job, mpfr_srcptr multiples, evs_error *error);

/* Starts a result that shows the scheme beside the classical one. */
evs_status weights_job_report(weights_job *job, const char *title, evs_result **out, evs_error *error);

/* Says why a goal has the classical scheme for its answer, if a stop is the cause. */
bool weights_job_warn_of_stop(weights_job *job, evs_result *result);

/* Adds the runs, the shared settings and the residual of the order, unless there is one already, and finishes
 * the result. */
evs_status weights_job_finish(weights_job *job, evs_result *result, const char *command, evs_result **out,
                              evs_error *error);

#endif
