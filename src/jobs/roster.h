/* Who does which task, and what is done already: the part of a search that outlives a process, or spans
 * several.
 *
 * Every process of a team makes the same calls. Rank 0 hands out the tasks of each job as others ask for
 * them, works on them too, keeps the checkpoint, and at the job's end gives all the records to all. Any
 * thread may call the functions that take a roster. */
#ifndef JOBS_ROSTER_H
#define JOBS_ROSTER_H

#include "jobs/ledger.h"
#include "jobs/pool.h"

typedef struct roster roster;

/* Gives the session a roster if it has a checkpoint or a team, once it has been described. Call roster_close
 * if this succeeds. */
evs_status roster_open(session *s, evs_error *error);

/* Saves the checkpoint. A failure shows in session_status. */
void roster_close(session *s);

/* Fills in the records of the tasks that are done. */
void roster_begin(roster *r, const pool_job *job);

/* Takes a task, and says whether there was one. `resumed` gets its saved state, if it has one. */
bool roster_claim(roster *r, size_t *task, text *resumed);

/* A task's record is ready. It is `complete` unless the session was stopped. */
void roster_report(roster *r, size_t task, bool complete);

/* Counts the checkpoint's intervals; 0 without a checkpoint. */
size_t roster_epoch(const roster *r);
void roster_snapshot(roster *r, size_t task, const text *state);

/* Answers other processes, and saves the checkpoint when that is due. It does not wait. */
void roster_tend(roster *r);

/* Waits for the other processes. All then agree on the records, and on whether the session has stopped. */
void roster_end(roster *r);

/* Keeps only the first `size` bytes of a record in the checkpoint. The rest will come back as zeros. */
void roster_trim(roster *r, ledger_key key, size_t size);

#endif
