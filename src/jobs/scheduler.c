#include "jobs/scheduler.h"

#include "base/error.h"
#include "jobs/team.h"

#include <assert.h>
#include <math.h>
#include <omp.h>
#include <stdlib.h>

/* After an interruption another process may be dead, and is not waited for longer than this. */
static const double patience_seconds = 3;

/* Records are sent together until they fill this, since a message costs far more than a small record. */
enum { RECORDS_BYTES = 1 << 20 };

#define NO_TASK SIZE_MAX

struct scheduler {
    session *session;
    omp_lock_t asking; /* lets one thread at a time wait for a task from rank 0 */
    omp_lock_t lock;   /* guards all below, and the team's messages */

    checkpoint checkpoint; /* kept by rank 0 */
    size_t saved_epoch;

    const pool_job *job; /* NULL between jobs */
    size_t next_task;
    bool keeps_first; /* task 0 is for rank 0 itself, so that there is a result however soon it stops */
    bool stop_known, ended;
    size_t ranks_working;

    bool granted;
    size_t granted_task;
    text granted_state;
};

static void save(scheduler *r) {
    evs_error cause;
    if (checkpoint_save(&r->checkpoint, &cause) != EVS_OK)
        session_fail(r->session, cause.message);
}

static void release(scheduler *r) {
    omp_destroy_lock(&r->lock);
    omp_destroy_lock(&r->asking);
    checkpoint_close(&r->checkpoint);
    text_free(&r->granted_state);
    free(r);
}

evs_status scheduler_open(session *s, evs_error *error) {
    assert(!s->scheduler);
    if (team_ranks(s) == 1 && !s->settings.checkpoint)
        return EVS_OK;
    scheduler *r = malloc(sizeof *r);
    if (!r)
        return OUT_OF_MEMORY(error);
    *r = (scheduler){.session = s, .saved_epoch = 1};
    omp_init_lock(&r->lock);
    omp_init_lock(&r->asking);
    evs_error cause = {{0}};
    evs_status status = EVS_OK;
    if (s->settings.checkpoint && session_leads(s))
        status = checkpoint_open(&r->checkpoint, s->settings.checkpoint, s->description, &cause);
    if (team_ranks(s) > 1)
        status = team_agree(s, status, &cause);
    if (status != EVS_OK) {
        release(r);
        return FAIL(error, status, "%s", cause.message);
    }
    s->scheduler = r;
    return EVS_OK;
}

void scheduler_close(session *s) {
    if (s->scheduler) {
        assert(!s->scheduler->job);
        save(s->scheduler);
        release(s->scheduler);
    }
    s->scheduler = NULL;
}

static checkpoint_key key_of(const scheduler *r, size_t task) {
    field_list outcome;
    return r->job->record(r->job->context, task, &outcome);
}

static checkpoint_entry *entry_of(const scheduler *r, size_t task) {
    return r->checkpoint.count ? checkpoint_find(&r->checkpoint, key_of(r, task)) : NULL;
}

static void write_record(const scheduler *r, size_t task, text *out) {
    field_list outcome;
    r->job->record(r->job->context, task, &outcome);
    fields_write(&outcome, out);
}

/* Says whether the bytes fit the task. */
static bool read_record(const scheduler *r, size_t task, const char *bytes, size_t size) {
    field_list outcome;
    r->job->record(r->job->context, task, &outcome);
    return fields_read(&outcome, bytes, size);
}

void scheduler_begin(scheduler *r, const pool_job *job) {
    assert(!r->job && job->record);
    r->job = job;
    r->next_task = 1;
    r->keeps_first = true;
    r->stop_known = r->ended = false;
    r->ranks_working = team_ranks(r->session) - 1;
    for (size_t task = 0; task < job->tasks; task++) {
        checkpoint_entry *entry = entry_of(r, task);
        if (!entry || entry->under_way)
            continue;
        if (!read_record(r, task, entry->fields, entry->size)) {
            /* It is from a release whose task had other sizes, so the task is done again. */
            entry->under_way = true;
            continue;
        }
        r->keeps_first &= task != 0;
        if (job->adopt)
            job->adopt(job->context, task, true);
    }
}

/* The next task that is not done, or NO_TASK, with its saved state if it has one. */
static team_message next_grant(scheduler *r, size_t rank) {
    team_message grant = {.kind = MESSAGE_GRANT, .rank = rank, .task = NO_TASK};
    const checkpoint_entry *entry = NULL;
    if (rank == 0 && r->keeps_first) {
        r->keeps_first = false;
        entry = entry_of(r, grant.task = 0);
    }
    for (; grant.task == NO_TASK && r->next_task < r->job->tasks && !session_stopped(r->session);
         r->next_task++) {
        entry = entry_of(r, r->next_task);
        if (!entry || entry->under_way)
            grant.task = r->next_task;
    }
    if (entry && entry->under_way) {
        grant.bytes = entry->fields;
        grant.size = entry->size;
    }
    return grant;
}

/* Puts a finished task's record, or a snapshot, into the checkpoint. */
static void keep(scheduler *r, const team_message *m) {
    if (r->checkpoint.path && m->kind != MESSAGE_UNFINISHED &&
        !checkpoint_put(&r->checkpoint, key_of(r, m->task), m->kind == MESSAGE_SNAPSHOT, m->bytes, m->size))
        session_fail(r->session, "memory ran out");
}

/* Records are sent one after another, each after its length. */
static void send_all_records(scheduler *r) {
    text records = {0};
    for (size_t task = 0, first = 0; task < r->job->tasks; task++) {
        text record = {0};
        write_record(r, task, &record);
        word_write(record.length, &records);
        text_add_bytes(&records, record.data, record.length);
        records.failed |= record.failed;
        text_free(&record);
        if (records.length < RECORDS_BYTES && task + 1 < r->job->tasks)
            continue;
        if (records.failed)
            session_fail(r->session, "memory ran out");
        else
            team_send_all(r->session, (team_message){.kind = MESSAGE_RECORDS,
                                                     .task = first,
                                                     .bytes = records.data,
                                                     .size = records.length});
        text_free(&records);
        first = task + 1;
    }
}

static void act(scheduler *r, const team_message *m) {
    if (m->kind == MESSAGE_ASK)
        team_send(r->session, next_grant(r, m->rank));
    if (m->kind == MESSAGE_GRANT) {
        r->granted = true;
        r->granted_task = m->task;
        text_free(&r->granted_state);
        text_add_bytes(&r->granted_state, m->bytes, m->size);
    }
    for (size_t at = 0, task = m->task; m->kind == MESSAGE_RECORDS && at < m->size; task++) {
        const size_t size = word_at(m->bytes + at);
        read_record(r, task, m->bytes + at + sizeof(uint64_t), size);
        at += sizeof(uint64_t) + size;
    }
    if (m->kind == MESSAGE_RECORD || m->kind == MESSAGE_UNFINISHED)
        read_record(r, m->task, m->bytes, m->size);
    if (m->kind == MESSAGE_RECORD || m->kind == MESSAGE_SNAPSHOT)
        keep(r, m);
    if (m->kind == MESSAGE_RECORD && r->job->adopt)
        r->job->adopt(r->job->context, m->task, false);
    r->ranks_working -= m->kind == MESSAGE_DONE;
    r->ended |= m->kind == MESSAGE_END;
}

static void answer_messages(scheduler *r) {
    for (team_message m; r->job && !r->ended && team_receive(r->session, &m); free(m.memory))
        act(r, &m);
}

/* Waits until a condition holds, and says so, or until it is clear that it never will. */
static bool wait_for(scheduler *r, bool (*holds)(const scheduler *)) {
    double interrupted_at = INFINITY;
    for (;;) {
        omp_set_lock(&r->lock);
        answer_messages(r);
        const bool held = holds(r);
        omp_unset_lock(&r->lock);
        if (held)
            return true;
        scheduler_poll(r->session);
        if (atomic_load(&r->session->interrupted))
            interrupted_at = fmin(interrupted_at, session_seconds(r->session));
        if (session_seconds(r->session) > interrupted_at + patience_seconds)
            return false;
        team_nap();
    }
}

static bool is_granted(const scheduler *r) {
    return r->granted;
}

static bool is_over(const scheduler *r) {
    return session_leads(r->session) ? r->ranks_working == 0 : r->ended;
}

static bool is_over_or_stopped(const scheduler *r) {
    return is_over(r) || session_stopped(r->session);
}

static size_t ask_for_task(scheduler *r, text *resumed) {
    omp_set_lock(&r->asking);
    omp_set_lock(&r->lock);
    const bool asks = !session_stopped(r->session);
    r->granted = false;
    if (asks)
        team_send(r->session, (team_message){.kind = MESSAGE_ASK});
    omp_unset_lock(&r->lock);
    size_t task = NO_TASK;
    if (asks && wait_for(r, is_granted)) {
        task = r->granted_task;
        *resumed = r->granted_state;
        r->granted_state = (text){0};
    }
    omp_unset_lock(&r->asking);
    return task;
}

bool scheduler_claim(scheduler *r, size_t *task, text *resumed) {
    text_free(resumed);
    if (session_leads(r->session)) {
        omp_set_lock(&r->lock);
        const team_message grant = next_grant(r, 0);
        *task = grant.task;
        if (grant.size)
            text_add_bytes(resumed, grant.bytes, grant.size);
        omp_unset_lock(&r->lock);
    } else {
        *task = ask_for_task(r, resumed);
    }
    return *task != NO_TASK;
}

static void hand_in(scheduler *r, message_kind kind, size_t task, const text *fields) {
    assert(task < r->job->tasks);
    const team_message m = {.kind = kind, .task = task, .bytes = fields->data, .size = fields->length};
    omp_set_lock(&r->lock);
    if (fields->failed)
        session_fail(r->session, "memory ran out");
    else if (session_leads(r->session))
        keep(r, &m);
    else
        team_send(r->session, m);
    omp_unset_lock(&r->lock);
}

void scheduler_report(scheduler *r, size_t task) {
    text record = {0};
    write_record(r, task, &record);
    hand_in(r, session_stopped(r->session) ? MESSAGE_UNFINISHED : MESSAGE_RECORD, task, &record);
    text_free(&record);
}

void scheduler_snapshot(scheduler *r, size_t task, const text *state) {
    hand_in(r, MESSAGE_SNAPSHOT, task, state);
}

bool scheduler_poll(session *s) {
    session_poll(s);
    scheduler *r = s->scheduler;
    if (r && omp_test_lock(&r->lock)) {
        answer_messages(r);
        /* Runs hand in their states as an interval begins, so the file is written a little later. */
        const double every = s->settings.checkpoint_every, delay = fmin(every / 4, 1);
        if (session_seconds(s) - delay >= (double)r->saved_epoch * every) {
            save(r);
            r->saved_epoch = session_epoch(s);
        }
        if (session_stopped(s) && !r->stop_known && r->job && session_leads(s)) {
            r->stop_known = true;
            team_send_all(s, (team_message){.kind = MESSAGE_STOP});
        }
        omp_unset_lock(&r->lock);
    }
    return session_stopped(s);
}

void scheduler_end(scheduler *r) {
    session *s = r->session;
    if (team_ranks(s) > 1) {
        if (!session_leads(s))
            team_send(s, (team_message){.kind = MESSAGE_DONE});
        /* A launcher that has lost one process kills the others soon after warning them, so what there is
         * gets saved before the wait. */
        wait_for(r, is_over_or_stopped);
        if (session_stopped(s))
            save(r);
        wait_for(r, is_over);
        if (session_leads(s)) {
            send_all_records(r);
            team_send_all(s, (team_message){.kind = MESSAGE_END});
        }
    }
    r->job = NULL;
}

void scheduler_forget(session *s, checkpoint_key key, const char *name) {
    assert(!s->scheduler || !s->scheduler->job);
    checkpoint_entry *entry = s->scheduler ? checkpoint_find(&s->scheduler->checkpoint, key) : NULL;
    if (entry)
        entry->size = fields_remove(entry->fields, entry->size, name);
}
