#include "engine/population.h"

#include "base/system.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double first_scale = 0.6;
static const double first_rate = 0.25;
static const double cauchy_spread = 0.1;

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

static size_t lay_out(population *pop, const problem *p, size_t size, void *block) {
    const size_t lanes = kernel_round_up(size + NEWCOMERS);
    *pop = (population){.problem = p,
                        .size = size,
                        .lanes = lanes,
                        .row_length = kernel_round_up(p->dimensions),
                        .memory = block};
    carver c = {block, 0};
    pop->rows = carve(&c, lanes * pop->row_length * sizeof(double));
    pop->fitness = carve(&c, lanes * sizeof(double));
    pop->streams = carve(&c, lanes / KERNEL_GROUP * sizeof(stream_group));
    pop->next_streams = carve(&c, lanes / KERNEL_GROUP * sizeof(stream_group));
    pop->winning_rows = carve(&c, lanes * pop->row_length * sizeof(double));
    pop->trial_fitness = carve(&c, lanes * sizeof(double));
    pop->scale = carve(&c, lanes * sizeof(double));
    pop->rate = carve(&c, lanes * sizeof(double));
    pop->won = carve(&c, lanes / KERNEL_GROUP);
    return c.used;
}

typedef struct batch_scratch {
    uint64_t *donors;
    uint64_t *masks;
    double *rows;
    double *lanes;
    void *for_problem;
} batch_scratch;

/* Every part is a whole number of vectors long, because the batch is. */
static inline batch_scratch lay_out_scratch(const problem *p, void *block) {
    batch_scratch s = {.donors = block};
    s.masks = s.donors + KERNEL_DONORS * p->batch;
    s.rows = (void *)(s.masks + kernel_mask_words(p->dimensions) * p->batch);
    s.lanes = s.rows + kernel_round_up(p->dimensions) * p->batch;
    s.for_problem = s.lanes + kernel_round_up(p->dimensions) * p->batch;
    return s;
}

size_t population_bytes(const problem *p, size_t size) {
    population measured;
    return lay_out(&measured, p, size, NULL);
}

size_t population_scratch_bytes(const problem *p) {
    const size_t words =
        KERNEL_DONORS + kernel_mask_words(p->dimensions) + 2 * kernel_round_up(p->dimensions);
    return words * p->batch * sizeof(double) + p->scratch_bytes;
}

size_t population_batches(const problem *p, size_t size) {
    return (size + NEWCOMERS + p->batch - 1) / p->batch;
}

/* Until it is evaluated, an individual loses to any trial. */
static void start_individual(population *pop, size_t index) {
    const problem p = *pop->problem;
    random_stream stream = pop->state.stream;
    double *row = pop->rows + index * pop->row_length;
    for (size_t d = 0; d < p.dimensions; d++)
        row[d] = random_between(&stream, p.start_low, p.start_high);
    pop->state.stream = stream;
    pop->fitness[index] = INFINITY;
}

bool population_start(population *pop, const problem *p, const kernel_set *kernels, size_t size,
                      random_stream stream) {
    void *block = system_aligned(population_bytes(p, size));
    if (!block)
        return false;
    lay_out(pop, p, size, block);
    pop->kernels = kernels;
    pop->state = (population_state){.stream = stream, .mean_scale = first_scale, .mean_rate = first_rate};
    for (size_t i = 0; i < pop->lanes; i++) {
        random_jump(&stream);
        for (size_t w = 0; w < 4; w++)
            pop->streams[i / KERNEL_GROUP].word[w][i % KERNEL_GROUP] = stream.word[w];
        pop->trial_fitness[i] = INFINITY;
        if (i < size)
            start_individual(pop, i);
        else
            pop->fitness[i] = -INFINITY; /* nothing beats it, so these lanes are never selected */
    }
    return true;
}

void population_free(population *pop) {
    free(pop->memory);
    pop->memory = NULL;
}

typedef struct saved_part {
    void *bytes;
    size_t size;
} saved_part;

enum { SAVED_PARTS = 3 };

static void list_saved_parts(const population *pop, saved_part parts[SAVED_PARTS]) {
    parts[0] = (saved_part){pop->rows, pop->lanes * pop->row_length * sizeof(double)};
    parts[1] = (saved_part){pop->fitness, pop->lanes * sizeof(double)};
    parts[2] = (saved_part){pop->streams, pop->lanes / KERNEL_GROUP * sizeof(stream_group)};
}

void population_save(const population *pop, text *out) {
    saved_part parts[SAVED_PARTS];
    list_saved_parts(pop, parts);
    text_add_bytes(out, &pop->state, sizeof pop->state);
    for (size_t i = 0; i < SAVED_PARTS; i++)
        text_add_bytes(out, parts[i].bytes, parts[i].size);
}

bool population_restore(population *pop, const char *bytes, size_t size) {
    saved_part parts[SAVED_PARTS];
    list_saved_parts(pop, parts);
    population_state state;
    if (size != sizeof state + parts[0].size + parts[1].size + parts[2].size)
        return false;
    memcpy(&state, bytes, sizeof state);
    for (size_t k = 0; k < NEWCOMERS; k++)
        if (state.best >= pop->size || state.newcomers[k] >= pop->size)
            return false;
    pop->state = state;
    bytes += sizeof state;
    for (size_t i = 0; i < SAVED_PARTS; bytes += parts[i++].size)
        memcpy(parts[i].bytes, bytes, parts[i].size);
    return true;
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
    const trial_plan plan = {lanes_before(pop->lanes, first, p->batch),
                             p->batch,
                             p->dimensions,
                             pop->scale + first,
                             pop->rate + first,
                             s.donors,
                             s.masks};
    size_t trials = 0;
    if (pop->state.generations > 0) {
        /* The first trials use the starting F and CR as they are. */
        const draw_settings settings = {pop->size, pop->state.mean_scale, pop->state.mean_rate,
                                        pop->state.generations > 1 ? cauchy_spread : 0};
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
    pop->kernels->build(&plan, pop->rows, first, s.rows, s.lanes);
}

void population_evaluate(const population *pop, size_t batch, void *scratch) {
    const problem *p = pop->problem;
    const batch_scratch s = lay_out_scratch(p, scratch);
    const size_t first = batch * p->batch;
    const size_t count = lanes_before(pop->lanes, first, p->batch);
    const size_t live = lanes_before(pop->size + (pop->state.generations > 1 ? NEWCOMERS : 0), first, count);
    p->evaluate(p->data, pop->kernels, &(lane_batch){s.lanes, p->batch, count}, live, s.for_problem,
                pop->trial_fitness + first);
    pop->kernels->compare(pop->trial_fitness + first, pop->fitness + first, count,
                          pop->won + first / KERNEL_GROUP);
    pop->kernels->copy_winners(pop->won + first / KERNEL_GROUP, count, pop->row_length, s.rows,
                               pop->winning_rows + first * pop->row_length);
}

static inline void take_fitness(population *pop, size_t index, size_t lane) {
    pop->fitness[index] = pop->trial_fitness[lane];
    if (pop->fitness[index] < population_best_fitness(pop))
        pop->state.best = index;
}

/* A newcomer's own fitness has only now come in, so its trial's win was provisional. */
static void settle_newcomers(population *pop) {
    for (size_t k = 0; k < NEWCOMERS; k++) {
        const size_t i = pop->state.newcomers[k];
        take_fitness(pop, i, pop->size + k);
        const unsigned lost = pop->trial_fitness[i] > pop->fitness[i];
        pop->won[i / KERNEL_GROUP] &= (uint8_t) ~(lost << i % KERNEL_GROUP);
    }
}

static void select_and_adapt(population *pop) {
    if (pop->state.generations > 1)
        settle_newcomers(pop);
    pop->kernels->copy_winners(pop->won, pop->lanes, pop->row_length, pop->winning_rows, pop->rows);

    size_t winners = 0;
    double scales = 0;
    double rates = 0;
    double best = population_best_fitness(pop);
    for (size_t start = 0; start < pop->lanes; start += 64)
        for (uint64_t bits = kernel_winner_bits(pop->won + start / KERNEL_GROUP, pop->lanes - start); bits;
             bits &= bits - 1) {
            const size_t i = start + (size_t)__builtin_ctzll(bits);
            const double fitness = pop->trial_fitness[i];
            if (fitness < best) {
                best = fitness;
                pop->state.best = i;
            }
            winners++;
            scales += pop->scale[i];
            rates += pop->rate[i];
            pop->fitness[i] = fitness;
        }
    if (winners) {
        pop->state.mean_scale = scales / (double)winners;
        pop->state.mean_rate = rates / (double)winners;
    }
}

static void start_newcomers(population *pop) {
    size_t *newcomers = pop->state.newcomers;
    for (size_t k = 0; k < NEWCOMERS;) {
        const size_t index = random_below(&pop->state.stream, pop->size);
        bool taken = index == pop->state.best;
        for (size_t earlier = 0; earlier < k; earlier++)
            taken |= newcomers[earlier] == index;
        if (taken)
            continue;
        start_individual(pop, index);
        memcpy(pop->rows + (pop->size + k) * pop->row_length, pop->rows + index * pop->row_length,
               pop->row_length * sizeof(double));
        newcomers[k++] = index;
    }
}

bool population_select(population *pop) {
    const double best_before = population_best_fitness(pop);
    if (pop->state.generations == 0) {
        for (size_t i = 0; i < pop->size; i++)
            take_fitness(pop, i, i);
    } else {
        select_and_adapt(pop);
        start_newcomers(pop);
        stream_group *used = pop->streams;
        pop->streams = pop->next_streams;
        pop->next_streams = used;
    }
    pop->state.generations++;
    return population_best_fitness(pop) < best_before;
}
