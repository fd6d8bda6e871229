/* The messages between the processes of a team. */
#include "base/error.h"
#include "jobs/roster_state.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { NAP_NANOSECONDS = 50000, RECORDS_BYTES = 1 << 20, INTERRUPTED = 1, OUT_OF_TIME = 2 };

typedef struct header {
    uint64_t kind, task, stops; /* a verdict has its status for a task */
} header;

void team_nap(void) {
    nanosleep(&(struct timespec){0, NAP_NANOSECONDS}, NULL);
}

void team_send(roster *r, size_t to, message_kind kind, size_t task, const void *bytes, size_t size) {
    session *s = r->session;
    const header head = {
        kind, task,
        (uint64_t)(INTERRUPTED * atomic_load(&s->interrupted) + OUT_OF_TIME * atomic_load(&s->out_of_time))};
    text message = {0};
    text_add_bytes(&message, &head, sizeof head);
    text_add_bytes(&message, bytes, size);
    if (message.failed || r->team->send(r->team->user, to, message.data, message.length) != 0)
        session_fail(s, "a message to another process could not be sent");
    text_free(&message);
}

void team_send_all(roster *r, message_kind kind, size_t task, const void *bytes, size_t size) {
    for (size_t rank = 1; r->team && rank < r->team->ranks; rank++)
        team_send(r, rank, kind, task, bytes, size);
}

static void take_records(const roster *r, size_t task, const char *bytes, size_t size) {
    for (; task < r->job->tasks && size; task++) {
        const pool_record record = r->job->record(r->job->context, task);
        if (record.size > size)
            return;
        memcpy(record.bytes, bytes, record.size);
        bytes += record.size;
        size -= record.size;
    }
}

static void act(roster *r, size_t from, const header *head, const char *bytes, size_t size) {
    session *s = r->session;
    /* The end of a job carries rank 0's last word, so that all take the same way from there. */
    if (head->stops & INTERRUPTED || head->kind == MESSAGE_END)
        atomic_store(&s->interrupted, (head->stops & INTERRUPTED) != 0);
    if (head->stops & OUT_OF_TIME || head->kind == MESSAGE_END)
        atomic_store(&s->out_of_time, (head->stops & OUT_OF_TIME) != 0);
    const ledger_entry *state = NULL;
    if (head->kind == MESSAGE_ASK) {
        const size_t task = roster_next_task(r, false, &state);
        team_send(r, from, MESSAGE_GRANT, task, state ? state->bytes : NULL, state ? state->size : 0);
    } else if (head->kind == MESSAGE_GRANT) {
        r->granted = true;
        r->granted_task = head->task;
        text_free(&r->granted_state);
        text_add_bytes(&r->granted_state, bytes, size);
    }
    if (head->kind == MESSAGE_RECORDS || head->kind == MESSAGE_RECORD || head->kind == MESSAGE_UNFINISHED)
        take_records(r, head->task, bytes, size);
    if (head->kind == MESSAGE_RECORD || head->kind == MESSAGE_SNAPSHOT)
        roster_keep(r, head->task, head->kind == MESSAGE_SNAPSHOT, bytes, size);
    if (head->kind == MESSAGE_RECORD && r->job->adopt)
        r->job->adopt(r->job->context, head->task, false);
    r->ranks_working -= head->kind == MESSAGE_DONE;
    r->ended |= head->kind == MESSAGE_END;
}

void team_receive(roster *r) {
    size_t from, size;
    char *message;
    while (r->team && r->job && !r->ended && (message = r->team->receive(r->team->user, &from, &size))) {
        header head;
        memcpy(&head, message, sizeof head);
        act(r, from, &head, message + sizeof head, size - sizeof head);
        free(message);
    }
}

/* The next message of that kind, or NULL if the session is interrupted first. */
static char *await_message(roster *r, message_kind kind, size_t *from, header *head) {
    for (;;) {
        size_t size;
        char *message = r->team->receive(r->team->user, from, &size);
        if (message) {
            memcpy(head, message, sizeof *head);
            if (head->kind == kind)
                return message;
            free(message);
        }
        team_nap();
        session_poll(r->session);
        if (atomic_load(&r->session->interrupted))
            return NULL;
    }
}

static evs_status give_verdict(roster *r, const char *ours, evs_status status, evs_error *error) {
    for (size_t heard = 1; heard < r->team->ranks; heard++) {
        size_t from;
        header head;
        char *message = await_message(r, MESSAGE_SETTINGS, &from, &head);
        if (!message) {
            status = status == EVS_OK ? session_status(r->session, error) : status;
            break;
        }
        evs_error difference;
        if (status == EVS_OK && ledger_settings_differ(message + sizeof head, ours, &difference))
            status =
                REFUSE(error, "the processes of one team must run the same command, but rank %zu differs: %s",
                       from, difference.message);
        free(message);
    }
    team_send_all(r, MESSAGE_VERDICT, (size_t)status, error->message, strlen(error->message) + 1);
    return status;
}

static evs_status ask_verdict(roster *r, const char *ours, evs_error *error) {
    team_send(r, 0, MESSAGE_SETTINGS, 0, ours, strlen(ours) + 1);
    size_t from;
    header head;
    char *message = await_message(r, MESSAGE_VERDICT, &from, &head);
    if (!message)
        return session_status(r->session, error);
    error_format(error, "%s", message + sizeof head);
    free(message);
    return (evs_status)head.task;
}

evs_status team_agree(roster *r, evs_status status, evs_error *error) {
    const session *s = r->session;
    char ours[sizeof s->description + 128];
    snprintf(ours, sizeof ours, "%s%sruns: %zu\nversion: %s\n", s->description,
             s->settings.checkpoint ? "checkpoint: yes\n" : "", s->settings.runs, evs_version());
    return roster_leads(r) ? give_verdict(r, ours, status, error) : ask_verdict(r, ours, error);
}

void team_finish(roster *r) {
    text records = {0};
    for (size_t task = 0, first = 0; task < r->job->tasks; task++) {
        const pool_record record = r->job->record(r->job->context, task);
        text_add_bytes(&records, record.bytes, record.size);
        if (records.length < RECORDS_BYTES && task + 1 < r->job->tasks)
            continue;
        if (records.failed)
            session_fail(r->session, "memory ran out");
        else
            team_send_all(r, MESSAGE_RECORDS, first, records.data, records.length);
        text_free(&records);
        first = task + 1;
    }
    team_send_all(r, MESSAGE_END, 0, NULL, 0);
}
