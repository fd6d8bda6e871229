/* One run's population, and the steps of a generation.
 *
 * Trials are built and evaluated a batch at a time, in any order and on any threads; selection is serial. */
#ifndef ENGINE_POPULATION_H
#define ENGINE_POPULATION_H

#include "base/completed.h"
#include "engine/problem.h"
#include "engine/random.h"
#include "jobs/fields.h"

typedef struct strategy strategy;

typedef struct population_settings {
    const strategy *strategy;
    size_t size;
    size_t reseed;       /* individuals that start afresh after each generation */
    control_means first; /* F and CR */
} population_settings;

/* Lanes 0 ... size - 1 hold the trials. The next `reseed` evaluate the newcomers, and the rest are padding.
 */
typedef struct population {
    const problem *problem;
    const kernel_set *kernels;
    const strategy *strategy;
    fitness_fn objective;
    size_t size, reseed;
    control_means first;
    size_t lanes;
    size_t row_length;

    /* All that a run carries between generations. */
    random_stream stream; /* for starting individuals */
    size_t generations;   /* completed since it was drawn, counting its first evaluation as one */
    size_t best;
    control_means means[KERNEL_MEMORIES];
    double *rows; /* the individuals, row by row, because donors are read at random; then the archive */
    double *fitness;
    stream_group *streams;
    size_t *newcomers;
    size_t turn;     /* the means that are renewed next */
    size_t archived; /* parents replaced so far */
    uint32_t *elite; /* a heap of the best individuals, with the worst of them first */

    size_t elite_count;
    uint32_t *marks; /* one for each individual: its place in the elite plus 1, or whether it is a newcomer */

    /* The generation under way. It changes nothing above until selection, so it can be abandoned. */
    stream_group *next_streams;
    double *trial_rows;
    double *trial_fitness;
    double *scale;
    double *rate;
    uint8_t *won;

    void *memory;
} population;

size_t population_bytes(const problem *p, const population_settings *settings);
size_t population_scratch_bytes(const problem *p);
size_t population_batches(const problem *p, const population_settings *settings);

/* Draws the first population. */
completed population_start(population *pop, const problem *p, const kernel_set *kernels,
                           const population_settings *settings, random_stream stream);
/* Whether the individuals agree to the problem's tolerance: in fitness, relative to the best, or in every
 * coordinate, relative to its start range. The second ends a search whose minimum is 0. */
bool population_has_converged(const population *pop);

void population_free(population *pop);

/* Draws every individual anew, and forgets what was learnt. The streams go on. */
void population_restart(population *pop);

/* Draws one individual anew. Until it is evaluated, it loses to any trial. */
void population_draw_individual(population *pop, size_t index);

/* All that a run carries between generations, as a checkpoint names it. */
field_list population_fields(population *pop);

/* Builds one batch of trials in `scratch`, as a structure of arrays. */
void population_build(const population *pop, size_t batch, void *scratch);

/* Evaluates the batch in `scratch`, and marks the trials that may replace their parents. */
void population_evaluate(const population *pop, size_t batch, void *scratch);

/* Selects, and adapts F and CR. Says whether the best fitness strictly fell. */
bool population_select(population *pop);

/* The problem's own measure of the best individual, also where its smooth form is the fitness. */
double population_best_residual(const population *pop, void *scratch);

static inline double *population_row(const population *pop, size_t index) {
    return pop->rows + index * pop->row_length;
}

static inline double population_best_fitness(const population *pop) {
    return pop->fitness[pop->best];
}

/* Loops `index` over the trials that won, in order. */
#define FOR_WINNERS(index, pop)                                                                              \
    for (size_t word_start = 0, index; word_start < (pop)->size; word_start += 64)                           \
        for (uint64_t bits = kernel_winner_bits((pop)->won, word_start);                                     \
             bits && ((index) = word_start + (size_t)__builtin_ctzll(bits), true); bits &= bits - 1)

#endif
