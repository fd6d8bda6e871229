#include "jobs/pool.h"

#include "base/error.h"
#include "base/system.h"
#include "jobs/blas.h"
#include "jobs/crew.h"
#include "jobs/scheduler.h"

#include <assert.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>

/* A wait spins for about a microsecond, then yields, and sleeps once it has lasted some milliseconds. */
enum { SPINS = 1000, YIELDS = 4000, NAP_NANOSECONDS = 100000 };

/* About a millisecond of vector arithmetic. */
static const double work_between_polls = 1e7;

/* What other threads write has cache lines of its own. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding) */
struct worker {
    /* The pieces on offer. A helper reads `run` and `context` only while it holds a claim. */
    _Alignas(KERNEL_ALIGNMENT) atomic_size_t unclaimed;
    piece_fn run;
    void *context;
    _Alignas(KERNEL_ALIGNMENT) atomic_size_t helped;

    _Alignas(KERNEL_ALIGNMENT) struct pool *pool;
    void *scratch;
    double work_since_poll;
    size_t task;
    text resumed;
    size_t epoch, snapshot_epoch; /* of the checkpoint: at the last poll, and at the last snapshot */
};

typedef struct pool {
    session *session;
    const pool_job *job;
    scheduler *scheduler; /* NULL unless the tasks go through one */
    worker *workers;
    size_t threads;
    atomic_size_t next_task;
    atomic_size_t owners;  /* threads that may still offer pieces */
    atomic_size_t helpers; /* threads that have run out of tasks */
    atomic_bool failed;
} pool;

static void wait_a_little(size_t *waited) {
    if (++*waited > SPINS + YIELDS)
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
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
    assert(self->pool->job->shares);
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

static bool claim_task(pool *p, worker *self) {
    const bool stopped = scheduler_poll(p->session);
    if (p->scheduler)
        return scheduler_claim(p->scheduler, &self->task, &self->resumed);
    self->task = atomic_fetch_add(&p->next_task, 1);
    return self->task < p->job->tasks && (!stopped || self->task == 0);
}

static void work(pool *p, worker *self) {
    atomic_fetch_add(&p->owners, 1);
    while (!atomic_load(&p->failed) && claim_task(p, self)) {
        if (self->resumed.failed || !p->job->run(p->job->context, self->task, self))
            atomic_store(&p->failed, true);
        else if (p->scheduler)
            scheduler_report(p->scheduler, self->task);
    }
    text_free(&self->resumed);
    atomic_fetch_sub(&p->owners, 1);
    if (p->job->shares)
        help_others(p, self);
}

size_t pool_threads(const session *s, const pool_job *job) {
    size_t useful = job->useful_threads > job->tasks ? job->useful_threads : job->tasks;
    return useful && useful < s->threads_allowed ? useful : s->threads_allowed;
}

static void join_pool(void *context, size_t member) {
    pool *p = context;
    assert(member < p->threads);
    worker *self = &p->workers[member];
    self->pool = p;
    self->scratch = system_aligned(p->job->scratch_bytes);
    if (self->scratch)
        work(p, self);
    else
        atomic_store(&p->failed, true);
    free(self->scratch);
}

static evs_status run_on(size_t threads, session *s, const pool_job *job, evs_error *error) {
    pool p = {.session = s, .job = job, .scheduler = job->record ? s->scheduler : NULL, .threads = threads};
    p.workers = system_aligned(p.threads * sizeof *p.workers);
    if (!p.workers)
        return OUT_OF_MEMORY(error);
    if (p.scheduler)
        scheduler_begin(p.scheduler, job);
    const size_t used = crew_run(threads, join_pool, &p);
    if (used > s->settings.threads)
        s->settings.threads = used;
    free(p.workers);
    if (p.scheduler && atomic_load(&p.failed))
        session_fail(s, "memory ran out");
    if (p.scheduler)
        scheduler_end(p.scheduler);
    return atomic_load(&p.failed) ? OUT_OF_MEMORY(error) : EVS_OK;
}

evs_status pool_run(session *s, const pool_job *job, evs_error *error) {
    const size_t wanted = pool_threads(s, job);
    if (!s->uses_blas)
        return run_on(wanted, s, job, error);
    size_t threads = wanted;
    TRY(blas_enter(&threads, error));
    /* Later jobs must not take the room that was left for the work itself. */
    if (threads < wanted)
        s->threads_allowed = threads;
    const evs_status status = run_on(threads, s, job, error);
    blas_leave(threads);
    return status;
}

typedef struct lone_call {
    completed (*call)(void *context);
    void *context;
    completed done;
} lone_call;

static void call_alone(void *context, size_t member) {
    (void)member;
    lone_call *lone = context;
    lone->done = lone->call(lone->context);
}

evs_status pool_alone(completed (*call)(void *context), void *context, evs_error *error) {
    size_t threads = 1;
    TRY(blas_enter(&threads, error));
    lone_call lone = {.call = call, .context = context};
    crew_run(threads, call_alone, &lone);
    blas_leave(threads);
    return lone.done ? EVS_OK : OUT_OF_MEMORY(error);
}

void *worker_scratch(worker *self) {
    return self->scratch;
}

bool worker_should_stop(worker *self, double work_done) {
    self->work_since_poll += work_done;
    if (self->work_since_poll < work_between_polls)
        return false;
    if (self->pool->scheduler)
        self->epoch = session_epoch(self->pool->session);
    if (scheduler_poll(self->pool->session))
        return true;
    self->work_since_poll = 0;
    return false;
}

const text *worker_resumed(const worker *self) {
    return &self->resumed;
}

bool worker_snapshot_is_due(worker *self, bool stopped) {
    if (stopped)
        return self->pool->scheduler && session_epoch(self->pool->session);
    /* The first interval is the one that the search starts in. */
    return self->epoch > 1 && self->epoch > self->snapshot_epoch;
}

void worker_snapshot(worker *self, const text *state) {
    self->snapshot_epoch = self->epoch;
    scheduler_snapshot(self->pool->scheduler, self->task, state);
}
