/* A search as tasks. A task depends only on the seed and its number, so any thread or process may do it. */
#ifndef JOBS_JOB_H
#define JOBS_JOB_H

#include "jobs/checkpoint.h"
#include "jobs/fields.h"

typedef struct worker worker;

typedef struct pool_job {
    size_t tasks;
    size_t useful_threads; /* more than `tasks` only if tasks share out pieces */
    bool shares;           /* whether any task calls worker_share */
    size_t scratch_bytes;  /* for each thread */
    /* Tasks start in order, and task 0 starts even in a stopped session, which is no failure. */
    completed (*run)(void *context, size_t task, worker *self);
    void *context;
    /* Lists where a task leaves its whole outcome, which starts as zeros, and returns the task's key. With
     * this, and a scheduler in the session, tasks are checkpointed and shared among processes. */
    checkpoint_key (*record)(void *context, size_t task, field_list *outcome);
    /* May be NULL. Told of a record that came from the checkpoint, or else from another process. */
    void (*adopt)(void *context, size_t task, bool from_checkpoint);
} pool_job;

#endif
