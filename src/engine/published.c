/* DE/rand/1/bin with the Cauchy adaptation of F and CR, and with newcomers, as in Appendix II of Erdbrink,
 * Krzhizhanovskaya and Sloot (arXiv:1312.7852). */
#include "engine/strategy.h"

#include <string.h>

static const double cauchy_spread = 0.1;

static void begin(population *pop) {
    (void)pop;
}

/* The first trials use the starting F and CR as they are. */
static draw_settings draws(const population *pop) {
    return (draw_settings){
        .population = pop->size, .means = pop->means, .spread = pop->generations > 1 ? cauchy_spread : 0};
}

/* A newcomer's own fitness has only now come in, so its trial's win was provisional. */
static void settle_newcomers(population *pop) {
    for (size_t k = 0; k < pop->reseed; k++) {
        const size_t i = pop->newcomers[k];
        pop->fitness[i] = pop->trial_fitness[pop->size + k];
        if (pop->fitness[i] < population_best_fitness(pop))
            pop->best = i;
        const unsigned lost = pop->trial_fitness[i] > pop->fitness[i];
        pop->won[i / KERNEL_GROUP] &= (uint8_t) ~(lost << i % KERNEL_GROUP);
        pop->marks[i] = false;
    }
}

static void replace_parents(population *pop) {
    pop->kernels->copy_winners(pop->won, pop->size, pop->row_length, pop->trial_rows, pop->rows, NULL);
    size_t winners = 0;
    control_means sums = {0};
    double best = population_best_fitness(pop);
    FOR_WINNERS(i, pop) {
        const double fitness = pop->trial_fitness[i];
        if (fitness < best) {
            best = fitness;
            pop->best = i;
        }
        winners++;
        sums.scale += pop->scale[i];
        sums.rate += pop->rate[i];
        pop->fitness[i] = fitness;
    }
    if (winners)
        pop->means[0] =
            (control_means){.scale = sums.scale / (double)winners, .rate = sums.rate / (double)winners};
}

static void start_newcomers(population *pop) {
    for (size_t k = 0; k < pop->reseed;) {
        const size_t index = random_below(&pop->stream, pop->size);
        if (index == pop->best || pop->marks[index])
            continue;
        population_draw_individual(pop, index);
        memcpy(population_row(pop, pop->size + k), population_row(pop, index),
               pop->row_length * sizeof(double));
        pop->marks[index] = true;
        pop->newcomers[k++] = index;
    }
}

static void select_and_adapt(population *pop) {
    if (pop->generations == 0)
        return;
    if (pop->generations > 1)
        settle_newcomers(pop);
    replace_parents(pop);
    start_newcomers(pop);
}

const strategy published_strategy = {.name = "published",
                                     .mutation = MUTATION_RAND,
                                     .first = {.scale = 0.6, .rate = 0.25},
                                     .least_scale = 0.1,
                                     .reseed = 5,
                                     .begin = begin,
                                     .draws = draws,
                                     .select = select_and_adapt};
