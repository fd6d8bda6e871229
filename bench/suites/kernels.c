/* Each kernel alone, on each instruction set, against that set's FMA peak. */
#include "base/error.h"
#include "bench/suites.h"
#include "bench/workload.h"
#include "engine/population.h"

#include <string.h>

enum { CALLS = 64 }; /* between looks at the clock */

/* One batch of real trials, and the buffers to make it again. */
typedef struct rig {
    population population;
    trial_plan plan;
    double *rows;
    double *lanes;
    void *scratch;
} rig;

static double draw(void *data) {
    const rig *r = data;
    const population *pop = &r->population;
    const draw_settings settings = {
        .population = pop->size, .means = &(control_means){.scale = 0.6, .rate = 0.5}, .spread = 0.1};
    for (size_t i = 0; i < CALLS; i += 2) {
        pop->kernels->draw(&settings, 0, pop->streams, pop->next_streams, &r->plan);
        pop->kernels->draw(&settings, 0, pop->next_streams, pop->streams, &r->plan);
    }
    return (double)(CALLS * r->plan.count);
}

static double build(void *data) {
    const rig *r = data;
    for (size_t i = 0; i < CALLS; i++)
        r->population.kernels->build(&r->plan, NULL, r->population.rows, 0, r->rows, r->lanes);
    return (double)(CALLS * r->plan.count);
}

static double evaluate(void *data) {
    const rig *r = data;
    const population *pop = &r->population;
    const problem *p = pop->problem;
    const lane_batch batch = {r->lanes, r->plan.stride, r->plan.count};
    for (size_t i = 0; i < CALLS / 8; i++)
        p->evaluate(p->data, pop->kernels, &batch, batch.count, r->scratch, pop->trial_fitness);
    return (double)(batch.count * p->points) * CALLS / 8;
}

static void release(void *data) {
    population_free(&((rig *)data)->population);
}

static rig *make_rig(bench *b, const workload *w, const kernel_set *kernels) {
    rig *r = bench_keep(b, sizeof *r, release);
    const problem *p = &w->problem;
    population_settings settings = workload_plan(w).population;
    settings.size = settings.size > p->batch ? settings.size : p->batch;
    if (!population_start(&r->population, p, kernels, &settings, random_for_run(1, 0))) {
        bench_check(b, OUT_OF_MEMORY(&b->error));
        return r;
    }
    const size_t lane_bytes = p->batch * sizeof(double);
    r->plan = (trial_plan){.count = p->batch,
                           .stride = p->batch,
                           .dimensions = p->dimensions,
                           .scale = r->population.scale,
                           .rate = r->population.rate,
                           .donors = bench_keep(b, KERNEL_DONORS * lane_bytes, NULL),
                           .masks = bench_keep(b, kernel_mask_words(p->dimensions) * lane_bytes, NULL)};
    r->rows = bench_keep(b, kernel_round_up(p->dimensions) * lane_bytes, NULL);
    r->lanes = bench_keep(b, kernel_round_up(p->dimensions) * lane_bytes, NULL);
    r->scratch = bench_keep(b, p->scratch_bytes + KERNEL_ALIGNMENT, NULL);
    draw(r);
    build(r);
    return r;
}

typedef struct kernel_call {
    double (*step)(void *data);
    rig *rig;
} kernel_call;

static double sample_call(bench *b, void *data) {
    (void)b;
    const kernel_call *call = data;
    return rate_of(call->step, call->rig);
}

static void add_set(bench *b, const kernel_set *set, workload *const loads[WORKLOAD_KINDS]) {
    bench_case *peak =
        bench_add(b, (bench_case){.unit = "FMA/s", .sample = sample_fma_peak, .data = (void *)set},
                  "kernels/%s/fma-peak", set->name);
    /* A training sum's ratio is its share of the peak. The others' is their work in the time of 1,000 FMAs.
     */
    static const struct {
        const char *name, *unit;
        double (*step)(void *data);
        workload_kind kind;
        double target;
    } rows[] = {{"training-central6", "points/s", evaluate, CENTRAL_6, 0.85},
                {"training-ab5", "points/s", evaluate, ADAMS_5, 0},
                {"conditions-rk6", "points/s", evaluate, ORDER_5, 0},
                {"draw-rk6", "trials/s", draw, ORDER_5, 0},
                {"build-rk6", "trials/s", build, ORDER_5, 0}};
    const bool has_targets = strncmp(set->name, "avx", 3) == 0;
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        const workload *w = loads[rows[i].kind];
        kernel_call *call = bench_keep(b, sizeof *call, NULL);
        *call = (kernel_call){rows[i].step, make_rig(b, w, set)};
        bench_add(b,
                  (bench_case){.unit = rows[i].unit,
                               .sample = sample_call,
                               .data = call,
                               .yardstick = peak,
                               .ratio_scale = w->table ? (double)w->table->weights : 1000,
                               .target = has_targets ? target_share(b, w, rows[i].target) : 0,
                               .tolerance = w->table && has_targets ? 0 : UNLIKE_TOLERANCE,
                               .own_kernels = true},
                  "kernels/%s/%s", set->name, rows[i].name);
    }
}

void suite_kernels(bench *b) {
    workload *loads[WORKLOAD_KINDS];
    for (workload_kind kind = 0; kind < WORKLOAD_KINDS; kind++)
        loads[kind] = workload_make(b, kind, 0);
    for (size_t i = 0; kernels_available(i) && b->status == EVS_OK; i++)
        add_set(b, kernels_available(i), loads);
}
