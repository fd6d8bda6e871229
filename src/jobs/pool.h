/* Both levels of OpenMP in one team. Threads take whole tasks while any are left, and then help the tasks
 * that are still running with pieces of their generations.
 *
 * There is no barrier: an owner waits only for pieces that another thread has really begun, and waiting
 * threads give up their core. More threads than free cores therefore cost little. */
#ifndef JOBS_POOL_H
#define JOBS_POOL_H

#include "jobs/job.h"
#include "jobs/session.h"

/* Runs the tasks until all are done or the session stops. Fails only when memory runs out, or when BLAS is
 * needed and cannot be loaded. */
evs_status pool_run(session *s, const pool_job *job, evs_error *error);

/* Calls a function once, as a task would be, so that BLAS gives the same bits at any thread count. */
evs_status pool_alone(completed (*call)(void *context), void *context, evs_error *error);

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

/* The fields that this task handed in before, or an empty text. */
const text *worker_resumed(const worker *self);

/* Whether the task should hand in its state: once in each of the checkpoint's intervals, and when it has been
 * stopped. */
bool worker_snapshot_is_due(worker *self, bool stopped);
void worker_snapshot(worker *self, const text *state);

#endif
