/* design rk at the fewest stages of orders 5 to 10, one seed a sample, and against SciPy's least_squares. */
#include "families/runge_kutta/design/attempt.h"

#include "base/error.h"
#include "base/system.h"
#include "bench/program.h"
#include "bench/suites.h"
#include "families/runge_kutta/design/request.h"
#include "jobs/pool.h"

#include <evoscheme/design.h>

#include <math.h>
#include <stdlib.h>

static const double wanted_residual = 1e-13, most_seconds = 10;

typedef struct request {
    size_t order, stages;
    const char *method; /* SciPy's */
} request;

static evs_rk_goal goal_of(const request *r) {
    return (evs_rk_goal){sizeof(evs_rk_goal), r->order, .stages = r->stages};
}

static double sample_design(bench *b, void *data) {
    const evs_rk_goal goal = goal_of(data);
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.seed = b->round + 1;
    search.threads = b->machine.threads;
    evs_result *result;
    const double start = system_seconds();
    const evs_status status = evs_design_rk(&goal, NULL, &search, &result, &b->error);
    const double seconds = system_seconds() - start;
    evs_result_free(result);
    b->gave_up = status == EVS_GOAL_NOT_MET;
    bench_check(b, b->gave_up ? EVS_OK : status);
    return seconds;
}

typedef struct race {
    rk_task task;
    uint64_t seed;
    double seconds;
    bool arrived;
} race;

/* The attempts of the search, in its order. Each that succeeds has also been through a first certificate. */
static bool run_race(void *context, size_t task, worker *self) {
    (void)task;
    (void)self;
    race *r = context;
    const double start = system_seconds();
    rk_system *s = rk_system_new(&r->task);
    rk_attempt *a = calloc(1, rk_attempt_bytes(&r->task.goal));
    bool ran = s && a;
    for (size_t run = 0; ran && !r->arrived && r->seconds < most_seconds; run++) {
        random_stream stream = random_for_run(r->seed, run);
        rk_attempt_draw(a, &r->task, &stream);
        ran = rk_attempt_run(a, s, &stream);
        r->arrived = a->residual <= wanted_residual;
        r->seconds = system_seconds() - start;
    }
    free(a);
    rk_system_free(s);
    return ran;
}

static double sample_ours(bench *b, void *data) {
    const evs_rk_goal goal = goal_of(data);
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.threads = 1;
    rk_request read;
    session s;
    race r = {.seed = b->round + 1};
    if (bench_check(b, rk_request_read(&read, &goal, &b->error)) &&
        bench_check(b, session_start(&s, &search, 1, &b->error)))
        bench_check(b, rk_task_start(&r.task, &read.goal, s.kernels)
                           ? pool_run(&s, &(pool_job){.tasks = 1, .run = run_race, .context = &r}, &b->error)
                           : OUT_OF_MEMORY(&b->error));
    rk_task_free(&r.task);
    b->gave_up = !r.arrived;
    return r.seconds;
}

static double sample_scipy(bench *b, void *data) {
    const request *r = data;
    const timed_run t = peer_time(b, "least-squares", "%s %zu %zu %zu %g %g", r->method, r->order, r->stages,
                                  b->round + 1, wanted_residual, most_seconds);
    b->gave_up = !(t.residual <= wanted_residual);
    return t.seconds;
}

static bench_case timed(bench *b, sampler sample, request r) {
    request *kept = bench_keep(b, sizeof r, NULL);
    *kept = r;
    return (bench_case){.unit = "s", .sample = sample, .data = kept, .tolerance = 0.6};
}

void suite_design(bench *b) {
    static const size_t stages[] = {[5] = 6, 7, 9, 11, 13, 15};
    static const char *const methods[] = {"lm", "trf"};
    const size_t repeats = b->repeats;
    for (size_t order = 5; order <= (b->quick ? 6 : 10); order++) {
        b->repeats = order < 9 ? repeats : repeats / 4; /* these take seconds each */
        bench_add(b, timed(b, sample_design, (request){order, stages[order], NULL}),
                  "design/order%zu/certified", order);
    }
    b->repeats = repeats;
    for (size_t order = 5; order <= 6 && peer_is_installed("least-squares"); order++)
        for (size_t i = 0; i < COUNT_OF(methods); i++) {
            const request r = {order, stages[order], methods[i]};
            bench_case ours = timed(b, sample_ours, r);
            ours.yardstick =
                bench_add(b, timed(b, sample_scipy, r), "design/order%zu/scipy-%s", order, r.method);
            ours.target = 20;
            bench_add(b, ours, "design/order%zu/against-scipy-%s", order, r.method);
        }
}
