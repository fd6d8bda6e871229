#include "engine/population.h"

#include "base/bounds.h"
#include "base/system.h"
#include "engine/strategy.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Hands out aligned parts of one block. With no block it only measures. */
typedef struct carver {
    char *block;
    size_t used;
} carver;

static void *carve(carver *c, size_t bytes) {
    void *part = c->block ? c->block + c->used : NULL;
    c->used += (bytes + KERNEL_ALIGNMENT - 1) / KERNEL_ALIGNMENT * KERNEL_ALIGNMENT;
    return part;
}

static size_t row_count(const population *pop) {
    return pop->strategy->archives ? 2 * pop->lanes : pop->lanes;
}

static size_t lay_out(population *pop, const problem *p, const population_settings *settings, void *block) {
    const size_t lanes = kernel_round_up(settings->size + settings->reseed);
    *pop = (population){.problem = p,
                        .strategy = settings->strategy,
                        .objective = settings->strategy->restarts && p->smooth ? p->smooth : p->evaluate,
                        .size = settings->size,
                        .reseed = settings->reseed,
                        .first = settings->first,
                        .lanes = lanes,
                        .row_length = kernel_round_up(p->dimensions),
                        .memory = block};
    carver c = {.block = block};
    pop->rows = carve(&c, row_count(pop) * pop->row_length * sizeof(double));
    pop->fitness = carve(&c, lanes * sizeof(double));
    pop->streams = carve(&c, lanes / KERNEL_GROUP * sizeof(stream_group));
    pop->newcomers = carve(&c, pop->reseed * sizeof(size_t));
    pop->elite = carve(&c, pop->strategy->archives * lanes * sizeof(uint32_t));
    pop->marks = carve(&c, lanes * sizeof(uint32_t));
    pop->next_streams = carve(&c, lanes / KERNEL_GROUP * sizeof(stream_group));
    pop->trial_rows = carve(&c, lanes * pop->row_length * sizeof(double));
    pop->trial_fitness = carve(&c, lanes * sizeof(double));
    pop->scale = carve(&c, lanes * sizeof(double));
    pop->rate = carve(&c, lanes * sizeof(double));
    pop->won = carve(&c, lanes / KERNEL_GROUP);
    return c.used;
}

typedef struct batch_scratch {
    uint64_t *donors;
    uint64_t *masks;
    double *lanes;
    void *for_problem;
} batch_scratch;

/* Every part is a whole number of vectors long, because the batch is. */
static inline batch_scratch lay_out_scratch(const problem *p, void *block) {
    batch_scratch s = {.donors = block};
    s.masks = s.donors + KERNEL_DONORS * p->batch;
    s.lanes = (void *)(s.masks + kernel_mask_words(p->dimensions) * p->batch);
    s.for_problem = s.lanes + kernel_round_up(p->dimensions) * p->batch;
    return s;
}

size_t population_bytes(const problem *p, const population_settings *settings) {
    population measured;
    return lay_out(&measured, p, settings, NULL);
}

size_t population_scratch_bytes(const problem *p) {
    const size_t words = KERNEL_DONORS + kernel_mask_words(p->dimensions) + kernel_round_up(p->dimensions);
    return words * p->batch * sizeof(double) + p->scratch_bytes;
}

size_t population_batches(const problem *p, const population_settings *settings) {
    return (settings->size + settings->reseed + p->batch - 1) / p->batch;
}

void population_draw_individual(population *pop, size_t index) {
    const problem p = *pop->problem;
    random_stream stream = pop->stream;
    double *row = population_row(pop, index);
    if (p.start)
        for (size_t d = 0; d < p.dimensions; d++)
            row[d] = fmin(random_between(&stream, p.start->lower[d], p.start->upper[d]), p.start->upper[d]);
    else
        for (size_t d = 0; d < p.dimensions; d++)
            row[d] = random_between(&stream, p.start_low, p.start_high);
    pop->stream = stream;
    pop->fitness[index] = INFINITY;
}

void population_restart(population *pop) {
    pop->generations = pop->best = 0;
    for (size_t i = 0; i < pop->size; i++)
        population_draw_individual(pop, i);
    for (size_t i = 0; i < pop->lanes; i++)
        pop->trial_fitness[i] = INFINITY;
    for (size_t k = 0; k < KERNEL_MEMORIES; k++)
        pop->means[k] = pop->first;
    pop->strategy->begin(pop);
}

completed population_start(population *pop, const problem *p, const kernel_set *kernels,
                           const population_settings *settings, random_stream stream) {
    assert(settings->size >= MIN_POPULATION && settings->reseed < settings->size);
    assert(p->dimensions && p->batch % KERNEL_GROUP == 0);
    void *block = system_aligned(population_bytes(p, settings));
    if (!block)
        return false;
    lay_out(pop, p, settings, block);
    pop->kernels = kernels;
    pop->stream = stream;
    for (size_t i = 0; i < pop->lanes; i++) {
        random_jump(&stream);
        for (size_t w = 0; w < 4; w++)
            pop->streams[i / KERNEL_GROUP].word[w][i % KERNEL_GROUP] = stream.word[w];
        pop->fitness[i] = -INFINITY; /* nothing beats it, so lanes past the individuals are never selected */
    }
    population_restart(pop);
    /* A callback may run on into the padding, where it must find a vector that it can evaluate. */
    for (size_t i = pop->size; i < pop->lanes; i++)
        memcpy(population_row(pop, i), pop->rows, pop->row_length * sizeof(double));
    return true;
}

static bool fitnesses_agree(const population *pop) {
    const double best = population_best_fitness(pop), allowed = pop->problem->tolerance * fabs(best);
    for (size_t i = 0; i < pop->size; i++)
        if (!(pop->fitness[i] - best <= allowed))
            return false;
    return true;
}

static bool coordinates_agree(const population *pop) {
    const problem *p = pop->problem;
    const double *best = population_row(pop, pop->best);
    for (size_t d = 0; d < p->dimensions; d++) {
        const double range =
            p->start ? p->start->upper[d] - p->start->lower[d] : p->start_high - p->start_low;
        for (size_t i = 0; i < pop->size; i++)
            if (!(fabs(population_row(pop, i)[d] - best[d]) <= p->tolerance * range))
                return false;
    }
    return true;
}

bool population_has_converged(const population *pop) {
    return fitnesses_agree(pop) || coordinates_agree(pop);
}

void population_free(population *pop) {
    free(pop->memory);
    pop->memory = NULL;
}

field_list population_fields(population *pop) {
    _Static_assert(sizeof(control_means) == 2 * sizeof(double), "the means are saved as pairs of F and CR");
    const size_t learns = pop->strategy->archives;
    return (field_list){
        {{FIELD_ARRAY("stream", pop->stream.word, COUNT_OF(pop->stream.word))},
         {FIELD("age", pop->generations)},
         {FIELD("best", pop->best), .below = pop->size},
         {FIELD_ARRAY("newcomers", pop->newcomers, pop->reseed), .below = pop->size},
         {FIELD_ARRAY("means", (double *)pop->means, learns ? 2 * KERNEL_MEMORIES : 2)},
         {FIELD_ARRAY("rows", pop->rows, row_count(pop) * pop->row_length)},
         {FIELD_ARRAY("fitness", pop->fitness, pop->lanes)},
         {FIELD_ARRAY("streams", (uint64_t *)pop->streams, pop->lanes * COUNT_OF(pop->stream.word))},
         {FIELD_ARRAY("turn", &pop->turn, learns)},
         {FIELD_ARRAY("archived", &pop->archived, learns)},
         {FIELD_ARRAY("elite", pop->elite, pop->elite_count), .below = pop->size},
         {FIELD_ARRAY("elite-places", pop->marks, learns * pop->size), .below = pop->elite_count + 1}}};
}

static size_t lanes_before(size_t end, size_t first, size_t most) {
    if (end <= first)
        return 0;
    return end - first < most ? end - first : most;
}

void population_build(const population *pop, size_t batch, void *scratch) {
    const problem *p = pop->problem;
    const batch_scratch s = lay_out_scratch(p, scratch);
    const size_t first = batch * p->batch;
    const trial_plan plan = {.mutation = pop->strategy->mutation,
                             .count = lanes_before(pop->lanes, first, p->batch),
                             .stride = p->batch,
                             .dimensions = p->dimensions,
                             .scale = pop->scale + first,
                             .rate = pop->rate + first,
                             .donors = s.donors,
                             .masks = s.masks};
    size_t trials = 0;
    if (pop->generations > 0) {
        const draw_settings settings = pop->strategy->draws(pop);
        pop->kernels->draw(&settings, first, pop->streams + first / KERNEL_GROUP,
                           pop->next_streams + first / KERNEL_GROUP, &plan);
        trials = lanes_before(pop->size, first, plan.count);
    }
    /* An empty mask passes a row through, to be evaluated as it stands. */
    for (size_t lane = trials; lane < plan.count; lane++) {
        for (size_t word = 0; word < kernel_mask_words(p->dimensions); word++)
            s.masks[word * p->batch + lane] = 0;
        for (size_t donor = 0; donor < KERNEL_DONORS; donor++)
            s.donors[donor * p->batch + lane] = 0;
    }
    pop->kernels->build(&plan, p->bounds, pop->rows, first, pop->trial_rows + first * pop->row_length,
                        s.lanes);
}

void population_evaluate(const population *pop, size_t batch, void *scratch) {
    const problem *p = pop->problem;
    const batch_scratch s = lay_out_scratch(p, scratch);
    const size_t first = batch * p->batch;
    const size_t count = lanes_before(pop->lanes, first, p->batch);
    const size_t live = lanes_before(pop->size + (pop->generations > 1 ? pop->reseed : 0), first, count);
    pop->objective(p->data, pop->kernels, &(lane_batch){.x = s.lanes, .stride = p->batch, .count = count},
                   live, s.for_problem, pop->trial_fitness + first);
    pop->kernels->compare(pop->trial_fitness + first, pop->fitness + first, count,
                          pop->won + first / KERNEL_GROUP);
}

bool population_select(population *pop) {
    const double best_before = population_best_fitness(pop);
    if (pop->generations == 0) {
        for (size_t i = 0; i < pop->size; i++) {
            pop->fitness[i] = pop->trial_fitness[i];
            pop->best = pop->fitness[i] < population_best_fitness(pop) ? i : pop->best;
        }
    } else {
        stream_group *used = pop->streams;
        pop->streams = pop->next_streams;
        pop->next_streams = used;
    }
    pop->strategy->select(pop);
    pop->generations++;
    assert(pop->best < pop->size && !(population_best_fitness(pop) > best_before));
    return population_best_fitness(pop) < best_before;
}

double population_best_residual(const population *pop, void *scratch) {
    const problem *p = pop->problem;
    if (pop->objective == p->evaluate)
        return population_best_fitness(pop);
    const batch_scratch s = lay_out_scratch(p, scratch);
    const double *row = population_row(pop, pop->best);
    for (size_t d = 0; d < p->dimensions; d++)
        for (size_t lane = 0; lane < KERNEL_GROUP; lane++)
            s.lanes[d * p->batch + lane] = row[d];
    _Alignas(KERNEL_ALIGNMENT) double residuals[KERNEL_GROUP];
    p->evaluate(p->data, pop->kernels, &(lane_batch){.x = s.lanes, .stride = p->batch, .count = KERNEL_GROUP},
                1, s.for_problem, residuals);
    return isfinite(residuals[0]) ? residuals[0] : INFINITY;
}
