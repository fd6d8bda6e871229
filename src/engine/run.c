#include "engine/run.h"

#include "base/bounds.h"
#include "engine/strategy.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Multiplications that building one coordinate of a trial is worth. */
static const double cost_of_building = 30;

/* A generation this costly takes some microseconds on any core, and repays handing out its batches. */
static const double cost_worth_sharing = 5e5;

/* Progress is noted after this many generations, or after each one that takes many milliseconds. */
enum { GENERATIONS_BETWEEN_NOTES = 64 };
static const double cost_worth_a_note = 1e8;

/* The last gain of the population at hand that counted against a stall. */
typedef struct milestone {
    uint64_t generation;
    double fitness;
} milestone;

typedef struct run {
    session *session;
    const run_plan *plan;
    run_record *record;
    worker *worker;
    population population;
    milestone milestone;
    size_t batches;
    bool shared;
    double batch_cost;
    atomic_size_t skipped_lanes; /* of a generation that was told to stop */
} run;

const char *stop_reason_name(stop_reason stop) {
    assert(stop < STOP_REASONS);
    static const char *const names[STOP_REASONS] = {"not-started", "stalled", "max-generations", "exact",
                                                    "interrupted", "target",  "converged"};
    return names[stop];
}

static size_t history_room(const run_plan *plan) {
    if (!plan->keep_history)
        return 0;
    return plan->max_generations < HISTORY_SAMPLES ? plan->max_generations + 1 : HISTORY_SAMPLES;
}

size_t run_record_bytes(const run_plan *plan) {
    return sizeof(run_record) + sizeof(double) * (plan->problem->dimensions + history_room(plan));
}

field_list run_record_fields(const run_plan *plan, run_record *record) {
    return (field_list){
        {{FIELD("residual", record->residual)},
         {FIELD("stop", record->stop), .below = STOP_REASONS},
         {FIELD("generations", record->generations)},
         {FIELD("last-gain", record->last_gain)},
         {FIELD("evaluations", record->evaluations)},
         {FIELD("history-stride", record->history_stride)},
         {FIELD("history-count", record->history_count), .below = history_room(plan) + 1},
         {FIELD_ARRAY("values", record->values, plan->problem->dimensions + history_room(plan))}}};
}

uint64_t run_evaluations(const run_plan *plan, uint64_t generation) {
    return plan->population.size * (generation + 1) +
           (generation ? plan->population.reseed * (generation - 1) : 0);
}

static double lane_cost(const problem *p) {
    return p->cost + cost_of_building * (double)p->dimensions;
}

double run_generation_cost(const run_plan *plan) {
    return lane_cost(plan->problem) * (double)plan->population.size;
}

size_t run_useful_threads(const run_plan *plan) {
    return run_generation_cost(plan) >= cost_worth_sharing
               ? population_batches(plan->problem, &plan->population)
               : 1;
}

static void note_history(const run_plan *plan, run_record *record) {
    if (!plan->keep_history || record->generations != record->history_count * record->history_stride)
        return;
    double *history = record->values + plan->problem->dimensions;
    if (record->history_count == HISTORY_SAMPLES) {
        record->history_count /= 2;
        record->history_stride *= 2;
        for (size_t k = 0; k < record->history_count; k++)
            history[k] = history[2 * k];
    }
    assert(record->history_count < history_room(plan));
    history[record->history_count++] = record->residual;
}

static void keep_best_vector(const run *r) {
    const population *pop = &r->population;
    memcpy(r->record->values, population_row(pop, pop->best), pop->problem->dimensions * sizeof(double));
}

/* The record outlives a population that is given up, so it takes each better vector at once. */
static void note_gain(run *r, bool is_first) {
    const population *pop = &r->population;
    const double residual = population_best_residual(pop, worker_scratch(r->worker));
    if (is_first || residual < r->record->residual) {
        r->record->residual = residual;
        r->record->last_gain = r->record->generations;
        keep_best_vector(r);
    }
    const double fitness = population_best_fitness(pop), before = r->milestone.fitness;
    const double least_gain = pop->strategy->restarts ? pop->problem->least_gain : 0;
    if (pop->generations == 1 || isinf(before) || before - fitness >= least_gain * fabs(before))
        r->milestone = (milestone){.generation = r->record->generations, .fitness = fitness};
}

/* Whether a population that has stalled has failed, and not just finished. */
static bool falls_short(const run *r) {
    const problem *p = r->plan->problem;
    if (r->plan->target > 0)
        return true;
    return p->has_goal && r->record->residual > p->goal;
}

static stop_reason stop_or_restart(run *r) {
    const run_record *record = r->record;
    if (record->residual <= r->plan->problem->target)
        return STOP_EXACT;
    if (r->plan->target > 0 && record->residual <= r->plan->target)
        return STOP_TARGET;
    const bool stalled = record->generations - r->milestone.generation >= r->plan->stall;
    /* A population that has gained nothing may be level because it is on a plateau. */
    const bool converged =
        r->plan->problem->tolerance > 0 && record->last_gain > 0 && population_has_converged(&r->population);
    if ((stalled || converged) && !(r->population.strategy->restarts && falls_short(r)))
        return converged ? STOP_CONVERGED : STOP_STALLED;
    if (record->generations >= r->plan->max_generations)
        return STOP_MAX_GENERATIONS;
    if (stalled || converged)
        population_restart(&r->population);
    return STOP_INTERRUPTED;
}

static bool has_begun(const run *r) {
    return r->record->evaluations > 0;
}

static void skip_batch(run *r, size_t batch) {
    const population *pop = &r->population;
    const size_t first = batch * pop->problem->batch;
    const size_t end = first + pop->problem->batch < pop->size ? first + pop->problem->batch : pop->size;
    if (has_begun(r) || first < end)
        atomic_fetch_add(&r->skipped_lanes, first < end ? end - first : 1);
}

static void run_batch(void *context, size_t batch, worker *self) {
    run *r = context;
    const population *pop = &r->population;
    /* The very first batch is never skipped, so that there is a best so far. */
    if (worker_should_stop(self, r->batch_cost) && (batch || has_begun(r))) {
        skip_batch(r, batch);
        return;
    }
    population_build(pop, batch, worker_scratch(self));
    population_evaluate(pop, batch, worker_scratch(self));
    if (pop->problem->failed && pop->problem->failed(pop->problem->data)) {
        atomic_store(&r->session->interrupted, true);
        skip_batch(r, batch);
    }
}

static completed run_generation(run *r) {
    if (r->shared)
        worker_share(r->worker, r->batches, run_batch, r);
    else
        for (size_t batch = 0; batch < r->batches; batch++)
            run_batch(r, batch, r->worker);

    /* Part of the first population is better than nothing; part of a later generation is dropped. */
    const size_t skipped = atomic_load_explicit(&r->skipped_lanes, memory_order_relaxed);
    const bool is_first = !has_begun(r);
    if (skipped && !is_first)
        return false;
    run_record *record = r->record;
    record->generations += !is_first;
    if (population_select(&r->population) || r->population.generations == 1)
        note_gain(r, is_first);
    record->evaluations = run_evaluations(r->plan, record->generations) - skipped;
    note_history(r->plan, record);
    if (!skipped)
        record->stop = stop_or_restart(r);
    return !skipped;
}

static field_list milestone_fields(run *r) {
    return (field_list){{{FIELD("milestone-generation", r->milestone.generation)},
                         {FIELD("milestone-fitness", r->milestone.fitness)}}};
}

static void hand_in_state(run *r) {
    const field_list parts[] = {run_record_fields(r->plan, r->record), milestone_fields(r),
                                population_fields(&r->population)};
    text state = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        fields_write(&parts[i], &state);
    worker_snapshot(r->worker, &state);
    text_free(&state);
}

/* A state that does not fit is left out: the run then starts again, and comes to the same end. */
static void resume(session *s, run *r, const text *state) {
    const field_list record = run_record_fields(r->plan, r->record), last_gain = milestone_fields(r),
                     individuals = population_fields(&r->population);
    if (!fields_fit(&record, state->data, state->length) ||
        !fields_read(&individuals, state->data, state->length))
        return;
    fields_read(&record, state->data, state->length);
    /* Version 1 saved no milestone. Its runs never restarted, so theirs is the record's last gain. */
    r->milestone = (milestone){.generation = r->record->last_gain, .fitness = r->record->residual};
    fields_read(&last_gain, state->data, state->length);
    atomic_fetch_add(&s->resumed_evaluations, r->record->evaluations);
}

static void run_generations(session *s, run *r) {
    const run_record *record = r->record;
    const double cost = run_generation_cost(r->plan);
    uint64_t noted = 0;
    while (record->stop == STOP_INTERRUPTED && run_generation(r)) {
        if (worker_snapshot_is_due(r->worker, false))
            hand_in_state(r);
        if (record->generations - noted >= GENERATIONS_BETWEEN_NOTES || cost > cost_worth_a_note) {
            session_advance(s, cost * (double)(record->generations - noted), record->residual);
            noted = record->generations;
        }
    }
    session_advance(s, cost * (double)(r->plan->max_generations - noted), record->residual);
    /* A first population that was only partly evaluated is no state to go on from. */
    const bool whole = record->evaluations == run_evaluations(r->plan, record->generations);
    if (session_stopped(s) && whole && worker_snapshot_is_due(r->worker, true))
        hand_in_state(r);
}

completed run_to_the_end(session *s, const run_plan *plan, random_stream stream, worker *self,
                         run_record *outcome) {
    /* Neighbouring records share cache lines with other threads, so this run works on a copy. */
    run r = {.session = s,
             .plan = plan,
             .record = calloc(1, run_record_bytes(plan)),
             .worker = self,
             .batches = population_batches(plan->problem, &plan->population),
             .shared = run_useful_threads(plan) > 1,
             .batch_cost = lane_cost(plan->problem) * (double)plan->problem->batch};
    const completed ready =
        r.record && population_start(&r.population, plan->problem, s->kernels, &plan->population, stream);
    if (ready) {
        *r.record = (run_record){.stop = STOP_INTERRUPTED, .history_stride = 1};
        if (worker_resumed(self)->length)
            resume(s, &r, worker_resumed(self));
        run_generations(s, &r);
        atomic_fetch_add(&s->runs_done, r.record->stop != STOP_INTERRUPTED);
        /* The published algorithm lets a trial that ties replace the best, and reports the last of those. */
        if (!plan->population.strategy->restarts)
            keep_best_vector(&r);
        memcpy(outcome, r.record, run_record_bytes(plan));
        population_free(&r.population);
    }
    free(r.record);
    return ready;
}
