/* What the roster and its messages share. All of it is guarded by `lock`. */
#ifndef JOBS_ROSTER_STATE_H
#define JOBS_ROSTER_STATE_H

#include "base/lock.h"
#include "jobs/roster.h"

#include <omp.h>

#define NO_TASK SIZE_MAX

struct roster {
    session *session;
    const evs_team *team; /* NULL for a process on its own */
    omp_lock_t lock;
    omp_lock_t asking; /* lets one thread at a time wait for a task from rank 0 */

    ledger ledger; /* kept by rank 0, and only for a checkpoint */
    path_lock checkpoint_lock;
    bool unsaved;
    size_t saved_epoch;

    const pool_job *job; /* NULL between jobs */
    size_t next_task;
    bool keeps_first; /* task 0 is for rank 0 itself, so that there is a result however soon it stops */
    bool stop_known;
    size_t ranks_working;
    bool ended;

    bool granted;
    size_t granted_task;
    text granted_state;
};

static inline bool roster_leads(const roster *r) {
    return !r->team || r->team->rank == 0;
}

/* The next task that is not done, or NO_TASK, and its saved state or NULL. */
size_t roster_next_task(roster *r, bool for_self, const ledger_entry **state);
void roster_keep(roster *r, size_t task, bool partial, const void *bytes, size_t size);

typedef enum message_kind {
    MESSAGE_VERDICT, /* from rank 0 */
    MESSAGE_GRANT,
    MESSAGE_STOP,
    MESSAGE_RECORDS,
    MESSAGE_END,
    MESSAGE_SETTINGS, /* to rank 0 */
    MESSAGE_ASK,
    MESSAGE_RECORD,
    MESSAGE_UNFINISHED,
    MESSAGE_SNAPSHOT,
    MESSAGE_DONE
} message_kind;

/* Every message also tells whether its sender has stopped. */
void team_send(roster *r, size_t to, message_kind kind, size_t task, const void *bytes, size_t size);
void team_send_all(roster *r, message_kind kind, size_t task, const void *bytes, size_t size);

/* Acts on the messages that have arrived. */
void team_receive(roster *r);

/* Lets all start or none: rank 0 hears every process, refuses other settings than its own, and tells all the
 * verdict. `status` and `error`, which is not NULL, come in as rank 0's own readiness. */
evs_status team_agree(roster *r, evs_status status, evs_error *error);

/* Sends every record, and then the end of the job. */
void team_finish(roster *r);

void team_nap(void);

#endif
