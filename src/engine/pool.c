#include "engine/pool.h"

#include "base/error.h"
#include "base/system.h"

#include <omp.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>

/* A wait spins for about a microsecond, then yields, and sleeps once it has lasted some milliseconds. */
enum { SPINS = 1000, YIELDS = 4000, NAP_NANOSECONDS = 100000 };

/* About a millisecond of vector arithmetic. */
static const double work_between_polls = 1e7;

struct worker {
    /* The pieces on offer. A helper reads `run` and `context` only while it holds a claim. */
    _Alignas(KERNEL_ALIGNMENT) atomic_size_t unclaimed;
    piece_fn run;
    void *context;
    _Alignas(KERNEL_ALIGNMENT) atomic_size_t helped;

    _Alignas(KERNEL_ALIGNMENT) struct pool *pool;
    void *scratch;
    double work_since_poll;
};

typedef struct pool {
    session *session;
    const pool_job *job;
    worker *workers;
    size_t threads;
    atomic_size_t next_task;
    atomic_size_t owners;  /* threads that may still offer pieces */
    atomic_size_t helpers; /* threads that have run out of tasks */
    atomic_bool failed;
} pool;

static void wait_a_little(size_t *waited) {
    if (++*waited > SPINS + YIELDS)
        nanosleep(&(struct timespec){0, NAP_NANOSECONDS}, NULL);
    else if (*waited > SPINS)
        sched_yield();
}

static bool claim_piece(worker *owner, size_t *piece) {
    size_t left = atomic_load_explicit(&owner->unclaimed, memory_order_relaxed);
    while (left && !atomic_compare_exchange_weak(&owner->unclaimed, &left, left - 1)) {
    }
    *piece = left - 1;
    return left != 0;
}

void worker_share(worker *self, size_t pieces, piece_fn run, void *context) {
    if (!atomic_load_explicit(&self->pool->helpers, memory_order_relaxed)) {
        for (size_t piece = 0; piece < pieces; piece++)
            run(context, piece, self);
        return;
    }
    self->run = run;
    self->context = context;
    atomic_store_explicit(&self->helped, 0, memory_order_relaxed);
    atomic_store_explicit(&self->unclaimed, pieces, memory_order_release);
    size_t others = pieces;
    for (size_t piece = 0; claim_piece(self, &piece); others--)
        run(context, piece, self);
    for (size_t waited = 0; atomic_load_explicit(&self->helped, memory_order_acquire) != others;)
        wait_a_little(&waited);
}

static void help_others(pool *p, worker *self) {
    atomic_fetch_add(&p->helpers, 1);
    size_t waited = 0;
    size_t turn = (size_t)(self - p->workers);
    while (atomic_load_explicit(&p->owners, memory_order_relaxed)) {
        worker *owner = &p->workers[turn];
        size_t piece = 0;
        if (claim_piece(owner, &piece)) {
            owner->run(owner->context, piece, self);
            atomic_fetch_add_explicit(&owner->helped, 1, memory_order_release);
            waited = 0;
        } else if (++turn == p->threads) {
            turn = 0;
            wait_a_little(&waited);
        }
    }
}

static void work(pool *p, worker *self) {
    atomic_fetch_add(&p->owners, 1);
    while (!atomic_load(&p->failed)) {
        size_t task = atomic_fetch_add(&p->next_task, 1);
        if (task >= p->job->tasks || (session_poll(p->session) && task > 0))
            break;
        if (!p->job->run(p->job->context, task, self))
            atomic_store(&p->failed, true);
    }
    atomic_fetch_sub(&p->owners, 1);
    if (p->job->shares)
        help_others(p, self);
}

size_t pool_threads(const session *s, const pool_job *job) {
    size_t useful = job->useful_threads > job->tasks ? job->useful_threads : job->tasks;
    return useful && useful < s->settings.threads ? useful : s->settings.threads;
}

evs_status pool_run(session *s, const pool_job *job, evs_error *error) {
    pool p = {.session = s, .job = job, .threads = pool_threads(s, job)};
    p.workers = system_aligned(p.threads * sizeof *p.workers);
    if (!p.workers)
        return OUT_OF_MEMORY(error);
#pragma omp parallel num_threads((int)p.threads)
    {
        worker *self = &p.workers[omp_get_thread_num()];
        /* For this thread alone, so that a BLAS built on OpenMP starts no team of its own. */
        omp_set_num_threads(1);
        self->pool = &p;
        self->scratch = system_aligned(job->scratch_bytes);
        if (self->scratch)
            work(&p, self);
        else
            atomic_store(&p.failed, true);
        free(self->scratch);
    }
    free(p.workers);
    return atomic_load(&p.failed) ? OUT_OF_MEMORY(error) : EVS_OK;
}

evs_status pool_alone(bool (*call)(void *context), void *context, evs_error *error) {
    bool done = false;
#pragma omp parallel num_threads(1)
    {
        omp_set_num_threads(1);
        done = call(context);
    }
    return done ? EVS_OK : OUT_OF_MEMORY(error);
}

void *worker_scratch(worker *self) {
    return self->scratch;
}

bool worker_should_stop(worker *self, double work_done) {
    self->work_since_poll += work_done;
    if (self->work_since_poll < work_between_polls)
        return false;
    if (session_poll(self->pool->session))
        return true;
    self->work_since_poll = 0;
    return false;
}
