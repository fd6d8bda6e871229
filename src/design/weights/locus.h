/* Adams-Bashforth weights with the longest stable interval on an axis. */
#ifndef DESIGN_WEIGHTS_LOCUS_H
#define DESIGN_WEIGHTS_LOCUS_H

#include "design/weights/job.h"

/* Evolves, refines each run's winner, and sets job->designed to the best by exact analysis. */
evs_status locus_search(weights_job *job, bool imaginary, evs_error *error);

#endif
