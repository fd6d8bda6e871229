#include "engine/evolution.h"

#include "base/error.h"
#include "engine/plan.h"
#include "jobs/scheduler.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t record_bytes(const evolution *e) {
    return run_record_bytes(&e->plan);
}

/* The work of a run that goes on to its last generation. */
static double most_work(const evolution *e) {
    return run_generation_cost(&e->plan) * (double)e->plan.max_generations;
}

run_record *evolution_record(const evolution *e, size_t run) {
    assert(run < e->runs);
    return (run_record *)((char *)e->records + run * record_bytes(e));
}

size_t evolution_best_run(const evolution *e) {
    size_t best = 0;
    for (size_t run = 1; run < e->runs; run++)
        if (evolution_record(e, run)->stop != STOP_NOT_STARTED &&
            evolution_record(e, run)->residual < evolution_record(e, best)->residual)
            best = run;
    return best;
}

typedef struct campaign {
    session *session;
    const evolution *evolutions;
    size_t count;
    size_t *first_tasks; /* of each evolution */
} campaign;

/* Turns a task into a run of the evolution that is returned. */
static const evolution *locate(const campaign *c, size_t *task) {
    size_t low = 0, high = c->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (c->first_tasks[middle] <= *task)
            low = middle;
        else
            high = middle;
    }
    *task -= c->first_tasks[low];
    return &c->evolutions[low];
}

static completed run_task(void *context, size_t task, worker *self) {
    const campaign *c = context;
    const evolution *e = locate(c, &task);
    return run_to_the_end(c->session, &e->plan, random_for_run(e->seed, e->first_run + task), self,
                          evolution_record(e, task));
}

static checkpoint_key task_record(void *context, size_t task, field_list *outcome) {
    const campaign *c = context;
    const evolution *e = locate(c, &task);
    *outcome = run_record_fields(&e->plan, evolution_record(e, task));
    return (checkpoint_key){.series = e->series, .index = task};
}

static void adopt_run(void *context, size_t task, bool from_checkpoint) {
    const campaign *c = context;
    const evolution *e = locate(c, &task);
    const run_record *record = evolution_record(e, task);
    const double work = most_work(e);
    atomic_fetch_add(&c->session->runs_done, 1);
    /* Work that took no time here would make the estimate of the time left too short. */
    if (from_checkpoint) {
        c->session->work_total -= work;
        atomic_fetch_add(&c->session->resumed_evaluations, record->evaluations);
    }
    session_advance(c->session, from_checkpoint ? 0 : work, record->residual);
}

static pool_job plan_job(const evolution *evolutions, size_t count) {
    pool_job job = {.run = run_task, .record = task_record, .adopt = adopt_run};
    for (const evolution *e = evolutions; e < evolutions + count; e++) {
        job.tasks += e->runs;
        job.shares |= run_useful_threads(&e->plan) > 1;
        job.useful_threads += e->runs * run_useful_threads(&e->plan);
        if (population_scratch_bytes(e->plan.problem) > job.scratch_bytes)
            job.scratch_bytes = population_scratch_bytes(e->plan.problem);
    }
    return job;
}

double evolution_bytes(const session *s, const evolution *e) {
    const pool_job job = plan_job(e, 1);
    const double threads = (double)pool_threads(s, &job);
    return threads * (double)job.scratch_bytes + (double)e->runs * (double)record_bytes(e) +
           fmin(threads, (double)e->runs) * (double)population_bytes(e->plan.problem, &e->plan.population);
}

evs_status evolution_expect(session *s, evolution *e, evs_error *error) {
    e->records = calloc(e->runs, record_bytes(e));
    s->runs_total += e->runs;
    s->work_total += (double)e->runs * most_work(e);
    return e->records ? EVS_OK : OUT_OF_MEMORY(error);
}

evs_status evolution_work(session *s, const evolution *evolutions, size_t count, evs_error *error) {
    campaign c = {.session = s,
                  .evolutions = evolutions,
                  .count = count,
                  .first_tasks = calloc(count + 1, sizeof *c.first_tasks)};
    if (!c.first_tasks)
        return OUT_OF_MEMORY(error);
    for (size_t i = 0; i < count; i++)
        c.first_tasks[i + 1] = c.first_tasks[i] + evolutions[i].runs;
    pool_job job = plan_job(evolutions, count);
    job.context = &c;
    const evs_status status = pool_run(s, &job, error);
    free(c.first_tasks);
    return status;
}

evs_status evolution_run(session *s, evolution *evolutions, size_t count, evs_error *error) {
    for (evolution *e = evolutions; e < evolutions + count; e++)
        TRY(evolution_expect(s, e, error));
    if (count == 1)
        plan_describe(&evolutions->plan, s);
    TRY(scheduler_open(s, error));
    const evs_status status = evolution_work(s, evolutions, count, error);
    scheduler_close(s);
    return status;
}

completed evolution_copy(evolution *to, const evolution *from) {
    *to = *from;
    to->records = calloc(from->runs, record_bytes(from));
    if (to->records)
        memcpy(to->records, from->records, from->runs * record_bytes(from));
    return to->records;
}

void evolution_free(evolution *e) {
    free(e->records);
    e->records = NULL;
}
