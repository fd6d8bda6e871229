/* What `evolve fd` and `evolve ab` share: weights fitted to samples, beside the classical ones. */
#ifndef FAMILIES_WEIGHTS_EVOLVE_H
#define FAMILIES_WEIGHTS_EVOLVE_H

#include "families/weights/trust.h"

#include <evoscheme/evolve.h>

enum { MEASURED_BITS = 128 }; /* so that sums and powers of a user's doubles are rounded only once */

/* A family fills the first five from the request, with 0 for what that leaves out. It starts the fit, plans
 * it, fills `training` and `classical`, and finishes it. */
typedef struct weights_fit {
    const weights_kind *kind;
    const evs_evolution *asked;
    const char *function, *samples_path;
    sampling sampling;
    session session;
    samples samples; /* the user's, which replace the function; else empty */
    training training;
    evolution evolution;
    evs_scheme *classical;
} weights_fit;

evs_status weights_fit_start(weights_fit *f, const evs_search *search, size_t usual_points, evs_error *error);

/* Loads any samples, and refuses what memory cannot hold. */
evs_status weights_fit_plan(weights_fit *f, size_t weights, evs_error *error);

/* Runs the fit if `status` is EVS_OK, and frees it in any case. */
evs_status weights_fit_finish(weights_fit *f, evs_status status, evs_result **out, evs_error *error);

#endif
