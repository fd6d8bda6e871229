#include "families/runge_kutta/design/work/finals.h"

#include "base/error.h"
#include "families/runge_kutta/design/work/descent.h"
#include "jobs/pool.h"

#include <stdlib.h>
#include <string.h>

/* Later rounds take more problems, since what is left to gain is smaller than the luck of a few. */
enum { MOST_ENTRANTS = 16 };
static const struct {
    size_t entrants;
    rk_descent descent;
} rounds[] = {{MOST_ENTRANTS, {.generations = 100, .offspring = 14, .samples = 1}},
              {6, {.generations = 200, .offspring = 20, .samples = 1}},
              {2, {.generations = 200, .offspring = 24, .samples = 2}}};

/* Under this many attempts, the rounds shrink in proportion. */
static const double full_runs = 256;

/* An attempt costs about as much as measuring so many samples. */
static const double samples_per_attempt = 100;

typedef struct finals {
    const rk_search *search;
    size_t round;
    char *entrants, *outcomes;
} finals;

static size_t shrunk(size_t count, size_t runs) {
    return (size_t)ceil((double)count * sqrt(fmin(1, (double)runs / full_runs)));
}

static rk_descent descent_of(size_t round, size_t runs) {
    rk_descent descent = rounds[round].descent;
    descent.generations = shrunk(descent.generations, runs);
    return descent;
}

static double entrant_work(size_t round, size_t runs) {
    const rk_descent descent = descent_of(round, runs);
    return (double)(descent.generations * descent.offspring * descent.samples) / samples_per_attempt;
}

double rk_finals_work(size_t runs) {
    double work = 0;
    for (size_t round = 0; round < COUNT_OF(rounds); round++)
        work += (double)shrunk(rounds[round].entrants, runs) * entrant_work(round, runs);
    return work;
}

static rk_attempt *attempt_in(const finals *f, char *block, size_t index) {
    return (rk_attempt *)(block + index * rk_attempt_bytes(&f->search->task.goal));
}

/* The entrants depend on the number of attempts, so a checkpoint keeps the rounds of each number apart. */
static checkpoint_key outcome_record(void *context, size_t task, field_list *outcome) {
    const finals *f = context;
    rk_attempt_fields(attempt_in(f, f->outcomes, task), &f->search->task.goal, outcome);
    return (checkpoint_key){.series = f->search->first, .index = f->round * MOST_ENTRANTS + task};
}

static completed run_entrant(void *context, size_t task, worker *self) {
    const finals *f = context;
    session *s = f->search->session;
    const rk_attempt *entrant = attempt_in(f, f->entrants, task);
    rk_attempt *a = attempt_in(f, f->outcomes, task);
    const size_t bytes = rk_attempt_bytes(&f->search->task.goal);
    rk_system *system = rk_system_new(&f->search->task);
    if (!system)
        return false;
    system->worker = self;
    random_stream stream =
        random_for_run(s->settings.seed, f->search->first + f->round * MOST_ENTRANTS + task);
    memcpy(a, entrant, bytes);
    if (system->task->goal.spectrum)
        system->floors = rk_attempt_stretch(a, &system->task->goal)->held;
    rk_system_set(system, &a->assumptions, a->x);
    completed done = rk_descend(system, descent_of(f->round, f->search->first), &stream);
    system->worker = NULL; /* what a stopped descent reached is worth judging */
    done = done && rk_attempt_judge(a, system);
    if (!(a->score < entrant->score))
        memcpy(a, entrant, bytes);
    a->stop = session_stopped(s) ? STOP_INTERRUPTED : STOP_EXACT;
    rk_system_free(system);
    session_advance(s, entrant_work(f->round, f->search->first), a->score);
    return done;
}

/* Each outcome takes its entrant's place, and then they are sorted by insertion. */
static void take_outcomes(const finals *f, size_t count) {
    const size_t bytes = rk_attempt_bytes(&f->search->task.goal);
    for (size_t k = 0; k < count; k++) {
        rk_attempt *a = attempt_in(f, f->outcomes, k);
        if (a->stop == STOP_NOT_STARTED)
            memcpy(a, attempt_in(f, f->entrants, k), bytes);
        size_t place = k;
        for (; place && a->score < attempt_in(f, f->entrants, place - 1)->score; place--)
            memcpy(attempt_in(f, f->entrants, place), attempt_in(f, f->entrants, place - 1), bytes);
        memcpy(attempt_in(f, f->entrants, place), a, bytes);
    }
}

evs_status rk_run_finals(const rk_search *search, rk_attempt **winner, evs_error *error) {
    *winner = NULL;
    const size_t bytes = rk_attempt_bytes(&search->task.goal);
    finals f = {.search = search, .entrants = calloc(2 * (size_t)MOST_ENTRANTS, bytes)};
    if (!f.entrants)
        return OUT_OF_MEMORY(error);
    f.outcomes = f.entrants + MOST_ENTRANTS * bytes;
    size_t count = 0;
    for (const rk_attempt *a;
         count < MOST_ENTRANTS && (a = rk_search_ranked(search, count)) && isfinite(a->score);)
        memcpy(attempt_in(&f, f.entrants, count++), a, bytes);
    evs_status status = EVS_OK;
    for (; count && f.round < COUNT_OF(rounds) && status == EVS_OK && !session_stopped(search->session);
         f.round++) {
        const size_t most = shrunk(rounds[f.round].entrants, search->first);
        count = count < most ? count : most;
        memset(f.outcomes, 0, count * bytes);
        status = pool_run(
            search->session,
            &(pool_job){.tasks = count, .run = run_entrant, .context = &f, .record = outcome_record}, error);
        take_outcomes(&f, count);
    }
    if (f.round && status == EVS_OK)
        *winner = attempt_in(&f, f.entrants, 0);
    else
        free(f.entrants);
    return status;
}
