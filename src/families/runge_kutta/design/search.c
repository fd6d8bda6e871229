#include "families/runge_kutta/design/search.h"

#include "base/error.h"
#include "base/system.h"
#include "jobs/scheduler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_BATCH = 8, LARGEST_BATCH = 256, BATCHES_AFTER_A_FIND = 2, LEAST_AGREEING = 8 };

/* Attempts that end at one optimum differ by less than this share. */
static const double same_interval = 1e-5;

/* With no objective, a method whose entries are all within this ends the search. */
static const double small_coefficient = 3;

/* A cross scales a difference by the square of a draw from this range. Jitter moves it where members agree.
 */
static const double least_step = 0.1, most_step = 0.9, jitter = 0.02;

/* One choice in so many ignores the population, so that no way of starting dies out. */
enum { EXPLORING = 8 };

static rk_attempt *attempt_in(const rk_search *search, char *block, size_t index) {
    return (rk_attempt *)(block + index * rk_attempt_bytes(&search->task.goal));
}

static const rk_attempt *random_member(const rk_search *search, random_stream *stream) {
    return attempt_in(search, search->population, random_below(stream, RK_POPULATION));
}

/* DE/rand/1 from the better of two members, whose assumptions the child keeps. Solutions lie on thin
 * manifolds, so all entries move together, by a step that may be a nudge within one component or a leap to
 * another. */
static void cross(const rk_search *search, rk_attempt *child, random_stream *stream) {
    const rk_attempt *base = random_member(search, stream);
    const rk_attempt *rival = random_member(search, stream);
    base = rk_attempt_is_better(rival, base) ? rival : base;
    const rk_attempt *plus = random_member(search, stream);
    const rk_attempt *minus = random_member(search, stream);
    const double size = random_between(stream, least_step, most_step);
    const size_t radius = rk_vector_length(search->task.goal.stages) - 1;
    for (size_t k = 0; k < radius; k++)
        child->x[k] =
            base->x[k] + size * size * (plus->x[k] - minus->x[k] + random_between(stream, -jitter, jitter));
    if (random_below(stream, EXPLORING))
        child->assumptions = base->assumptions;
}

/* Floors that are easily met are best imposed at once, and others must be stretched to. The first batch tries
 * both, and later attempts mostly do as the better of two members did. */
static bool should_stretch(const rk_search *search, size_t index, random_stream *stream) {
    const rk_goal *goal = &search->task.goal;
    if (!rk_goal_has_floor(goal) || goal->objective == OBJECTIVE_WORK)
        return false;
    if (!search->first || random_below(stream, EXPLORING) == 0)
        return index % 2 == 0;
    const size_t members = search->first < RK_POPULATION ? search->first : RK_POPULATION;
    const rk_attempt *model = attempt_in(search, search->population, random_below(stream, members));
    const rk_attempt *rival = attempt_in(search, search->population, random_below(stream, members));
    model = rk_attempt_is_better(rival, model) ? rival : model;
    return !isfinite(model->score) || rk_attempt_stretch(model, goal)->used;
}

static completed run_attempt(void *context, size_t task, worker *self) {
    const rk_search *search = context;
    const size_t index = search->first + task;
    random_stream stream = random_for_run(search->session->settings.seed, index);
    rk_attempt *a = attempt_in(search, search->batch, task);
    rk_attempt_stretch(a, &search->task.goal)->used = should_stretch(search, index, &stream);
    rk_attempt_draw(a, &search->task, &stream);
    /* Half stay fresh: crosses seldom find a component that no member is on. */
    if (search->evolves && search->first >= RK_POPULATION && random_below(&stream, 2))
        cross(search, a, &stream);
    rk_system *s = rk_system_new(&search->task);
    if (!s)
        return false;
    s->worker = self;
    const completed done = rk_attempt_run(a, s, &stream);
    rk_system_free(s);
    a->stop = isfinite(a->score) ? STOP_EXACT : STOP_STALLED;
    a->stop = session_stopped(search->session) ? STOP_INTERRUPTED : a->stop;
    return done;
}

/* A new field is one row, and is 0 in older checkpoints. */
void rk_attempt_fields(rk_attempt *a, const rk_goal *goal, field_list *outcome) {
    rk_stretch *stretch = rk_attempt_stretch(a, goal);
    *outcome = (field_list){{
        {FIELD("score", a->score)},
        {FIELD("distance", a->distance)},
        {FIELD("residual", a->residual)},
        {FIELD("missed", a->missed)},
        {FIELD("steps", a->steps)},
        {FIELD("evaluations", a->evaluations)},
        {FIELD("holds-nodes", a->holds_nodes)},
        {FIELD("stop", a->stop), .below = STOP_REASONS},
        {FIELD_ARRAY("stage-orders", a->assumptions.stage_order, MAX_SEARCH_STAGES), .padded = true},
        {FIELD("weighted-order", a->assumptions.weighted_order)},
        {FIELD("d1", a->assumptions.d1)},
        {FIELD_ARRAY("vector", a->x, rk_vector_length(goal->stages))},
        {FIELD("stretches", stretch->used)},
        {FIELD("real-floor", stretch->held.real)},
        {FIELD("imaginary-floor", stretch->held.imaginary)},
        {FIELD("tight-floor", stretch->held.tight)},
        {FIELD("reach", stretch->held.reach)},
        {FIELD("match", stretch->held.match)},
    }};
}

static checkpoint_key attempt_record(void *context, size_t task, field_list *outcome) {
    const rk_search *search = context;
    rk_attempt_fields(attempt_in(search, search->batch, task), &search->task.goal, outcome);
    return (checkpoint_key){.index = search->first + task};
}

static void adopt_attempt(void *context, size_t task, bool from_checkpoint) {
    const rk_search *search = context;
    if (from_checkpoint)
        search->session->resumed_evaluations += attempt_in(search, search->batch, task)->evaluations;
}

static void take_attempt(const rk_search *search, size_t task) {
    const rk_attempt *a = attempt_in(search, search->batch, task);
    const size_t index = search->first + task;
    search->summaries[index] = (attempt_summary){.residual = a->residual,
                                                 .score = a->score,
                                                 .steps = a->steps,
                                                 .evaluations = a->evaluations,
                                                 .stop = (stop_reason)a->stop};
    rk_attempt *member = attempt_in(search, search->population, index % RK_POPULATION);
    /* A loser will lose again on resuming, so the checkpoint need not keep its vector. */
    if (a->stop != STOP_NOT_STARTED && (member->stop == STOP_NOT_STARTED || rk_attempt_is_better(a, member)))
        memcpy(member, a, rk_attempt_bytes(&search->task.goal));
    else if (!session_stopped(search->session))
        scheduler_forget(search->session, (checkpoint_key){.index = index}, "vector");
}

static size_t batch_size(const rk_search *search) {
    /* An open-ended search starts small, since its first few attempts usually settle it. */
    const size_t most = search->evolves ? RK_POPULATION : LARGEST_BATCH;
    size_t size = search->task.goal.objective != OBJECTIVE_NONE ? most
                  : search->first < FIRST_BATCH                 ? FIRST_BATCH
                                                                : search->first;
    size = size < most ? size : most;
    const size_t left = search->session->settings.runs - search->first;
    return size < left ? size : left;
}

/* A floor is out of reach when most attempts stop short of it at one and the same interval. */
static bool floor_is_out_of_reach(const rk_search *search, const rk_attempt *best) {
    /* Above order 4 the solutions have many components, and the best may be a rare one. */
    if (search->task.goal.order > 4)
        return false;
    size_t agreeing = 0;
    for (size_t i = 0; best && rk_attempt_falls_short(best) && i < RK_POPULATION; i++)
        agreeing +=
            attempt_in(search, search->population, i)->distance < best->distance * (1 - same_interval);
    return agreeing >= LEAST_AGREEING && 2 * agreeing > search->first;
}

evs_status rk_search_run(rk_search *search, evs_error *error) {
    session *s = search->session;
    const size_t bytes = rk_attempt_bytes(&search->task.goal);
    const size_t threads = pool_threads(
        s, &(pool_job){.tasks = s->settings.runs < LARGEST_BATCH ? s->settings.runs : LARGEST_BATCH});
    TRY(system_check_memory((double)threads * rk_system_bytes(&search->task), error));
    search->population = calloc(RK_POPULATION, bytes);
    search->batch = calloc(LARGEST_BATCH, bytes);
    search->summaries = calloc(s->settings.runs, sizeof *search->summaries);
    if (!search->population || !search->batch || !search->summaries)
        return OUT_OF_MEMORY(error);
    s->runs_total = s->settings.runs;
    s->work_total = (double)s->settings.runs + search->later_work;
    for (size_t finds = 0; search->first < s->settings.runs && finds <= BATCHES_AFTER_A_FIND;) {
        const size_t count = batch_size(search);
        memset(search->batch, 0, count * bytes);
        TRY(pool_run(s,
                     &(pool_job){.tasks = count,
                                 .run = run_attempt,
                                 .context = search,
                                 .record = attempt_record,
                                 .adopt = adopt_attempt},
                     error));
        for (size_t task = 0; task < count; task++)
            take_attempt(search, task);
        search->first += count;
        const rk_attempt *best = rk_search_ranked(search, 0);
        const bool open_ended = search->task.goal.objective == OBJECTIVE_NONE;
        atomic_store(&s->runs_done, search->first);
        session_advance(s, (double)count, !best ? INFINITY : open_ended ? best->residual : best->score);
        if (session_stopped(s) || (open_ended && best && best->score <= small_coefficient) ||
            floor_is_out_of_reach(search, best))
            break;
        finds += open_ended && best && isfinite(best->score);
    }
    return EVS_OK;
}

void rk_search_free(rk_search *search) {
    rk_task_free(&search->task);
    free(search->population);
    free(search->batch);
    free(search->summaries);
}

const rk_attempt *rk_search_ranked(const rk_search *search, size_t rank) {
    for (size_t i = 0; i < RK_POPULATION; i++) {
        const rk_attempt *own = attempt_in(search, search->population, i);
        size_t better = 0;
        for (size_t k = 0; k < RK_POPULATION; k++) {
            const rk_attempt *other = attempt_in(search, search->population, k);
            better += other->stop != STOP_NOT_STARTED &&
                      (k < i ? !rk_attempt_is_better(own, other) : rk_attempt_is_better(other, own));
        }
        if (own->stop != STOP_NOT_STARTED && better == rank)
            return own;
    }
    return NULL;
}
