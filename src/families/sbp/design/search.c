#include "families/sbp/design/search.h"

#include "base/system.h"
#include "families/sbp/spectrum.h"
#include "jobs/pool.h"
#include "jobs/scheduler.h"

#include <math.h>
#include <stdlib.h>

/* An offer only has to show what can be had, so its descent ends early. */
enum { OFFER_SQUARINGS = 8 };

/* A radius is far smaller at this share, and as small as it gets within this factor of the interior's. */
static const double far_smaller = 0.75, near_interior = 1.02;

static bool session_asks(void *context) {
    return session_poll(context);
}

/* Each step of a descent takes many products of matrices, and so is worth a look at the clock. */
static bool worker_asks(void *context) {
    return worker_should_stop(context, INFINITY);
}

/* An interior row has a norm of 1 and can join the boundary, so more rows never lose a closure. */
static completed pose(void *context) {
    sbp_search *s = context;
    const size_t reach = s->interior.weights.count;
    for (size_t rows = reach; rows <= SBP_MOST_ROWS && !s->fewest_rows; rows++) {
        if (!sbp_problem_start(&s->problem, &s->interior, s->order, rows))
            return false;
        s->fewest_rows = s->problem.widest > 0 ? rows : 0;
    }
    s->rows = s->rows ? s->rows : s->fewest_rows;
    return s->rows == s->fewest_rows || s->rows < reach ||
           sbp_problem_start(&s->problem, &s->interior, s->order, s->rows);
}

static evs_status check_rows(const sbp_search *s, evs_error *error) {
    const size_t reach = s->interior.weights.count;
    if (!s->fewest_rows)
        return REFUSE(error, "no closure of order %zu has a positive norm in up to %d rows", s->order,
                      SBP_MOST_ROWS);
    if (s->rows >= s->fewest_rows)
        return s->problem.widest > 0 ? EVS_OK : FAIL(error, EVS_GOAL_NOT_MET, "no positive norm was found");
    char reason[96];
    if (s->rows < reach)
        snprintf(reason, sizeof reason, "the interior stencil reaches %zu points, and would leave the grid",
                 reach);
    else
        snprintf(reason, sizeof reason,
                 s->problem.model.space.solvable ? "no norm that allows boundary order %zu is positive"
                                                 : "the conditions of boundary order %zu have no solution",
                 s->order);
    return REFUSE(error, "too few rows: in %zu, %s. It takes at least %zu", s->rows, reason, s->fewest_rows);
}

/* If the interior and the rows allow a higher order, the least error is 0, and the next is lowered instead.
 */
static completed raise_order(sbp_search *s) {
    size_t order = s->order;
    bool allowed = true;
    while (allowed && order < SBP_MOST_BOUNDARY_ORDER && 2 * (order + 1) <= s->interior.order) {
        const double floor = s->problem.floor;
        if (!sbp_problem_start(&s->problem, &s->interior, order + 1, s->rows))
            return false;
        allowed = s->problem.widest > floor;
        order += allowed;
    }
    return allowed || sbp_problem_start(&s->problem, &s->interior, order, s->rows);
}

static bool is_at_interior(const sbp_candidate *c) {
    return c->radius <= sbp_interior_radius(c->op);
}

static completed lower_error(void *context) {
    sbp_search *s = context;
    if (!s->for_radius && !raise_order(s))
        return false;
    s->least_error = s->problem.centre;
    stop_hook stop = {.ask = session_asks, .context = &s->session};
    if (!sbp_lower_error(&s->problem, &s->least_error, &stop) ||
        !sbp_settle(&s->problem, &s->least_error, &s->best))
        return false;
    if (is_at_interior(&s->best) || s->problem.model.freedom == s->problem.model.error_freedom)
        return true;
    /* If what the error leaves free takes the radius down to the interior's, one closure is best at both. */
    const sbp_radius_goal left_over = {.keeps_error = true, .squarings = SBP_MOST_SQUARINGS};
    return sbp_lower_radius(&s->problem, &s->least_error, left_over, &stop) &&
           sbp_settle(&s->problem, &s->least_error, &s->best);
}

static completed run_descent(void *context, size_t run, worker *self) {
    sbp_search *s = context;
    random_stream stream = random_for_run(s->session.settings.seed, run);
    stop_hook stop = {.ask = worker_asks, .context = self};
    sbp_point *at = &s->runs[run];
    *at = s->for_radius ? s->problem.centre : s->least_error;
    at->evaluations = 0;
    const sbp_radius_goal goal = {
        .keeps_error = !s->for_radius, .squarings = SBP_MOST_SQUARINGS, .shaker = run ? &stream : NULL};
    const completed done = sbp_lower_radius(&s->problem, at, goal, &stop);
    session_advance(&s->session, 1, exp(at->score));
    atomic_fetch_add(&s->session.runs_done, !stop_happened(&stop));
    return done;
}

static checkpoint_key record_descent(void *context, size_t run, field_list *outcome) {
    sbp_search *s = context;
    sbp_point *at = &s->runs[run];
    *outcome = (field_list){{{FIELD_ARRAY("best", at->x, s->problem.model.freedom)},
                             {FIELD("residual", at->score)},
                             {FIELD("evaluations", at->evaluations)},
                             {FIELD("unsettled", at->unsettled), .below = 2}}};
    return (checkpoint_key){.index = run};
}

static void adopt_descent(void *context, size_t run, bool from_checkpoint) {
    sbp_search *s = context;
    session_advance(&s->session, 1, exp(s->runs[run].score));
    atomic_fetch_add(&s->session.runs_done, 1);
    atomic_fetch_add(&s->session.resumed_evaluations, from_checkpoint ? s->runs[run].evaluations : 0);
}

static void describe(sbp_search *s) {
    text weights = {0};
    for (size_t k = 0; k < s->interior.weights.count; k++) {
        text_add(&weights, k ? "," : "");
        number_format(&weights, &s->interior.weights.at[k]);
    }
    session_describe(&s->session, "command", "design sbp");
    session_describe(&s->session, "interior", "%s", text_string(&weights));
    session_describe(&s->session, "boundary-order", "%zu", s->order);
    session_describe(&s->session, "rows", "%zu", s->rows);
    session_describe(&s->session, "minimize", "%s", s->for_radius ? "radius" : "error");
    if (weights.failed)
        session_fail(&s->session, "memory ran out");
    text_free(&weights);
}

static evs_status lower_radius(sbp_search *s, evs_error *error) {
    const sbp_model *m = &s->problem.model;
    const bool may_gain = m->freedom > (s->for_radius ? 0 : m->error_freedom) && !is_at_interior(&s->best);
    s->run_count = may_gain ? s->session.settings.runs : 0;
    TRY(system_check_memory((double)s->run_count * sizeof *s->runs, error));
    s->runs = calloc(s->run_count + 1, sizeof *s->runs);
    if (!s->runs)
        return OUT_OF_MEMORY(error);
    s->session.runs_total = s->run_count;
    s->session.work_total = (double)s->run_count;
    const pool_job job = {.tasks = s->run_count,
                          .useful_threads = s->run_count,
                          .run = run_descent,
                          .context = s,
                          .record = record_descent,
                          .adopt = adopt_descent};
    describe(s);
    TRY(scheduler_open(&s->session, error));
    const evs_status status = s->run_count ? pool_run(&s->session, &job, error) : EVS_OK;
    scheduler_close(&s->session);
    return status;
}

static completed choose(void *context) {
    sbp_search *s = context;
    const sbp_point *best = &s->least_error, *winner = NULL;
    s->evaluations = (double)best->evaluations;
    for (const sbp_point *run = s->runs; run < s->runs + s->run_count; run++) {
        s->evaluations += (double)run->evaluations;
        winner = run->evaluations && (!winner || run->score < winner->score) ? run : winner;
    }
    sbp_candidate rival = {0};
    const completed done = !winner || sbp_settle(&s->problem, winner, &rival);
    if (done && winner && rival.radius < s->best.radius) {
        evs_scheme_free(s->best.op);
        s->best = rival;
        best = winner;
    } else {
        evs_scheme_free(rival.op);
    }
    s->unsettled = s->for_radius ? best->unsettled && !is_at_interior(&s->best) : s->least_error.unsettled;
    stop_hook stop = {.ask = session_asks, .context = &s->session};
    return done && sbp_shorten(&s->problem, best, &s->best, &stop);
}

/* Takes the least radius in each number of rows, until one is near the interior's. */
static completed make_offers(void *context) {
    sbp_search *s = context;
    const double inside = sbp_interior_radius(s->best.op);
    if (far_smaller * s->best.radius < inside)
        return true;
    stop_hook stop = {.ask = session_asks, .context = &s->session};
    sbp_problem *p = calloc(1, sizeof *p);
    sbp_candidate c = {.radius = INFINITY};
    completed done = p != NULL;
    double to_beat = s->best.radius;
    for (size_t rows = s->rows + s->for_radius;
         done && rows < s->rows + SBP_MOST_OFFERS && rows <= SBP_MOST_ROWS &&
         c.radius > near_interior * inside && !stop_asked(&stop);
         rows++) {
        done = sbp_problem_start(p, &s->interior, s->order, rows) &&
               sbp_lower_radius(p, &p->centre, (sbp_radius_goal){.squarings = OFFER_SQUARINGS}, &stop) &&
               sbp_settle(p, &p->centre, &c);
        s->evaluations += (double)p->centre.evaluations;
        if (done && !stop_happened(&stop) &&
            (c.radius <= far_smaller * to_beat || c.radius <= near_interior * inside)) {
            s->offers[s->offer_count++] = (sbp_offer){.rows = rows, .error = c.error, .radius = c.radius};
            to_beat = c.radius;
        }
    }
    if (p)
        sbp_model_free(&p->model);
    free(p);
    evs_scheme_free(c.op);
    return done;
}

evs_status sbp_search_run(sbp_search *s, evs_error *error) {
    TRY(pool_alone(pose, s, error));
    TRY(check_rows(s, error));
    TRY(pool_alone(lower_error, s, error));
    TRY(lower_radius(s, error));
    TRY(pool_alone(choose, s, error));
    return pool_alone(make_offers, s, error);
}

void sbp_search_free(sbp_search *s) {
    numbers_free(&s->interior.weights);
    sbp_model_free(&s->problem.model);
    free(s->runs);
    evs_scheme_free(s->best.op);
}
