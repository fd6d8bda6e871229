/* The messages between the processes of a team. One thread at a time may use them. */
#ifndef JOBS_TEAM_H
#define JOBS_TEAM_H

#include "base/text.h"
#include "jobs/session.h"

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

typedef struct team_message {
    message_kind kind;
    size_t rank; /* the other process */
    size_t task; /* for a verdict, its status */
    const char *bytes;
    size_t size;
    void *memory; /* of one that was received, for the caller to free */
} team_message;

static inline size_t team_ranks(const session *s) {
    return s->settings.team ? s->settings.team->ranks : 1;
}

/* Every message also tells its receiver whether its sender has stopped. */
void team_send(session *s, team_message m);
void team_send_all(session *s, team_message m);

/* Says whether a message had arrived. It does not wait. */
bool team_receive(session *s, team_message *m);

/* Lets all start or none: rank 0 hears every process, refuses other settings than its own, and tells all the
 * verdict. `status` and `error`, which is not NULL, come in as rank 0's own readiness. */
evs_status team_agree(session *s, evs_status status, evs_error *error);

/* The pause between two looks for a message. */
void team_nap(void);

#endif
