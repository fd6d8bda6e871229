#include "jobs/roster.h"

#include "base/error.h"
#include "jobs/roster_state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* After an interruption another process may be dead, and is not waited for longer than this. */
static const double patience_seconds = 3;

static bool keeps_checkpoint(const roster *r) {
    return r->session->settings.checkpoint && roster_leads(r);
}

static void save(roster *r) {
    evs_error cause;
    const session *s = r->session;
    if (keeps_checkpoint(r) && r->unsaved &&
        ledger_save(&r->ledger, s->settings.checkpoint, s->description, &cause) != EVS_OK)
        session_fail(r->session, cause.message);
    r->unsaved = false;
}

static void release(roster *r) {
    omp_destroy_lock(&r->lock);
    omp_destroy_lock(&r->asking);
    lock_release(&r->checkpoint_lock);
    ledger_free(&r->ledger);
    text_free(&r->granted_state);
    free(r);
}

static evs_status open_checkpoint(roster *r, evs_error *error) {
    const session *s = r->session;
    TRY(lock_file(&r->checkpoint_lock, s->settings.checkpoint, "checkpoint", error));
    TRY(ledger_load(&r->ledger, s->settings.checkpoint, s->description, error));
    /* Saving at once finds a path that cannot be written before any work depends on it. */
    return ledger_save(&r->ledger, s->settings.checkpoint, s->description, error);
}

evs_status roster_open(session *s, evs_error *error) {
    const evs_team *team = s->settings.team && s->settings.team->ranks > 1 ? s->settings.team : NULL;
    if (!team && !s->settings.checkpoint)
        return EVS_OK;
    roster *r = calloc(1, sizeof *r);
    if (!r)
        return OUT_OF_MEMORY(error);
    *r = (roster){s, team, .saved_epoch = 1};
    omp_init_lock(&r->lock);
    omp_init_lock(&r->asking);
    evs_error cause = {{0}};
    evs_status status = keeps_checkpoint(r) ? open_checkpoint(r, &cause) : EVS_OK;
    if (team)
        status = team_agree(r, status, &cause);
    if (status != EVS_OK)
        error_format(error, "%s", cause.message);
    if (status == EVS_OK)
        s->roster = r;
    else
        release(r);
    return status;
}

void roster_close(session *s) {
    if (s->roster) {
        save(s->roster);
        release(s->roster);
    }
    s->roster = NULL;
}

static ledger_entry *entry_of(const roster *r, size_t task) {
    return r->ledger.count ? ledger_find(&r->ledger, r->job->record(r->job->context, task).key) : NULL;
}

void roster_begin(roster *r, const pool_job *job) {
    r->job = job;
    r->next_task = 1;
    r->keeps_first = true;
    r->stop_known = r->ended = false;
    r->ranks_working = r->team ? r->team->ranks - 1 : 0;
    for (size_t task = 0; task < job->tasks; task++) {
        const ledger_entry *entry = entry_of(r, task);
        if (!entry || entry->partial)
            continue;
        const pool_record record = job->record(job->context, task);
        memcpy(record.bytes, entry->bytes, entry->size < record.size ? entry->size : record.size);
        r->keeps_first &= task != 0;
        if (job->adopt)
            job->adopt(job->context, task, true);
    }
}

size_t roster_next_task(roster *r, bool for_self, const ledger_entry **state) {
    if (for_self && r->keeps_first) {
        r->keeps_first = false;
        *state = entry_of(r, 0);
        return 0;
    }
    while (r->next_task < r->job->tasks && !session_stopped(r->session)) {
        *state = entry_of(r, r->next_task++);
        if (!*state || (*state)->partial)
            return r->next_task - 1;
    }
    *state = NULL;
    return NO_TASK;
}

void roster_keep(roster *r, size_t task, bool partial, const void *bytes, size_t size) {
    if (!keeps_checkpoint(r))
        return;
    if (!ledger_put(&r->ledger, r->job->record(r->job->context, task).key, partial, bytes, size))
        session_fail(r->session, "memory ran out");
    r->unsaved = true;
}

/* Waits until a condition holds, answering messages meanwhile, or until it is clear that it never will. */
static bool wait_for(roster *r, bool (*holds)(const roster *)) {
    double interrupted_at = INFINITY;
    for (;;) {
        omp_set_lock(&r->lock);
        team_receive(r);
        const bool held = holds(r);
        omp_unset_lock(&r->lock);
        if (held)
            return true;
        session_poll(r->session);
        if (atomic_load(&r->session->interrupted))
            interrupted_at = fmin(interrupted_at, session_seconds(r->session));
        if (session_seconds(r->session) > interrupted_at + patience_seconds)
            return false;
        team_nap();
    }
}

static bool is_granted(const roster *r) {
    return r->granted;
}

static bool is_over(const roster *r) {
    return roster_leads(r) ? r->ranks_working == 0 : r->ended;
}

static size_t ask_for_task(roster *r, text *resumed) {
    omp_set_lock(&r->asking);
    omp_set_lock(&r->lock);
    const bool asks = !session_stopped(r->session);
    r->granted = false;
    if (asks)
        team_send(r, 0, MESSAGE_ASK, 0, NULL, 0);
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

bool roster_claim(roster *r, size_t *task, text *resumed) {
    text_free(resumed);
    if (roster_leads(r)) {
        const ledger_entry *state = NULL;
        omp_set_lock(&r->lock);
        *task = roster_next_task(r, true, &state);
        if (state)
            text_add_bytes(resumed, state->bytes, state->size);
        omp_unset_lock(&r->lock);
    } else {
        *task = ask_for_task(r, resumed);
    }
    return *task != NO_TASK;
}

void roster_report(roster *r, size_t task, bool complete) {
    const pool_record record = r->job->record(r->job->context, task);
    omp_set_lock(&r->lock);
    if (!roster_leads(r))
        team_send(r, 0, complete ? MESSAGE_RECORD : MESSAGE_UNFINISHED, task, record.bytes, record.size);
    else if (complete)
        roster_keep(r, task, false, record.bytes, record.size);
    omp_unset_lock(&r->lock);
}

size_t roster_epoch(const roster *r) {
    const session *s = r->session;
    return s->settings.checkpoint ? 1 + (size_t)(session_seconds(s) / s->settings.checkpoint_every) : 0;
}

void roster_snapshot(roster *r, size_t task, const text *state) {
    omp_set_lock(&r->lock);
    if (state->failed)
        session_fail(r->session, "memory ran out");
    else if (roster_leads(r))
        roster_keep(r, task, true, state->data, state->length);
    else
        team_send(r, 0, MESSAGE_SNAPSHOT, task, state->data, state->length);
    omp_unset_lock(&r->lock);
}

void roster_tend(roster *r) {
    if (!omp_test_lock(&r->lock))
        return;
    session *s = r->session;
    team_receive(r);
    /* Runs hand in their states as an interval begins, so the file is written a little later. */
    const double every = s->settings.checkpoint_every;
    const size_t epoch = 1 + (size_t)(fmax(session_seconds(s) - fmin(every / 4, 1), 0) / every);
    if (epoch > r->saved_epoch) {
        save(r);
        r->saved_epoch = roster_epoch(r);
    }
    if (session_stopped(s) && !r->stop_known && r->job && roster_leads(r)) {
        r->stop_known = true;
        team_send_all(r, MESSAGE_STOP, 0, NULL, 0);
    }
    omp_unset_lock(&r->lock);
}

/* A launcher that has lost one process kills the others soon after warning them, so what there is gets saved
 * now. */
static bool is_over_or_stopped(const roster *r) {
    return is_over(r) || session_stopped(r->session);
}

void roster_end(roster *r) {
    if (r->team) {
        if (!roster_leads(r))
            team_send(r, 0, MESSAGE_DONE, 0, NULL, 0);
        wait_for(r, is_over_or_stopped);
        if (session_stopped(r->session))
            save(r);
        wait_for(r, is_over);
        if (roster_leads(r))
            team_finish(r);
    }
    r->job = NULL;
}

void roster_trim(roster *r, ledger_key key, size_t size) {
    const ledger_entry *entry = r ? ledger_find(&r->ledger, key) : NULL;
    if (entry && !entry->partial && entry->size > size)
        ledger_put(&r->ledger, key, false, entry->bytes, size);
}
