/* Who does which task, and what is done already: the part of a search that outlives a process, or spans
 * several.
 *
 * Every process of a team makes the same calls. Rank 0 hands out the tasks of each job as others ask for
 * them, works on them too, keeps the checkpoint, and at the job's end gives all the records to all. Any
 * thread may call the functions that take a scheduler. */
#ifndef JOBS_SCHEDULER_H
#define JOBS_SCHEDULER_H

#include "jobs/job.h"
#include "jobs/session.h"

typedef struct scheduler scheduler;

/* Gives the session a scheduler if it has a checkpoint or a team, once it has been described. Call
 * scheduler_close if this succeeds. */
evs_status scheduler_open(session *s, evs_error *error);

/* Saves the checkpoint. A failure shows in session_status. */
void scheduler_close(session *s);

/* Fills in the records of the tasks that are done. */
void scheduler_begin(scheduler *r, const pool_job *job);

/* Takes a task, and says whether there was one. `resumed` gets its saved state, if it has one. */
bool scheduler_claim(scheduler *r, size_t *task, text *resumed);

/* A task's record is ready. It counts as finished unless the session has stopped. */
void scheduler_report(scheduler *r, size_t task);

/* Keeps the fields that a task under way can go on from. */
void scheduler_snapshot(scheduler *r, size_t task, const text *state);

/* As session_poll, and also answers other processes and saves the checkpoint when that is due. It does not
 * wait. */
bool scheduler_poll(session *s);

/* Waits for the other processes. All then agree on the records, and on whether the session has stopped. */
void scheduler_end(scheduler *r);

/* Between jobs, drops a field from a record in the checkpoint, if any. It will come back as zeros. */
void scheduler_forget(session *s, checkpoint_key key, const char *name);

#endif
