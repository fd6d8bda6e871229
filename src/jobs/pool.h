/* Both levels of OpenMP in one team. Threads take whole tasks while any are left, and then help the tasks
 * that are still running with pieces of their generations.
 *
 * There is no barrier: an owner waits only for pieces that another thread has really begun, and waiting
 * threads give up their core. More threads than free cores therefore cost little. */
#ifndef JOBS_POOL_H
#define JOBS_POOL_H

#include "base/text.h"
#include "jobs/ledger.h"
#include "jobs/session.h"

typedef struct worker worker;

/* Where a task leaves its whole outcome, as plain bytes that start as zeros. */
typedef struct pool_record {
    ledger_key key;
    void *bytes;
    size_t size;
} pool_record;

typedef struct pool_job {
    size_t tasks;
    size_t useful_threads; /* more than `tasks` only if tasks share out pieces */
    bool shares;           /* whether any task calls worker_share */
    size_t scratch_bytes;  /* for each thread */
    /* Returns false when memory ran out. Tasks start in order, and task 0 starts even in a stopped session.
     */
    bool (*run)(void *context, size_t task, worker *self);
    void *context;
    /* With this, and a roster in the session, tasks are checkpointed and shared among processes. */
    pool_record (*record)(void *context, size_t task);
    /* May be NULL. Told of a record that came from the checkpoint, or else from another process. */
    void (*adopt)(void *context, size_t task, bool from_checkpoint);
} pool_job;

/* Runs the tasks until all are done or the session stops. Fails only when memory runs out, or when BLAS is
 * needed and cannot be loaded. */
evs_status pool_run(session *s, const pool_job *job, evs_error *error);

/* Calls a function once, as a task would be, so that BLAS gives the same bits at any thread count. It returns
 * false when memory ran out. */
evs_status pool_alone(bool (*call)(void *context), void *context, evs_error *error);

/* The most threads that pool_run starts for a job. */
size_t pool_threads(const session *s, const pool_job *job);

typedef void (*piece_fn)(void *context, size_t piece, worker *self);

/* Calls `run` once for each piece, on this thread and on any that are idle, and returns when all are done. */
void worker_share(worker *self, size_t pieces, piece_fn run, void *context);

/* This thread's scratch memory, aligned for the kernels. */
void *worker_scratch(worker *self);

/* Says whether to stop. `work` is roughly the multiplications since the last call: the clock is read only
 * once enough of them have added up. */
bool worker_should_stop(worker *self, double work);

/* The state that this task handed in before, or an empty text. */
const text *worker_resumed(const worker *self);

/* Whether the task should hand in its state: once in each of the checkpoint's intervals, and when it has been
 * stopped. */
bool worker_snapshot_is_due(worker *self, bool stopped);
void worker_snapshot(worker *self, const text *state);

#endif
