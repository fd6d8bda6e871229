/* Runs of evolution that find starts for a local method. Both strategies take part, as each finds optima that
 * the other misses: SHADE goes deeper in many dimensions, and the published runs end further apart. */
#ifndef FAMILIES_WEIGHTS_DESIGN_SCOUTS_H
#define FAMILIES_WEIGHTS_DESIGN_SCOUTS_H

#include "engine/evolution.h"
#include "engine/plan.h"

/* Checkpoints hold these numbers. */
enum { SCOUTS_PUBLISHED, SCOUTS_SHADE, SCOUT_PARTIES };

/* Start from {0}. */
typedef struct scouts {
    problem problem;
    evolution parties[SCOUT_PARTIES];
} scouts;

/* Minimises the problem, whose data is forgotten afterwards. The session's runs are published ones. SHADE's
 * mostly agree, so it has half as many. */
evs_status scouts_run(scouts *all, session *s, strategy_sizes sizes, evs_error *error);

/* The runs of both strategies, the published ones first. NULL past the last. */
const run_record *scouts_record(const scouts *all, size_t run);

void scouts_free(scouts *all);

#endif
