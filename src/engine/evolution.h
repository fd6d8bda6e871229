/* Independent runs of Differential Evolution on a problem, and on several problems at once. */
#ifndef ENGINE_EVOLUTION_H
#define ENGINE_EVOLUTION_H

#include "engine/run.h"

/* Independent runs on one problem. */
typedef struct evolution {
    run_plan plan;
    uint64_t seed;
    size_t first_run; /* run r uses the streams of (seed, first_run + r) */
    size_t runs;
    uint64_t series; /* names its runs in a checkpoint that holds several evolutions */
    void *records;   /* filled by evolution_run */
} evolution;

/* The memory that evolution_run needs for one evolution. */
double evolution_bytes(const session *s, const evolution *e);

/* Does all the runs of all the evolutions on one team of threads, in the order given. A stopped session is no
 * failure: the records say how far each run got, and the first run always has a result. They go through the
 * session's checkpoint and team, so describe the problems first. */
evs_status evolution_run(session *s, evolution *evolutions, size_t count, evs_error *error);

/* The same in two halves, for a search in several rounds. The first makes room for the records and counts the
 * runs into the session's progress. The second needs the scheduler open. */
evs_status evolution_expect(session *s, evolution *e, evs_error *error);
evs_status evolution_work(session *s, const evolution *evolutions, size_t count, evs_error *error);

/* Copies a finished evolution with its records. */
completed evolution_copy(evolution *to, const evolution *from);

void evolution_free(evolution *e);

run_record *evolution_record(const evolution *e, size_t run);

/* The run with the lowest residual; the earliest of equals. */
size_t evolution_best_run(const evolution *e);

/* Sample k is the best residual after generation k * history_stride. */
static inline const double *evolution_history(const evolution *e, size_t run) {
    return evolution_record(e, run)->values + e->plan.problem->dimensions;
}

#endif
