#include "jobs/team.h"

#include "base/error.h"
#include "jobs/checkpoint.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Short beside the quickest task, and long enough to leave the core to others. */
enum { NAP_NANOSECONDS = 50000 };

typedef struct header {
    uint64_t kind, task, interrupted, out_of_time;
} header;

void team_nap(void) {
    nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
}

void team_send(session *s, team_message m) {
    const evs_team *team = s->settings.team;
    assert(m.rank != team->rank && m.rank < team->ranks);
    const header head = {.kind = m.kind,
                         .task = m.task,
                         .interrupted = atomic_load(&s->interrupted),
                         .out_of_time = atomic_load(&s->out_of_time)};
    text whole = {0};
    text_add_bytes(&whole, &head, sizeof head);
    text_add_bytes(&whole, m.bytes, m.size);
    if (whole.failed || team->send(team->user, m.rank, whole.data, whole.length) != 0)
        session_fail(s, "a message to another process could not be sent");
    text_free(&whole);
}

void team_send_all(session *s, team_message m) {
    for (m.rank = 1; m.rank < team_ranks(s); m.rank++)
        team_send(s, m);
}

bool team_receive(session *s, team_message *m) {
    const evs_team *team = s->settings.team;
    m->memory = team_ranks(s) > 1 ? team->receive(team->user, &m->rank, &m->size) : NULL;
    if (!m->memory)
        return false;
    header head;
    assert(m->size >= sizeof head);
    memcpy(&head, m->memory, sizeof head);
    m->kind = (message_kind)head.kind;
    m->task = head.task;
    m->bytes = (char *)m->memory + sizeof head;
    m->size -= sizeof head;
    /* Until the verdict no stop is passed on. The end of a job carries rank 0's last word, so that all take
     * the same way from there. */
    if (s->scheduler && (head.interrupted || m->kind == MESSAGE_END))
        atomic_store(&s->interrupted, head.interrupted);
    if (s->scheduler && (head.out_of_time || m->kind == MESSAGE_END))
        atomic_store(&s->out_of_time, head.out_of_time);
    return true;
}

/* Says whether a message of that kind came before the session was interrupted. */
static bool await_message(session *s, message_kind kind, team_message *m) {
    do {
        if (team_receive(s, m) && m->kind == kind)
            return true;
        free(m->memory);
        team_nap();
        session_poll(s);
    } while (!atomic_load(&s->interrupted));
    return false;
}

static evs_status give_verdict(session *s, const char *ours, evs_status status, evs_error *error) {
    for (size_t heard = 1; heard < team_ranks(s); heard++) {
        team_message m;
        if (!await_message(s, MESSAGE_SETTINGS, &m)) {
            status = status == EVS_OK ? session_status(s, error) : status;
            break;
        }
        evs_error difference;
        if (status == EVS_OK && checkpoint_settings_differ(m.bytes, ours, &difference))
            status =
                REFUSE(error, "the processes of one team must run the same command, but rank %zu differs: %s",
                       m.rank, difference.message);
        free(m.memory);
    }
    team_send_all(s, (team_message){.kind = MESSAGE_VERDICT,
                                    .task = (size_t)status,
                                    .bytes = error->message,
                                    .size = strlen(error->message) + 1});
    return status;
}

static evs_status ask_verdict(session *s, const char *ours, evs_error *error) {
    team_send(s, (team_message){.kind = MESSAGE_SETTINGS, .bytes = ours, .size = strlen(ours) + 1});
    team_message m;
    if (!await_message(s, MESSAGE_VERDICT, &m))
        return session_status(s, error);
    error_format(error, "%s", m.bytes);
    free(m.memory);
    return (evs_status)m.task;
}

evs_status team_agree(session *s, evs_status status, evs_error *error) {
    char ours[sizeof s->description + 128];
    snprintf(ours, sizeof ours, "%s%sruns: %zu\nversion: %s\n", s->description,
             s->settings.checkpoint ? "checkpoint: yes\n" : "", s->settings.runs, evs_version());
    return session_leads(s) ? give_verdict(s, ours, status, error) : ask_verdict(s, ours, error);
}
