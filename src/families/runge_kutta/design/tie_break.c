#include "families/runge_kutta/design/tie_break.h"

#include "base/error.h"
#include "families/runge_kutta/design/floors.h"
#include "families/runge_kutta/design/pursuit.h"
#include "jobs/pool.h"
#include "search/design.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A trial costs about as much as an attempt, so there is one for so many of those. */
enum { LEAST_TRIALS = 2, MOST_TRIALS = 12, ATTEMPTS_PER_TRIAL = 8 };

/* Members whose radius is within this share of the best one's may be brought up to it. */
static const double tied = 1e-4;

/* A strong weight can reach a better component, and a weak one is surer to return to the radius. */
static const double penalty_weights[] = {0.1, 3};

/* After a stop, the first trial may go on for this many seconds. */
static const double grace_seconds = 0.2;

typedef struct tie {
    const rk_search *search;
    double radius;
    const rk_attempt *members[MOST_TRIALS];
    size_t member_count;
    rk_attempt *trials[MOST_TRIALS];
    double errors[MOST_TRIALS]; /* infinite unless the trial beat the best member */
} tie;

static double error_of(const rk_attempt *a, rk_system *s) {
    rk_attempt_restore(a, s);
    return rk_error_norm(s);
}

static completed run_trial(void *context, size_t trial, worker *self) {
    (void)self;
    tie *t = context;
    const rk_goal *goal = &t->search->task.goal;
    rk_attempt *a = t->trials[trial] = malloc(rk_attempt_bytes(goal));
    rk_system *s = a ? rk_system_new(&t->search->task) : NULL;
    if (!s)
        return false;
    design_grace grace = {.session = t->search->session, .seconds = grace_seconds};
    stop_hook stop = design_grace_hook(&grace);
    s->stop = &stop;
    const double to_beat = error_of(t->members[0], s);
    memcpy(a, t->members[trial / COUNT_OF(penalty_weights)], rk_attempt_bytes(goal));
    rk_attempt_restore(a, s);
    a->x[s->radius] = log(t->radius);
    rk_system_set(s, &a->assumptions, a->x);
    rk_system_hold(s, s->radius, s->length);
    rk_lower_error(s, penalty_weights[trial % COUNT_OF(penalty_weights)]);
    const completed done = rk_attempt_judge(a, s);
    if (done && -a->score >= t->radius * (1 - RK_ROOM * rk_margin(goal))) {
        const double error = rk_error_norm(s);
        t->errors[trial] = error < to_beat ? error : INFINITY;
    }
    rk_system_free(s);
    return done;
}

evs_status rk_break_tie(const rk_search *search, rk_attempt **winner, evs_error *error) {
    *winner = NULL;
    const rk_goal *goal = &search->task.goal;
    const rk_attempt *best = rk_search_ranked(search, 0);
    /* Each attempt at the largest step has broken its own tie. */
    if (!rk_has_radius(goal->objective) || goal->objective == OBJECTIVE_STEP || !best ||
        !isfinite(best->score))
        return EVS_OK;
    tie t = {.search = search, .radius = -best->score * (1 - RK_ROOM * rk_margin(goal))};
    for (size_t rank = 0; rank < MOST_TRIALS; rank++) {
        const rk_attempt *a = rk_search_ranked(search, rank);
        if (a && a->score <= best->score * (1 - tied))
            t.members[t.member_count++] = a;
        t.errors[rank] = INFINITY;
    }
    const size_t due = LEAST_TRIALS + search->first / ATTEMPTS_PER_TRIAL;
    const size_t worthwhile =
        due < t.member_count * COUNT_OF(penalty_weights) ? due : t.member_count * COUNT_OF(penalty_weights);
    const size_t trials = worthwhile < MOST_TRIALS ? worthwhile : MOST_TRIALS;
    const evs_status status =
        pool_run(search->session, &(pool_job){.tasks = trials, .run = run_trial, .context = &t}, error);
    size_t least = 0;
    for (size_t trial = 1; trial < trials; trial++)
        least = t.errors[trial] < t.errors[least] ? trial : least;
    for (size_t trial = 0; trial < trials; trial++)
        if (status == EVS_OK && trial == least && isfinite(t.errors[trial]))
            *winner = t.trials[trial];
        else
            free(t.trials[trial]);
    return status;
}
