/* One run's population, and the steps of a generation: DE/rand/1/bin with the Cauchy adaptation of F and CR,
 * as in Appendix II of Erdbrink, Krzhizhanovskaya and Sloot (arXiv:1312.7852).
 *
 * Trials are built and evaluated a batch at a time, in any order and on any threads; selection is serial. */
#ifndef ENGINE_POPULATION_H
#define ENGINE_POPULATION_H

#include "base/text.h"
#include "engine/problem.h"
#include "engine/random.h"

enum { NEWCOMERS = 5 }; /* individuals that start afresh after each generation */

/* With the rows, the fitness and the streams, this is all that a run carries between generations. */
typedef struct population_state {
    random_stream stream; /* for starting individuals */
    size_t generations;   /* completed, counting the evaluation of the first population as one */
    size_t best;
    size_t newcomers[NEWCOMERS];
    double mean_scale;
    double mean_rate;
} population_state;

/* Lanes 0 ... size - 1 hold the trials. The next five evaluate the newcomers, and the rest are padding. */
typedef struct population {
    const problem *problem;
    const kernel_set *kernels;
    size_t size;
    size_t lanes;
    size_t row_length;
    population_state state;

    double *rows; /* the individuals, row by row, because donors are read at random */
    double *fitness;
    stream_group *streams;

    /* The generation under way. It changes nothing above until selection, so it can be abandoned. */
    stream_group *next_streams;
    double *winning_rows;
    double *trial_fitness;
    double *scale;
    double *rate;
    uint8_t *won;

    void *memory;
} population;

size_t population_bytes(const problem *p, size_t size);
size_t population_scratch_bytes(const problem *p);
size_t population_batches(const problem *p, size_t size);

/* Draws the first population. False when memory ran out. */
bool population_start(population *pop, const problem *p, const kernel_set *kernels, size_t size,
                      random_stream stream);
void population_free(population *pop);

/* Adds all that a run carries between generations. */
void population_save(const population *pop, text *out);

/* Takes that back into a population started with the same sizes. False, with nothing changed, if it does not
 * fit. */
bool population_restore(population *pop, const char *bytes, size_t size);

/* Builds one batch of trials in `scratch`, as a structure of arrays. */
void population_build(const population *pop, size_t batch, void *scratch);

/* Evaluates the batch in `scratch`, and sets aside the trials that may replace their parents. */
void population_evaluate(const population *pop, size_t batch, void *scratch);

/* Selects, adapts F and CR, and starts the newcomers. Says whether the best fitness strictly fell. */
bool population_select(population *pop);

static inline const double *population_best_row(const population *pop) {
    return pop->rows + pop->state.best * pop->row_length;
}

static inline double population_best_fitness(const population *pop) {
    return pop->fitness[pop->state.best];
}

#endif
