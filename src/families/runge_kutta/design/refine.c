#include "families/runge_kutta/design/refine.h"

#include "base/error.h"
#include "base/system.h"
#include "families/runge_kutta/design/equations.h"
#include "jobs/pool.h"

#include <math.h>
#include <string.h>

/* An evolved tableau has no simplifying assumptions, so it may crawl towards a double root: this is patient.
 */
static const lm_rule refining = {.damping = 1e-3, .most_steps = 3000, .patience = 60, .gain = 0.7};

typedef struct refinement {
    rk_task task;
    const evolution *refined;
} refinement;

/* By the search's own kernel, so that the two residuals compare. */
static double residual_of(const refinement *r, const double *x, double *scratch) {
    const problem *p = r->refined->plan.problem;
    double *fitness = scratch + p->dimensions * KERNEL_GROUP;
    for (size_t k = 0; k < p->dimensions * KERNEL_GROUP; k++)
        scratch[k] = x[k / KERNEL_GROUP];
    p->evaluate(p->data, r->task.kernels,
                &(lane_batch){.x = scratch, .stride = KERNEL_GROUP, .count = KERNEL_GROUP}, 1,
                fitness + KERNEL_GROUP, fitness);
    return fitness[0];
}

static completed refine_run(void *context, size_t run, worker *self) {
    const refinement *r = context;
    run_record *record = evolution_record(r->refined, run);
    if (record->stop == STOP_NOT_STARTED)
        return true;
    rk_system *s = rk_system_new(&r->task);
    if (!s)
        return false;
    s->worker = self;
    const size_t bytes = r->refined->plan.problem->dimensions * sizeof(double);
    double start[MOST_ENTRIES] = {0};
    memcpy(start, record->values, bytes);
    rk_system_set(s, &(rk_assumptions){0}, start);
    rk_minimise(s, refining);
    const double residual = residual_of(r, s->x, worker_scratch(self));
    if (residual < record->residual) {
        record->residual = residual;
        memcpy(record->values, s->x, bytes);
    }
    rk_system_free(s);
    return true;
}

evs_status rk_refine_runs(session *s, const evolution *evolved, size_t stages, size_t order,
                          evolution *refined, evs_error *error) {
    refinement r = {.refined = refined};
    const problem *p = evolved->plan.problem;
    const pool_job job = {.tasks = evolved->runs,
                          .scratch_bytes =
                              (p->dimensions + 1) * KERNEL_GROUP * sizeof(double) + p->scratch_bytes,
                          .run = refine_run,
                          .context = &r};
    const completed ready = evolution_copy(refined, evolved) &&
                            rk_task_start(&r.task, &(rk_goal){.order = order, .stages = stages}, s->kernels);
    s->uses_blas = true;
    evs_status status =
        ready ? system_check_memory((double)pool_threads(s, &job) * rk_system_bytes(&r.task), error)
              : OUT_OF_MEMORY(error);
    if (status == EVS_OK)
        status = pool_run(s, &job, error);
    rk_task_free(&r.task);
    return status;
}
