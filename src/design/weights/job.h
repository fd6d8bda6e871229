/* What designing a stencil and designing Adams-Bashforth weights share. */
#ifndef DESIGN_WEIGHTS_JOB_H
#define DESIGN_WEIGHTS_JOB_H

#include "analysis/analysis.h"
#include "design/common.h"
#include "design/weights/left_search.h"

enum { WEIGHT_RUNS = 4 };

/* Start from {0}. */
typedef struct weights_job {
    evs_design settings;
    session session;
    size_t order;
    evs_scheme *classical; /* of highest order */
    size_t classical_order;
    evs_scheme *designed; /* NULL if the classical scheme is the answer */
    family family;
    band_fit fit;
    problem problem;
    evolution evolution;
    double evaluations;
} weights_job;

void weights_job_free(weights_job *job);

/* Takes over the classical scheme, which is NULL if memory ran out, and refuses an order above its own. */
evs_status weights_job_set_classical(weights_job *job, evs_scheme *classical, evs_error *error);

/* Starts the family, with enough digits for bands down to `narrowest`. */
evs_status weights_job_start_family(weights_job *job, double narrowest, evs_error *error);

/* Starts the fit for bands up to `widest`, and finds a good member at `band` if there is a left side to
 * search. */
evs_status weights_job_start_fit(weights_job *job, double band, double widest, evs_error *error);

/* Sets `designed` from multiples of the family's directions. */
evs_status weights_job_take(weights_job *job, mpfr_srcptr multiples, evs_error *error);

/* Confirms the order from the printed digits, and starts a result that shows the scheme beside the classical
 * one. `found` gets the analyses of the two, whose suspects need no freeing. */
evs_status weights_job_report(weights_job *job, const char *title, double max_error, analysis found[2],
                              evs_result **out, evs_error *error);

/* Adds the runs and the shared settings, and finishes the result. */
evs_status weights_job_finish(weights_job *job, evs_result *result, const char *command, evs_result **out,
                              evs_error *error);

#endif
