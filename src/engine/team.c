/* The messages between the processes of a team. */
#include "base/error.h"
#include "engine/roster_state.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { NAP_NANOSECONDS = 50000, RECORDS_BYTES = 1 << 20, INTERRUPTED = 1, OUT_OF_TIME = 2 };

typedef struct header {
    uint64_t kind, task, stops;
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

evs_status team_agree(roster *r, evs_error *error) {
    session *s = r->session;
    text ours = {0};
    text_printf(&ours, "%s%sruns: %zu\nversion: %s\n", s->description,
                s->settings.checkpoint ? "checkpoint: yes\n" : "", s->settings.runs, evs_version());
    evs_status status = ours.failed ? OUT_OF_MEMORY(error) : EVS_OK;
    if (status == EVS_OK && roster_leads(r))
        team_send_all(r, MESSAGE_SETTINGS, 0, ours.data, ours.length + 1);
    char *message = NULL;
    size_t from, size;
    while (status == EVS_OK && !roster_leads(r) &&
           !(message = r->team->receive(r->team->user, &from, &size))) {
        team_nap();
        session_poll(s);
        status = atomic_load(&s->interrupted) ? session_status(s, error) : EVS_OK;
    }
    evs_error difference;
    if (message && ledger_settings_differ(message + sizeof(header), ours.data, &difference))
        status = REFUSE(error, "the processes of one team must run the same command, but rank 0 differs: %s",
                        difference.message);
    free(message);
    text_free(&ours);
    return status;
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
