/* Success-history based adaptive Differential Evolution (Tanabe and Fukunaga, IEEE CEC 2013):
 * current-to-pbest/1/bin with an archive of replaced parents, and a short memory of the F and CR that gained.
 */
#include "engine/strategy.h"

#include <math.h>
#include <string.h>

static const double noise_spread = 0.1;

/* The elite is the best tenth. */
enum { ELITE_SHARE = 10, LEAST_ELITE = 2 };

static void begin(population *pop) {
    pop->turn = pop->archived = 0;
    pop->elite_count = pop->size / ELITE_SHARE > LEAST_ELITE ? pop->size / ELITE_SHARE : LEAST_ELITE;
    memset(pop->marks, 0, pop->size * sizeof *pop->marks);
    for (uint32_t i = 0; i < pop->elite_count; i++) {
        pop->elite[i] = i;
        pop->marks[i] = i + 1;
    }
}

static draw_settings draws(const population *pop) {
    return (draw_settings){.population = pop->size,
                           .means = pop->means,
                           .spread = noise_spread,
                           .turn = pop->generations,
                           .elite = pop->elite,
                           .elite_count = pop->elite_count,
                           .archived = pop->archived < pop->size ? pop->archived : pop->size};
}

/* Puts an individual at a place of the heap, or below it, under all who are worse. */
static void sink(population *pop, size_t place, uint32_t individual) {
    uint32_t *heap = pop->elite;
    for (size_t child; (child = 2 * place + 1) < pop->elite_count; place = child) {
        child += child + 1 < pop->elite_count && pop->fitness[heap[child + 1]] > pop->fitness[heap[child]];
        if (pop->fitness[heap[child]] <= pop->fitness[individual])
            break;
        heap[place] = heap[child];
        pop->marks[heap[place]] = (uint32_t)place + 1;
    }
    heap[place] = individual;
    pop->marks[individual] = (uint32_t)place + 1;
}

/* Fitness only ever falls, so the elite can be kept up without ranking the population. */
static inline void note_improvement(population *pop, size_t i) {
    if (pop->marks[i]) {
        sink(pop, pop->marks[i] - 1, (uint32_t)i);
    } else if (pop->fitness[i] < pop->fitness[pop->elite[0]]) {
        pop->marks[pop->elite[0]] = 0;
        sink(pop, 0, (uint32_t)i);
    }
}

static void find_first_elite(population *pop) {
    for (size_t place = pop->elite_count; place--;)
        sink(pop, place, pop->elite[place]);
    for (size_t i = pop->elite_count; i < pop->size; i++)
        note_improvement(pop, i);
}

/* The Lehmer mean, sum of w x^2 over sum of w x, leans towards large values, which keeps the search from
 * closing in too early. */
typedef struct lehmer_mean {
    double squares, values;
} lehmer_mean;

static void lehmer_add(lehmer_mean *mean, double weight, double value) {
    mean->squares += weight * value * value;
    mean->values += weight * value;
}

static double lehmer_or(lehmer_mean mean, double otherwise) {
    return mean.values > 0 && isfinite(mean.values) ? mean.squares / mean.values : otherwise;
}

static void select_and_adapt(population *pop) {
    if (pop->generations == 0) {
        find_first_elite(pop);
        return;
    }
    row_ring archive = {
        .rows = population_row(pop, pop->size), .capacity = pop->size, .next = pop->archived % pop->size};
    pop->kernels->copy_winners(pop->won, pop->size, pop->row_length, pop->trial_rows, pop->rows, &archive);
    lehmer_mean scales = {0}, rates = {0};
    FOR_WINNERS(i, pop) {
        const double fitness = pop->trial_fitness[i];
        const double gain = pop->fitness[i] < INFINITY ? pop->fitness[i] - fitness : 0;
        lehmer_add(&scales, gain, pop->scale[i]);
        lehmer_add(&rates, gain, pop->rate[i]);
        if (fitness < population_best_fitness(pop))
            pop->best = i;
        pop->fitness[i] = fitness;
        pop->archived++;
        note_improvement(pop, i);
    }
    control_means *renewed = &pop->means[pop->turn++ % KERNEL_MEMORIES];
    *renewed =
        (control_means){.scale = lehmer_or(scales, renewed->scale), .rate = lehmer_or(rates, renewed->rate)};
}

const strategy shade_strategy = {.name = "shade",
                                 .mutation = MUTATION_CURRENT_TO_PBEST,
                                 .first = {.scale = 0.5, .rate = 0.9},
                                 .archives = true,
                                 .restarts = true,
                                 .begin = begin,
                                 .draws = draws,
                                 .select = select_and_adapt};
