/* One run of Differential Evolution, from the first population to the stopping rule. */
#ifndef ENGINE_RUN_H
#define ENGINE_RUN_H

#include "engine/population.h"
#include "jobs/pool.h"

/* Checkpoints hold these numbers. */
typedef enum stop_reason {
    STOP_NOT_STARTED,
    STOP_STALLED,
    STOP_MAX_GENERATIONS,
    STOP_EXACT,
    STOP_INTERRUPTED,
    STOP_TARGET,
    STOP_CONVERGED,
    STOP_REASONS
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

/* What the runs of one evolution have in common. */
typedef struct run_plan {
    const problem *problem;
    population_settings population;
    size_t max_generations;
    size_t stall;
    bool keep_history;
    double target; /* the caller's, beside the problem's own; 0 for none */
} run_plan;

size_t run_record_bytes(const run_plan *plan);

/* A record as a checkpoint names it. */
field_list run_record_fields(const run_plan *plan, run_record *record);

/* The evaluations that a run has made by the end of a generation. */
uint64_t run_evaluations(const run_plan *plan, uint64_t generation);

/* Roughly the multiplications in a generation. */
double run_generation_cost(const run_plan *plan);

/* The threads that one run can keep busy. */
size_t run_useful_threads(const run_plan *plan);

/* Does a run as a task of the pool, from the state that it handed in before if there is one. A stopped run
 * is no failure. */
completed run_to_the_end(session *s, const run_plan *plan, random_stream stream, worker *self,
                         run_record *outcome);

#endif
