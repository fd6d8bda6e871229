/* What all the work of one command shares: its settings, its progress, and the order to stop. */
#ifndef JOBS_SESSION_H
#define JOBS_SESSION_H

#include "kernels/kernels.h"

#include <evoscheme/search.h>
#include <stdatomic.h>

typedef struct session {
    evs_search settings;    /* its `threads` are the most that have worked at once so far */
    size_t threads_allowed; /* as asked for, or fewer under the limits of the process */
    bool uses_blas;         /* whether tasks may call BLAS or LAPACK */
    const kernel_set *kernels;
    double started;
    double time_limit; /* in seconds; 0 for none */

    size_t runs_total;
    atomic_size_t runs_done;
    double work_total; /* in any unit; the time left is estimated from the share done */
    _Atomic double work_done;
    _Atomic double best;

    char description[4096];      /* the settings that a checkpoint must share, as lines of "name: value" */
    struct scheduler *scheduler; /* while a search with a checkpoint or a team is under way */
    atomic_size_t resumed_evaluations;
    atomic_bool failed;
    evs_error failure;

    atomic_bool interrupted;
    atomic_bool out_of_time;
    atomic_flag reporting;
    double next_report; /* guarded by `reporting` */
} session;

/* Checks the caller's settings, which may be NULL, and starts the clock. Nothing needs releasing. */
evs_status session_start(session *s, const evs_search *search, size_t default_runs, evs_error *error);

/* Adds a setting that the runs depend on. The seed is there already, and their number must stay out. Names
 * and values are part of the checkpoint format. */
void session_describe(session *s, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Whether this process is the one that writes. */
static inline bool session_leads(const session *s) {
    return !s->settings.team || s->settings.team->rank == 0;
}

/* Stops the search because the system failed it. Any thread may call it. */
void session_fail(session *s, const char *message);

double session_seconds(const session *s);

/* Counts the checkpoint's intervals from 1; 0 without a checkpoint. */
size_t session_epoch(const session *s);

/* Notes work done and a value reached. Any thread may call it. */
void session_advance(session *s, double work, double best);

/* Reports progress if that is due, and says whether to stop. Any thread may call it. */
bool session_poll(session *s);

static inline bool session_stopped(session *s) {
    return atomic_load_explicit(&s->interrupted, memory_order_relaxed) ||
           atomic_load_explicit(&s->out_of_time, memory_order_relaxed);
}

/* EVS_INTERRUPTED, with its message, once the caller has asked to stop, or EVS_SYSTEM_ERROR after
 * session_fail; otherwise EVS_OK. */
evs_status session_status(session *s, evs_error *error);

#endif
