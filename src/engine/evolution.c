#include "engine/evolution.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/settings.h"
#include "engine/pool.h"
#include "engine/population.h"
#include "engine/roster.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Multiplications that building one coordinate of a trial is worth. */
static const double cost_of_building = 30;

/* A generation this costly takes some microseconds on any core, and repays handing out its batches. */
static const double cost_worth_sharing = 5e5;

enum { GENERATIONS_BETWEEN_NOTES = 64 };

const char *stop_reason_name(stop_reason stop) {
    static const char *const names[] = {"not-started", "stalled", "max-generations", "exact", "interrupted"};
    return names[stop];
}

evs_status evolution_read_settings(evs_evolution *settings, const evs_evolution *given, evs_error *error) {
    evs_evolution asked = EVS_EVOLUTION_DEFAULTS;
    TRY(settings_read(&asked, given, error));
    *settings = (evs_evolution){sizeof *settings, asked.population ? asked.population : settings->population,
                                asked.max_generations ? asked.max_generations : settings->max_generations,
                                asked.stall ? asked.stall : settings->stall, asked.keep_history};
    TRY(settings_check("population", settings->population, MIN_POPULATION, MAX_POPULATION, error));
    TRY(settings_check("max-generations", settings->max_generations, 1, MAX_GENERATIONS, error));
    return settings_check("stall", settings->stall, 1, MAX_GENERATIONS, error);
}

static size_t record_bytes(const evolution *e) {
    size_t history =
        e->settings.max_generations < HISTORY_SAMPLES ? e->settings.max_generations + 1 : HISTORY_SAMPLES;
    return sizeof(run_record) +
           sizeof(double) * (e->problem->dimensions + (e->settings.keep_history ? history : 0));
}

run_record *evolution_record(const evolution *e, size_t run) {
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

uint64_t evolution_evaluations(const evolution *e, uint64_t generation) {
    return e->settings.population * (generation + 1) + (generation ? NEWCOMERS * (generation - 1) : 0);
}

static double lane_cost(const problem *p) {
    return p->cost + cost_of_building * (double)p->dimensions;
}

static double generation_cost(const evolution *e) {
    return lane_cost(e->problem) * (double)e->settings.population;
}

static bool worth_sharing(const evolution *e) {
    return generation_cost(e) >= cost_worth_sharing &&
           population_batches(e->problem, e->settings.population) > 1;
}

static void note_history(const evolution *e, run_record *record) {
    if (!e->settings.keep_history || record->generations != record->history_count * record->history_stride)
        return;
    double *history = record->values + e->problem->dimensions;
    if (record->history_count == HISTORY_SAMPLES) {
        record->history_count /= 2;
        record->history_stride *= 2;
        for (size_t k = 0; k < record->history_count; k++)
            history[k] = history[2 * k];
    }
    history[record->history_count++] = record->residual;
}

static stop_reason reason_to_stop(const evolution *e, const run_record *record) {
    if (record->residual <= e->problem->target)
        return STOP_EXACT;
    if (record->generations - record->last_gain >= e->settings.stall)
        return STOP_STALLED;
    return record->generations >= e->settings.max_generations ? STOP_MAX_GENERATIONS : STOP_INTERRUPTED;
}

typedef struct run {
    population population;
    double batch_cost;
    atomic_size_t skipped_lanes; /* of a generation that was told to stop */
} run;

static void run_batch(void *context, size_t batch, worker *self) {
    run *r = context;
    const population *pop = &r->population;
    /* The very first batch is never skipped, so that there is a best so far. */
    if (worker_should_stop(self, r->batch_cost) && (batch || pop->state.generations)) {
        const size_t first = batch * pop->problem->batch;
        const size_t end = first + pop->problem->batch < pop->size ? first + pop->problem->batch : pop->size;
        if (pop->state.generations || first < end)
            atomic_fetch_add(&r->skipped_lanes, first < end ? end - first : 1);
        return;
    }
    population_build(pop, batch, worker_scratch(self));
    population_evaluate(pop, batch, worker_scratch(self));
}

/* Returns false when the session stopped it. */
static bool run_generation(const evolution *e, run *r, run_record *record, worker *self) {
    population *pop = &r->population;
    const size_t batches = population_batches(e->problem, pop->size);
    if (worth_sharing(e))
        worker_share(self, batches, run_batch, r);
    else
        for (size_t batch = 0; batch < batches; batch++)
            run_batch(r, batch, self);

    /* Part of the first population is better than nothing; part of a later generation is dropped. */
    const size_t skipped = atomic_load_explicit(&r->skipped_lanes, memory_order_relaxed);
    if (skipped && pop->state.generations)
        return false;
    record->generations = pop->state.generations;
    if (population_select(pop))
        record->last_gain = record->generations;
    record->residual = population_best_fitness(pop);
    record->evaluations = evolution_evaluations(e, record->generations) - skipped;
    note_history(e, record);
    if (!skipped)
        record->stop = reason_to_stop(e, record);
    return !skipped;
}

static void hand_in_state(const evolution *e, const run *r, const run_record *record, worker *self) {
    text state = {0};
    text_add_bytes(&state, record, record_bytes(e));
    population_save(&r->population, &state);
    worker_snapshot(self, &state);
    text_free(&state);
}

static void resume(session *s, const evolution *e, run *r, run_record *record, const text *state) {
    const size_t head = record_bytes(e);
    if (state->length > head &&
        population_restore(&r->population, state->data + head, state->length - head)) {
        memcpy(record, state->data, head);
        atomic_fetch_add(&s->resumed_evaluations, record->evaluations);
    }
}

static void run_generations(session *s, const evolution *e, run *r, run_record *record, worker *self) {
    uint64_t noted = 0;
    while (record->stop == STOP_INTERRUPTED && run_generation(e, r, record, self)) {
        if (worker_snapshot_is_due(self, false))
            hand_in_state(e, r, record, self);
        if (record->generations - noted >= GENERATIONS_BETWEEN_NOTES || generation_cost(e) > 1e8) {
            session_advance(s, generation_cost(e) * (double)(record->generations - noted), record->residual);
            noted = record->generations;
        }
    }
    session_advance(s, generation_cost(e) * (double)(e->settings.max_generations - noted), record->residual);
    /* A first population that was only partly evaluated is no state to go on from. */
    const bool whole = record->evaluations == evolution_evaluations(e, record->generations);
    if (session_stopped(s) && whole && worker_snapshot_is_due(self, true))
        hand_in_state(e, r, record, self);
}

static bool run_to_the_end(session *s, const evolution *e, size_t index, worker *self) {
    run r = {.batch_cost = lane_cost(e->problem) * (double)e->problem->batch};
    if (!population_start(&r.population, e->problem, s->kernels, e->settings.population,
                          random_for_run(e->seed, e->first_run + index)))
        return false;
    /* Neighbouring records share cache lines with other threads, so this run works on a copy. */
    run_record *record = calloc(1, record_bytes(e));
    if (record) {
        record->stop = STOP_INTERRUPTED;
        record->history_stride = 1;
        resume(s, e, &r, record, worker_resumed(self));
        run_generations(s, e, &r, record, self);
        atomic_fetch_add(&s->runs_done, record->stop != STOP_INTERRUPTED);
        memcpy(record->values, population_best_row(&r.population), e->problem->dimensions * sizeof(double));
        memcpy(evolution_record(e, index), record, record_bytes(e));
    }
    const bool done = record != NULL;
    free(record);
    population_free(&r.population);
    return done;
}

typedef struct campaign {
    session *session;
    const evolution *evolutions;
} campaign;

/* Turns a task into a run of the evolution that is returned. */
static const evolution *locate(const campaign *c, size_t *task) {
    const evolution *e = c->evolutions;
    for (; *task >= e->runs; e++)
        *task -= e->runs;
    return e;
}

static bool run_task(void *context, size_t task, worker *self) {
    const campaign *c = context;
    const evolution *e = locate(c, &task);
    return run_to_the_end(c->session, e, task, self);
}

static pool_record task_record(void *context, size_t task) {
    const campaign *c = context;
    const evolution *e = locate(c, &task);
    return (pool_record){{(uint64_t)(e - c->evolutions), task}, evolution_record(e, task), record_bytes(e)};
}

static void adopt_run(void *context, size_t task, bool from_checkpoint) {
    const campaign *c = context;
    const evolution *e = locate(c, &task);
    const run_record *record = evolution_record(e, task);
    const double work = generation_cost(e) * (double)e->settings.max_generations;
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
        job.shares |= worth_sharing(e);
        job.useful_threads +=
            e->runs * (worth_sharing(e) ? population_batches(e->problem, e->settings.population) : 1);
        if (population_scratch_bytes(e->problem) > job.scratch_bytes)
            job.scratch_bytes = population_scratch_bytes(e->problem);
    }
    return job;
}

double evolution_bytes(const session *s, const evolution *e) {
    const pool_job job = plan_job(e, 1);
    const double threads = (double)pool_threads(s, &job);
    return threads * (double)job.scratch_bytes + (double)e->runs * (double)record_bytes(e) +
           fmin(threads, (double)e->runs) * (double)population_bytes(e->problem, e->settings.population);
}

evs_status evolution_run(session *s, evolution *evolutions, size_t count, evs_error *error) {
    for (evolution *e = evolutions; e < evolutions + count; e++) {
        e->records = calloc(e->runs, record_bytes(e));
        if (!e->records)
            return OUT_OF_MEMORY(error);
        s->runs_total += e->runs;
        s->work_total += (double)e->runs * generation_cost(e) * (double)e->settings.max_generations;
    }
    pool_job job = plan_job(evolutions, count);
    job.context = &(campaign){s, evolutions};
    if (count == 1) {
        const evs_evolution *sizes = &evolutions->settings;
        session_describe(s, "population", "%zu", sizes->population);
        session_describe(s, "max-generations", "%zu", sizes->max_generations);
        session_describe(s, "stall", "%zu", sizes->stall);
        session_describe(s, "history", "%s", sizes->keep_history ? "kept" : "not kept");
        session_describe(s, "dimensions", "%zu", evolutions->problem->dimensions);
    }
    TRY(roster_open(s, error));
    const evs_status status = pool_run(s, &job, error);
    roster_close(s);
    return status;
}

bool evolution_copy(evolution *to, const evolution *from) {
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
