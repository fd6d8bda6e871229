/* Adams-Bashforth weights with the longest stable interval on an axis. */
#ifndef FAMILIES_MULTISTEP_INTERVAL_H
#define FAMILIES_MULTISTEP_INTERVAL_H

#include "families/weights/design/job.h"

/* Sets job->designed to the best found, by exact analysis, if that has any interval. */
evs_status interval_search(weights_job *job, bool imaginary, evs_error *error);

#endif
