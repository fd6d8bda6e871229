/* What all the work of one command shares: its settings, its progress, and the order to stop. */
#ifndef ENGINE_SESSION_H
#define ENGINE_SESSION_H

#include "kernels/kernels.h"

#include <evoscheme/search.h>
#include <stdatomic.h>

typedef struct session {
    evs_search settings; /* with the thread count filled in */
    const kernel_set *kernels;
    double started;
    double time_limit; /* in seconds; 0 for none */

    size_t runs_total;
    atomic_size_t runs_done;
    double work_total; /* in any unit; the time left is estimated from the share done */
    _Atomic double work_done;
    _Atomic double best;

    atomic_bool interrupted;
    atomic_bool out_of_time;
    atomic_flag reporting;
    double next_report; /* guarded by `reporting` */
} session;

/* Checks the caller's settings, which may be NULL, and starts the clock. Nothing needs releasing. */
evs_status session_start(session *s, const evs_search *search, size_t default_runs, evs_error *error);

double session_seconds(const session *s);

/* Notes work done and a value reached. Any thread may call it. */
void session_advance(session *s, double work, double best);

/* Reports progress if that is due, and says whether to stop. Any thread may call it. */
bool session_poll(session *s);

static inline bool session_stopped(session *s) {
    return atomic_load_explicit(&s->interrupted, memory_order_relaxed) ||
           atomic_load_explicit(&s->out_of_time, memory_order_relaxed);
}

/* EVS_INTERRUPTED, with its message, once the caller has asked to stop; otherwise EVS_OK. */
evs_status session_status(session *s, evs_error *error);

#endif
