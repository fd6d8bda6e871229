/* Runs of Differential Evolution, from the first population to the stopping rule. */
#ifndef ENGINE_EVOLUTION_H
#define ENGINE_EVOLUTION_H

#include "engine/problem.h"
#include "engine/session.h"

typedef enum stop_reason {
    STOP_NOT_STARTED,
    STOP_STALLED,
    STOP_MAX_GENERATIONS,
    STOP_EXACT,
    STOP_INTERRUPTED
} stop_reason;

const char *stop_reason_name(stop_reason stop);

/* A history keeps every generation until it is this long, and then every second one, every fourth, and so on.
 */
enum { HISTORY_SAMPLES = 4096 };

/* The outcome of one run. It holds no pointers, so it can be copied as bytes. */
typedef struct run_record {
    double residual;
    uint64_t stop; /* a stop_reason */
    uint64_t generations;
    uint64_t last_gain; /* the generation that found the best */
    uint64_t evaluations;
    uint64_t history_stride;
    uint64_t history_count;
    double values[]; /* the best vector, then the history */
} run_record;

/* Independent runs on one problem. */
typedef struct evolution {
    const problem *problem;
    evs_evolution settings; /* with no zero sizes */
    uint64_t seed;
    size_t first_run; /* run r uses the streams of (seed, first_run + r) */
    size_t runs;
    void *records; /* filled by evolution_run */
} evolution;

/* Lays the caller's settings, which may be NULL, over a problem's defaults, and checks them. */
evs_status evolution_read_settings(evs_evolution *settings, const evs_evolution *given, evs_error *error);

/* The memory that evolution_run needs for one evolution. */
double evolution_bytes(const session *s, const evolution *e);

/* Does all the runs of all the evolutions on one team of threads, in the order given. A stopped session is no
 * failure: the records say how far each run got, and the first run always has a result. They go through the
 * session's checkpoint and team, so describe the problems first. */
evs_status evolution_run(session *s, evolution *evolutions, size_t count, evs_error *error);

/* Copies a finished evolution with its records. False when memory ran out. */
bool evolution_copy(evolution *to, const evolution *from);

void evolution_free(evolution *e);

run_record *evolution_record(const evolution *e, size_t run);

/* The run with the lowest residual; the earliest of equals. */
size_t evolution_best_run(const evolution *e);

/* Sample k is the best residual after generation k * history_stride. */
static inline const double *evolution_history(const evolution *e, size_t run) {
    return evolution_record(e, run)->values + e->problem->dimensions;
}

/* The evaluations that a run has made by the end of a generation. */
uint64_t evolution_evaluations(const evolution *e, uint64_t generation);

#endif
