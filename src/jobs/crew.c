#define _GNU_SOURCE /* for syscall */
#include "jobs/crew.h"

#include "base/system.h"

#include <ctype.h>
#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

/* What glibc's malloc maps for each thread. */
static const double arena_bytes = 64 << 20;

/* A thread that has ended lingers for longer than this only under a debugger. */
static const double longest_exit_seconds = 0.1;

/* A size as OMP_STACKSIZE gives it: a count of KiB, or of the unit after it. 0 if it is none. */
static double stack_setting(const char *variable) {
    static const char units[] = "bkmg";
    const char *value = getenv(variable);
    if (!value)
        return 0;
    char *end = NULL;
    const double count = (double)strtoull(value, &end, 10);
    end += strspn(end, " \t");
    const char *unit = strchr(units, *end ? tolower((unsigned char)*end) : 'k');
    return unit ? ldexp(count, 10 * (int)(unit - units)) : 0;
}

/* The stack that OpenMP gives each of its threads. */
static size_t stack_bytes(void) {
    double bytes = stack_setting("OMP_STACKSIZE");
    if (bytes == 0)
        bytes = stack_setting("GOMP_STACKSIZE");
    if (bytes > 0)
        return (size_t)fmin(bytes, 0x1p62);
    size_t usual = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &usual);
        pthread_attr_destroy(&attributes);
    }
    return usual;
}

double crew_thread_bytes(void) {
    return (double)stack_bytes() + arena_bytes;
}

size_t crew_allowed(size_t wanted) {
    if (omp_get_active_level() >= omp_get_max_active_levels() || stack_bytes() < SYSTEM_LEAST_STACK)
        return 1;
    /* Half of the room is left for the work. */
    const double fitting = system_room().bytes / 2 / crew_thread_bytes();
    return (size_t)fmax(fmin(fmin((double)wanted, omp_get_thread_limit()), fitting), 1);
}

static bool start_thread(pthread_t *thread, void *(*run)(void *), void *context) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    const bool started = pthread_attr_setstacksize(&attributes, stack_bytes()) == 0 &&
                         pthread_create(thread, &attributes, run, context) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

typedef struct trial_thread {
    pthread_t thread;
    pthread_mutex_t *gate;
    long id;
} trial_thread;

static void *wait_at_gate(void *context) {
    trial_thread *self = context;
    self->id = system_thread_id();
    pthread_mutex_lock(self->gate);
    pthread_mutex_unlock(self->gate);
    return NULL;
}

/* Only trying tells: the count of processes, a control group's tasks and the size of a stack all limit it. */
size_t crew_startable(size_t wanted) {
    trial_thread *trials = wanted ? calloc(wanted, sizeof *trials) : NULL;
    if (!trials)
        return 0;
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&gate);
    size_t started = 0;
    for (; started < wanted; started++) {
        trials[started].gate = &gate;
        if (!start_thread(&trials[started].thread, wait_at_gate, &trials[started]))
            break;
    }
    pthread_mutex_unlock(&gate);
    for (size_t i = 0; i < started; i++)
        pthread_join(trials[i].thread, NULL);
    /* A thread counts against the limits for a moment after it has been joined. Signal 0 only asks. */
    const double deadline = system_seconds() + longest_exit_seconds;
    for (size_t i = 0; i < started; i++)
        while (syscall(SYS_tgkill, getpid(), trials[i].id, 0) == 0 && system_seconds() < deadline)
            sched_yield();
    pthread_mutex_destroy(&gate);
    free(trials);
    return started;
}

/* The members from `first` on, as one OpenMP team. */
typedef struct crew {
    size_t first, threads;
    void (*member)(void *context, size_t number);
    void *context;
} crew;

static void *lead(void *context) {
    crew *c = context;
    int formed = 1;
#pragma omp parallel num_threads((int)c->threads)
    {
        omp_set_num_threads(1); /* ends with this region */
        if (omp_get_thread_num() == 0)
            formed = omp_get_num_threads();
        c->member(c->context, c->first + (size_t)omp_get_thread_num());
    }
    c->threads = (size_t)formed;
    return NULL;
}

static bool binds_threads(void) {
#if _OPENMP >= 201307
    return omp_get_proc_bind() != omp_proc_bind_false;
#else
    return false;
#endif
}

/* The runtime keeps a team's threads with the thread that led it. A new leader therefore meets none from
 * before a fork, not even the host's, and leaves none behind.
 *
 * The caller works beside that team. If it slept, Linux would still count its core as busy, and start two
 * threads on another, which costs milliseconds. But a team that is bound to cores takes the caller's too. */
size_t crew_run(size_t threads, void (*member)(void *context, size_t number), void *context) {
    const size_t first = !binds_threads();
    crew caller = {.threads = 1, .member = member, .context = context}, others = caller;
    others.first = first;
    others.threads = threads > 1 ? crew_startable(threads - first) : 0;
    pthread_t leader;
    const bool started = first + others.threads > 1 && start_thread(&leader, lead, &others);
    if (first || !started)
        lead(&caller);
    if (started)
        pthread_join(leader, NULL);
    return started ? first + others.threads : 1;
}
