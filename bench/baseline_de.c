/* Ordinary careful C, left to the compiler: no intrinsics, no batches and no reordered sums, but no waste
 * either. A parent's fitness is remembered, the conditions share their products, and a run allocates once. */
#include "baseline_de.h"

#include "engine/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DONORS = 3, RESTARTS = 5, STAGES = 6, COUPLINGS = STAGES * (STAGES - 1) / 2 };

static const double PI = 3.14159265358979323846;
static const double FIRST_SCALE = 0.6, FIRST_RATE = 0.25, SPREAD = 0.1, LEAST_SCALE = 0.1;

typedef double (*fitness_function)(const void *data, const double *x);

static double training_fitness(const void *data, const double *w) {
    const training_table *table = data;
    const size_t weights = table->weights;
    double sum = 0;
    for (size_t point = 0; point < table->points; point++) {
        const double *row = table->values + point * (weights + 1);
        double error_at_point = row[weights];
        for (size_t j = 0; j < weights; j++)
            error_at_point += row[j] * w[j];
        sum += fabs(error_at_point);
    }
    return sum;
}

/* out = A v, for the strictly lower triangle `a` stored row after row. */
static inline void multiply(const double *a, const double *v, double *out) {
    for (size_t i = 0; i < STAGES; i++) {
        double sum = 0;
        for (size_t j = 0; j < i; j++)
            sum += *a++ * v[j];
        out[i] = sum;
    }
}

static inline void entrywise(const double *u, const double *v, double *out) {
    for (size_t i = 0; i < STAGES; i++)
        out[i] = u[i] * v[i];
}

static double order5_fitness(const void *data, const double *x) {
    (void)data;
    /* One vector over the stages for each rooted tree. In the names, A applies to all that follows it. */
    enum { ONE, C, C2, AC, C3, CAC, AC2, AAC, C4, C2AC, CAC2, CAAC, AC_AC, AC3, ACAC, AAC2, AAAC, TREES };
    static const double density[TREES] = {1, 2, 3, 6, 4, 8, 12, 24, 5, 10, 15, 30, 20, 20, 40, 60, 120};
    double v[TREES][STAGES];
    for (size_t i = 0; i < STAGES; i++)
        v[ONE][i] = 1;
    multiply(x, v[ONE], v[C]);
    entrywise(v[C], v[C], v[C2]);
    multiply(x, v[C], v[AC]);
    entrywise(v[C], v[C2], v[C3]);
    entrywise(v[C], v[AC], v[CAC]);
    multiply(x, v[C2], v[AC2]);
    multiply(x, v[AC], v[AAC]);
    entrywise(v[C], v[C3], v[C4]);
    entrywise(v[C], v[CAC], v[C2AC]);
    entrywise(v[C], v[AC2], v[CAC2]);
    entrywise(v[C], v[AAC], v[CAAC]);
    entrywise(v[AC], v[AC], v[AC_AC]);
    multiply(x, v[C3], v[AC3]);
    multiply(x, v[CAC], v[ACAC]);
    multiply(x, v[AC2], v[AAC2]);
    multiply(x, v[AAC], v[AAAC]);

    const double *b = x + COUPLINGS;
    double sum = 0;
    for (size_t tree = 0; tree < TREES; tree++) {
        double weight = 0;
        for (size_t i = 0; i < STAGES; i++)
            weight += b[i] * v[tree][i];
        sum += fabs(weight - 1 / density[tree]);
    }
    return sum;
}

typedef struct plain_run {
    fitness_function function;
    const void *data;
    size_t dimensions;
    size_t population;
    random_stream random;
    double *parents, *children;     /* a row for each individual */
    double *fitness, *scale, *rate; /* an entry for each individual */
    double mean_scale, mean_rate;
    uint64_t evaluations;
} plain_run;

static double evaluate(plain_run *run, const double *x) {
    const double residual = run->function(run->data, x);
    run->evaluations++;
    return isnan(residual) ? INFINITY : residual;
}

static void start_afresh(plain_run *run, size_t i) {
    double *x = run->parents + i * run->dimensions;
    for (size_t j = 0; j < run->dimensions; j++)
        x[j] = random_between(&run->random, -1, 1);
    run->fitness[i] = evaluate(run, x);
}

/* Fills chosen[1 ... count] with individuals that differ from each other and from chosen[0]. */
static void choose_others(plain_run *run, size_t *chosen, size_t count) {
    for (size_t k = 1; k <= count;) {
        chosen[k] = random_below(&run->random, run->population);
        size_t same = 0;
        while (chosen[same] != chosen[k])
            same++;
        if (same == k)
            k++;
    }
}

static void build_trial(plain_run *run, size_t i, double *trial) {
    const size_t n = run->dimensions;
    size_t chosen[1 + DONORS] = {i};
    choose_others(run, chosen, DONORS);
    const double *parent = run->parents + i * n, *base = run->parents + chosen[1] * n;
    const double *plus = run->parents + chosen[2] * n, *minus = run->parents + chosen[3] * n;
    const double scale = run->scale[i], rate = run->rate[i];
    const size_t forced = random_below(&run->random, n);
    for (size_t j = 0; j < n; j++) {
        const bool crosses = random_between(&run->random, 0, 1) <= rate || j == forced;
        trial[j] = crosses ? base[j] + scale * (plus[j] - minus[j]) : parent[j];
    }
}

static void compete(plain_run *run) {
    const size_t n = run->dimensions;
    double winners = 0, scales = 0, rates = 0;
    for (size_t i = 0; i < run->population; i++) {
        double *trial = run->children + i * n;
        build_trial(run, i, trial);
        const double residual = evaluate(run, trial);
        if (residual <= run->fitness[i]) {
            run->fitness[i] = residual;
            winners++;
            scales += run->scale[i];
            rates += run->rate[i];
        } else {
            memcpy(trial, run->parents + i * n, n * sizeof *trial);
        }
    }
    double *survivors = run->children;
    run->children = run->parents;
    run->parents = survivors;
    if (winners > 0) {
        run->mean_scale = scales / winners;
        run->mean_rate = rates / winners;
    }
}

/* A Cauchy draw round the mean, clamped to [least, 1]. */
static double redraw(plain_run *run, double mean, double least) {
    const double value = mean + SPREAD * tan(PI * random_between(&run->random, -0.5, 0.5));
    return value < least ? least : value > 1 ? 1 : value;
}

static size_t best_individual(const plain_run *run) {
    size_t best = 0;
    for (size_t i = 1; i < run->population; i++)
        if (run->fitness[i] < run->fitness[best])
            best = i;
    return best;
}

static plain_outcome evolve(fitness_function function, const void *data, size_t dimensions, size_t population,
                            size_t generations, uint64_t seed) {
    double *memory = population > RESTARTS ? calloc(population, (2 * dimensions + 3) * sizeof *memory) : NULL;
    if (!memory)
        return (plain_outcome){NAN, 0};
    plain_run run = {.function = function,
                     .data = data,
                     .dimensions = dimensions,
                     .population = population,
                     .random = random_for_run(seed, 0),
                     .fitness = memory,
                     .scale = memory + population,
                     .rate = memory + 2 * population,
                     .parents = memory + 3 * population,
                     .children = memory + (3 + dimensions) * population,
                     .mean_scale = FIRST_SCALE,
                     .mean_rate = FIRST_RATE};
    for (size_t i = 0; i < population; i++) {
        start_afresh(&run, i);
        run.scale[i] = FIRST_SCALE;
        run.rate[i] = FIRST_RATE;
    }
    for (size_t generation = 0; generation < generations; generation++) {
        compete(&run);
        for (size_t i = 0; i < population; i++) {
            run.scale[i] = redraw(&run, run.mean_scale, LEAST_SCALE);
            run.rate[i] = redraw(&run, run.mean_rate, 0);
        }
        size_t chosen[1 + RESTARTS] = {best_individual(&run)};
        choose_others(&run, chosen, RESTARTS);
        for (size_t k = 1; k <= RESTARTS; k++)
            start_afresh(&run, chosen[k]);
    }
    const plain_outcome outcome = {run.fitness[best_individual(&run)], run.evaluations};
    free(memory);
    return outcome;
}

plain_outcome plain_evolve_training(const training_table *table, size_t population, size_t generations,
                                    uint64_t seed) {
    return evolve(training_fitness, table, table->weights, population, generations, seed);
}

plain_outcome plain_evolve_order5(size_t population, size_t generations, uint64_t seed) {
    return evolve(order5_fitness, NULL, COUPLINGS + STAGES, population, generations, seed);
}
