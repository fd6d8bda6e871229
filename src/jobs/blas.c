#include "jobs/blas.h"

#include "base/error.h"
#include "base/system.h"
#include "jobs/crew.h"

#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifndef EVS_OPENBLAS_NAME
#define EVS_OPENBLAS_NAME "libopenblas.so.0"
#define EVS_LAPACKE_NAME "liblapacke.so.3"
#endif

/* OpenBLAS's BUFFER_SIZE on x86-64, with its padding, and a bound on the code of the libraries. */
static const double buffer_bytes = 129 << 20;
static const double code_bytes = 80 << 20;

enum {
    HAS_OWN_THREADS = 1, /* OPENBLAS_THREAD, from openblas_get_parallel */
    MOST_MAPPED = 24     /* OpenBLAS's table has this many buffers to spare in any build */
};

static struct {
    pthread_mutex_t lock;
    void *openblas, *lapacke;
    size_t callers;   /* threads between blas_enter and blas_leave */
    size_t buffers;   /* that OpenBLAS has mapped for them, and keeps */
    int host_threads; /* the setting to bring back, or 0 */
} blas = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* The searches of other threads do not go on in a child. */
static void forget_callers(void) {
    pthread_mutex_init(&blas.lock, NULL);
    blas.callers = 0;
}

__attribute__((constructor)) static void watch_forks(void) {
    pthread_atfork(NULL, NULL, forget_callers);
}

static blas_routine routine_in(void *library, const char *name) {
    void *symbol = library ? dlsym(library, name) : NULL;
    blas_routine routine;
    memcpy(&routine, &symbol, sizeof routine);
    return routine;
}

static int ask(const char *name) {
    int (*routine)(void) = (int (*)(void))routine_in(blas.openblas, name);
    return routine ? routine() : 0;
}

static int own_threads(void) {
    return ask("openblas_get_parallel") == HAS_OWN_THREADS ? ask("openblas_get_num_threads") : 1;
}

static long threads_named(const char *variable, long otherwise) {
    const char *value = getenv(variable);
    const long threads = value ? strtol(value, NULL, 10) : 0;
    return threads > 0 ? threads : otherwise;
}

/* Maps buffers now, so that the work cannot take their room first. */
static void map_buffers(size_t count) {
    void *(*take)(int) = (void *(*)(int))routine_in(blas.openblas, "blas_memory_alloc");
    void (*give_back)(void *) = (void (*)(void *))routine_in(blas.openblas, "blas_memory_free");
    void *held[MOST_MAPPED];
    count = count < MOST_MAPPED ? count : MOST_MAPPED;
    if (!take || !give_back || count <= blas.buffers)
        return;
    for (size_t i = 0; i < count; i++)
        held[i] = take(0);
    for (size_t i = 0; i < count; i++)
        give_back(held[i]);
    blas.buffers = count;
}

static evs_status refuse_room(double needed, memory_room room, bool could_shrink, evs_error *error) {
    return FAIL(error, EVS_SYSTEM_ERROR, "memory ran out: OpenBLAS needs %.0f MB, and %s leaves %.0f MB%s",
                needed / 1e6, room.limit, room.bytes / 1e6,
                could_shrink ? "; it needs less with OMP_NUM_THREADS=1 and OPENBLAS_NUM_THREADS=1" : "");
}

/* Which build of OpenBLAS this is shows only once it is loaded, so there must be room for either: that on
 * OpenMP maps a buffer for each thread, and the other starts its threads as well. */
static evs_status check_room_to_load(evs_error *error) {
    const long cores = sysconf(_SC_NPROCESSORS_CONF);
    const long openmp = threads_named("OMP_NUM_THREADS", cores);
    const long own = threads_named("OPENBLAS_NUM_THREADS", threads_named("GOTO_NUM_THREADS", openmp));
    const double buffers = fmax(fmin(fmax((double)openmp, (double)own), (double)cores), 1);
    const size_t threads = (size_t)fmax(fmin((double)own, (double)cores), 1) - 1;
    const double needed = code_bytes + (buffers + 1) * buffer_bytes + (double)threads * crew_thread_bytes() +
                          SYSTEM_SPARE_BYTES;
    const memory_room room = system_room();
    if (needed > room.bytes)
        return refuse_room(needed, room, buffers > 1, error);
    if (crew_startable(threads) < threads)
        return FAIL(error, EVS_SYSTEM_ERROR,
                    "OpenBLAS may start threads as it loads, and the limits of this process (ulimit -u or "
                    "-s, or its cgroup) allow too few: set OPENBLAS_NUM_THREADS=1");
    return EVS_OK;
}

/* Their names stay local, so that a host's own BLAS is not displaced. */
static void open_libraries(void *error, size_t member) {
    (void)member;
    if (!blas.openblas)
        blas.openblas = dlopen(EVS_OPENBLAS_NAME, RTLD_NOW | RTLD_LOCAL);
    if (blas.openblas)
        blas.lapacke = routine_in(blas.openblas, "LAPACKE_dgesvd")
                           ? blas.openblas
                           : dlopen(EVS_LAPACKE_NAME, RTLD_NOW | RTLD_LOCAL);
    if (!blas.lapacke)
        error_format(error, "designing needs OpenBLAS and LAPACKE, which cannot be loaded: %.200s",
                     dlerror());
}

static evs_status load(evs_error *error) {
    if (blas.lapacke)
        return EVS_OK;
    if (!blas.openblas)
        blas.openblas = dlopen(EVS_OPENBLAS_NAME, RTLD_NOW | RTLD_NOLOAD);
    const bool fresh = !blas.openblas;
    if (fresh)
        TRY(check_room_to_load(error));
    /* Some releases read OpenMP's thread count as they load, and some set it. */
    crew_run(1, open_libraries, error);
    if (!blas.lapacke)
        return EVS_SYSTEM_ERROR;
    if (fresh)
        map_buffers(1);
    return EVS_OK;
}

/* The room that `threads` more callers need. While buffers are being mapped, those at work may map more. */
static double bytes_to_admit(size_t threads) {
    const size_t all = blas.callers + threads;
    return all > blas.buffers ? (double)(all - blas.buffers + blas.callers) * buffer_bytes : 0;
}

static evs_status admit(size_t *threads, evs_error *error) {
    if (bytes_to_admit(*threads) == 0)
        return EVS_OK;
    const memory_room room = system_room();
    /* OpenBLAS's own threads may not have mapped their buffers yet. Half of the rest is left for the work. */
    const double share = (room.bytes - (own_threads() - 1) * buffer_bytes) / 2;
    while (*threads > 1 && bytes_to_admit(*threads) > 0 &&
           bytes_to_admit(*threads) + (double)*threads * crew_thread_bytes() > share)
        --*threads;
    const double needed = bytes_to_admit(*threads);
    if (needed > 0 && needed + SYSTEM_SPARE_BYTES > room.bytes)
        return refuse_room(needed + SYSTEM_SPARE_BYTES, room, false, error);
    map_buffers(blas.callers + *threads);
    return EVS_OK;
}

static void set_own_threads(int threads) {
    void (*routine)(int) = (void (*)(int))routine_in(blas.openblas, "openblas_set_num_threads");
    if (routine)
        routine(threads);
}

evs_status blas_enter(size_t *threads, evs_error *error) {
    pthread_mutex_lock(&blas.lock);
    evs_status status = load(error);
    if (status == EVS_OK)
        status = admit(threads, error);
    if (status == EVS_OK) {
        blas.callers += *threads;
        const int own = own_threads();
        if (own > 1) {
            blas.host_threads = own;
            set_own_threads(1);
        }
    }
    pthread_mutex_unlock(&blas.lock);
    return status;
}

void blas_leave(size_t threads) {
    pthread_mutex_lock(&blas.lock);
    blas.callers -= threads < blas.callers ? threads : blas.callers;
    if (!blas.callers && blas.host_threads) {
        set_own_threads(blas.host_threads);
        blas.host_threads = 0;
    }
    pthread_mutex_unlock(&blas.lock);
}

blas_routine blas_find(const char *name) {
    pthread_mutex_lock(&blas.lock);
    void *library = load(NULL) != EVS_OK                                 ? NULL
                    : strncmp(name, "LAPACKE_", strlen("LAPACKE_")) == 0 ? blas.lapacke
                                                                         : blas.openblas;
    pthread_mutex_unlock(&blas.lock);
    return routine_in(library, name);
}
