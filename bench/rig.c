#include "bench/rig.h"

#include "base/error.h"
#include "engine/population.h"

enum { CALLS = 64, EVALUATE_CALLS = 8 }; /* between looks at the clock */

typedef struct rig {
    population population;
    trial_plan plan;
    double *rows;
    double *lanes;
    void *scratch;
} rig;

double rig_draw(void *data) {
    const rig *r = data;
    const population *pop = &r->population;
    const draw_settings settings = pop->strategy->draws(pop);
    for (size_t i = 0; i < CALLS; i += 2) {
        pop->kernels->draw(&settings, 0, pop->streams, pop->next_streams, &r->plan);
        pop->kernels->draw(&settings, 0, pop->next_streams, pop->streams, &r->plan);
    }
    return (double)(CALLS * r->plan.count);
}

double rig_build(void *data) {
    const rig *r = data;
    for (size_t i = 0; i < CALLS; i++)
        r->population.kernels->build(&r->plan, NULL, r->population.rows, 0, r->rows, r->lanes);
    return (double)(CALLS * r->plan.count);
}

double rig_evaluate(void *data) {
    const rig *r = data;
    const population *pop = &r->population;
    const problem *p = pop->problem;
    const lane_batch batch = {r->lanes, r->plan.stride, r->plan.count};
    for (size_t i = 0; i < EVALUATE_CALLS; i++)
        pop->objective(p->data, pop->kernels, &batch, batch.count, r->scratch, pop->trial_fitness);
    return (double)(EVALUATE_CALLS * batch.count * p->points);
}

double rig_compare(void *data) {
    const population *pop = &((const rig *)data)->population;
    for (size_t i = 0; i < CALLS; i++)
        pop->kernels->compare(pop->trial_fitness, pop->fitness, pop->lanes, pop->won);
    return (double)(CALLS * pop->lanes);
}

double rig_copy_winners(void *data) {
    const population *pop = &((const rig *)data)->population;
    for (size_t i = 0; i < CALLS; i++)
        pop->kernels->copy_winners(pop->won, pop->size, pop->row_length, pop->trial_rows, pop->rows, NULL);
    return (double)(CALLS * pop->size);
}

static void release(void *data) {
    population_free(&((rig *)data)->population);
}

/* The first generation gives the fitness and the elite, and the second gives trials of which some win. */
static void reach_first_trials(population *pop, const population_settings *settings, void *scratch) {
    for (size_t generation = 0; generation < 2; generation++) {
        if (generation)
            population_select(pop);
        for (size_t batch = 0; batch < population_batches(pop->problem, settings); batch++) {
            population_build(pop, batch, scratch);
            population_evaluate(pop, batch, scratch);
        }
    }
}

void *rig_make(bench *b, const workload *w, const kernel_set *kernels) {
    rig *r = bench_keep(b, sizeof *r, release);
    const problem *p = &w->problem;
    population_settings settings = workload_plan(w).population;
    settings.size = settings.size > p->batch ? settings.size : p->batch;
    if (!population_start(&r->population, p, kernels, &settings, random_for_run(1, 0))) {
        bench_check(b, OUT_OF_MEMORY(&b->error));
        return r;
    }
    if (!w->table) /* a training sum needs neither, and is slow under Valgrind */
        reach_first_trials(&r->population, &settings, bench_keep(b, population_scratch_bytes(p), NULL));
    const size_t lane_bytes = p->batch * sizeof(double);
    r->plan = (trial_plan){.mutation = settings.strategy->mutation,
                           .count = p->batch,
                           .stride = p->batch,
                           .dimensions = p->dimensions,
                           .scale = r->population.scale,
                           .rate = r->population.rate,
                           .donors = bench_keep(b, KERNEL_DONORS * lane_bytes, NULL),
                           .masks = bench_keep(b, kernel_mask_words(p->dimensions) * lane_bytes, NULL)};
    r->rows = bench_keep(b, kernel_round_up(p->dimensions) * lane_bytes, NULL);
    r->lanes = bench_keep(b, kernel_round_up(p->dimensions) * lane_bytes, NULL);
    r->scratch = bench_keep(b, p->scratch_bytes + KERNEL_ALIGNMENT, NULL);
    rig_draw(r);
    rig_build(r);
    return r;
}
