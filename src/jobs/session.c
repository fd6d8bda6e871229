#include "jobs/session.h"

#include "base/bounds.h"
#include "base/checksum.h"
#include "base/error.h"
#include "base/settings.h"
#include "base/stop.h"
#include "base/system.h"
#include "base/text.h"
#include "jobs/crew.h"

#include <assert.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>

/* In seconds: the default loses a minute at most, and the least is about the time between two polls. */
static const double checkpoint_interval = 60, least_checkpoint_interval = 1e-3;

/* A longer value is described by its checksum, so that a refusal can quote it. */
enum { LONGEST_SETTING = 80 };

static evs_status refuse_kernels(const char *name, evs_error *error) {
    error_format(error, "there are no kernels named '%.40s' for this processor: choose auto", name);
    for (size_t i = 0; error && kernels_available(i); i++)
        error_format(error, "%s, %s", error->message, kernels_available(i)->name);
    return EVS_BAD_INPUT;
}

evs_status session_start(session *s, const evs_search *search, size_t default_runs, evs_error *error) {
    *s = (session){
        .settings = EVS_SEARCH_DEFAULTS, .started = system_seconds(), .reporting = ATOMIC_FLAG_INIT};
    atomic_init(&s->best, INFINITY);
    evs_search *settings = &s->settings;
    TRY(settings_read(settings, search, error));
    if (!settings->runs)
        settings->runs = default_runs;
    if (!settings->threads)
        settings->threads = omp_get_max_threads() < MAX_THREADS ? (size_t)omp_get_max_threads() : MAX_THREADS;
    TRY(settings_check("runs", settings->runs, 1, MAX_RUNS, error));
    TRY(settings_check("threads", settings->threads, 1, MAX_THREADS, error));
    s->threads_allowed = crew_allowed(settings->threads);
    settings->threads = 1;
    /* The result document must hold the seed as a JSON integer. */
    if (settings->seed > INT64_MAX)
        return REFUSE(error, "seed must be at most %lld", (long long)INT64_MAX);
    if (!(settings->checkpoint_every >= 0))
        return REFUSE(error, "the checkpoint's interval must be a positive number of seconds");
    settings->checkpoint_every = settings->checkpoint_every > 0
                                     ? fmax(settings->checkpoint_every, least_checkpoint_interval)
                                     : checkpoint_interval;
    const evs_team *team = settings->team;
    if (team && (team->size < sizeof *team || team->rank >= team->ranks || !team->send || !team->receive))
        return REFUSE(error, "the team needs its size, a rank below its ranks, and both functions");
    session_describe(s, "seed", "%llu", (unsigned long long)settings->seed);
    s->kernels = kernels_find(settings->kernels);
    return s->kernels ? EVS_OK : refuse_kernels(settings->kernels, error);
}

void session_describe(session *s, const char *name, const char *format, ...) {
    assert(!s->scheduler);
    text value = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&value, format, arguments);
    va_end(arguments);
    const char *words = text_string(&value);
    const size_t used = strlen(s->description), room = sizeof s->description - used;
    if (value.length <= LONGEST_SETTING && !strchr(words, '\n'))
        snprintf(s->description + used, room, "%s: %s\n", name, words);
    else
        snprintf(s->description + used, room, "%s: checksum %016llx\n", name,
                 (unsigned long long)checksum_add(0, words, value.length));
    /* A setting that was cut off would let another search take this one's checkpoint. */
    assert(strlen(s->description) + 1 < sizeof s->description);
    if (value.failed)
        session_fail(s, "memory ran out");
    text_free(&value);
}

void session_fail(session *s, const char *message) {
    if (!atomic_exchange(&s->failed, true))
        error_format(&s->failure, "%s", message);
    atomic_store(&s->interrupted, true);
}

double session_seconds(const session *s) {
    return system_seconds() - s->started;
}

size_t session_epoch(const session *s) {
    return s->settings.checkpoint ? 1 + (size_t)(session_seconds(s) / s->settings.checkpoint_every) : 0;
}

void session_advance(session *s, double work, double best) {
    double seen = atomic_load(&s->work_done);
    while (!atomic_compare_exchange_weak(&s->work_done, &seen, seen + work)) {
    }
    seen = atomic_load(&s->best);
    while (best < seen && !atomic_compare_exchange_weak(&s->best, &seen, best)) {
    }
}

static void report(session *s, double seconds) {
    const double done = atomic_load(&s->work_done);
    double left = done > 0 ? seconds * fmax(s->work_total - done, 0) / done : NAN;
    if (s->time_limit > 0)
        left = fmin(left, fmax(s->time_limit - seconds, 0));
    const evs_progress progress = {.runs_done = atomic_load(&s->runs_done),
                                   .runs_total = s->runs_total,
                                   .best = atomic_load(&s->best),
                                   .seconds = seconds,
                                   .seconds_left = left};
    if (s->settings.progress(&progress, s->settings.progress_user))
        atomic_store(&s->interrupted, true);
}

bool session_poll(session *s) {
    const double seconds = session_seconds(s);
    if (s->time_limit > 0 && seconds >= s->time_limit)
        atomic_store(&s->out_of_time, true);
    if (s->settings.progress && !atomic_flag_test_and_set(&s->reporting)) {
        if (seconds >= s->next_report && !atomic_load(&s->interrupted)) {
            s->next_report = seconds + PROGRESS_INTERVAL;
            report(s, seconds);
        }
        atomic_flag_clear(&s->reporting);
    }
    return session_stopped(s);
}

evs_status session_status(session *s, evs_error *error) {
    if (atomic_load(&s->failed))
        return FAIL(error, EVS_SYSTEM_ERROR, "%s", s->failure.message);
    return atomic_load(&s->interrupted) ? FAIL(error, EVS_INTERRUPTED, "interrupted") : EVS_OK;
}
