#include "support/reference_kernels.h"

#include <math.h>
#include <stdlib.h>

double reference_cauchy(uint32_t bits) {
    const double x = (((double)bits + 0.5) / 0x1p32 - 0.5) * M_PI;
    const double q = x * x;
    return x * fma(q, fma(q, fma(q, -36, 6930), -270270), 2027025) /
           fma(q, fma(q, fma(q, q - 630, 51975), -945945), 2027025);
}

static bool draw_bounded(random_stream *stream, const size_t sizes[4], size_t values[4]) {
    const uint64_t first = random_next(stream);
    const uint64_t second = random_next(stream);
    const uint64_t halves[4] = {first & UINT32_MAX, first >> 32, second & UINT32_MAX, second >> 32};
    bool fair = true;
    for (size_t i = 0; i < 4; i++) {
        values[i] = (size_t)(halves[i] * sizes[i] >> 32);
        fair &= (halves[i] * sizes[i] & UINT32_MAX) >= ((uint64_t)1 << 32) % sizes[i];
    }
    return fair;
}

/* The individual that has `rank` untaken ones before it. */
static size_t untaken(size_t rank, const size_t *taken, size_t count) {
    for (size_t index = rank;; index++) {
        size_t below = 0;
        bool is_free = true;
        for (size_t i = 0; i < count; i++) {
            below += taken[i] < index;
            is_free &= taken[i] != index;
        }
        if (is_free && index - below == rank)
            return index;
    }
}

static void draw_published(reference_choices *c, random_stream *stream, const draw_settings *settings,
                           size_t parent, size_t dimensions, size_t values[4]) {
    const uint64_t noise = random_next(stream);
    c->scale = fmax(0.1, fmin(1, fma(reference_cauchy((uint32_t)(noise >> 32)), settings->spread,
                                     settings->means->scale)));
    c->rate =
        fmax(0, fmin(1, fma(reference_cauchy((uint32_t)noise), settings->spread, settings->means->rate)));

    const size_t n = settings->population;
    while (!draw_bounded(stream, (size_t[]){n - 1, n - 2, n - 3, dimensions}, values))
        c->redraws++;
    size_t taken[4] = {parent};
    for (size_t k = 0; k < KERNEL_DONORS; k++)
        c->donors[k] = taken[k + 1] = untaken(values[k], taken, k + 1);
}

static void draw_shade(reference_choices *c, random_stream *stream, const draw_settings *settings,
                       size_t parent, size_t dimensions, size_t values[4]) {
    const control_means means = settings->means[(parent / 8 + settings->turn) % KERNEL_MEMORIES];
    const uint64_t noise = random_next(stream);
    double bytes = 0;
    for (int k = 0; k < 4; k++)
        bytes += (double)(noise >> 8 * k & 255) - 127.5;
    c->scale = fmin(1, fabs(fma(reference_cauchy((uint32_t)(noise >> 32)), settings->spread, means.scale)));
    c->rate = fmax(0, fmin(1, fma(bytes * (1 / 147.8), settings->spread, means.rate)));

    const size_t n = settings->population;
    while (!draw_bounded(
        stream, (size_t[]){settings->elite_count, n - 1, n + settings->archived - 2, dimensions}, values))
        c->redraws++;
    c->donors[0] = settings->elite[values[0]];
    c->donors[1] = untaken(values[1], &parent, 1);
    c->donors[2] = untaken(values[2], (size_t[]){parent, c->donors[1]}, 2);
}

reference_choices reference_draw(mutation kind, random_stream *stream, const draw_settings *settings,
                                 size_t parent, size_t dimensions) {
    reference_choices c = {.mutation = kind};
    size_t values[4];
    (kind == MUTATION_RAND ? draw_published : draw_shade)(&c, stream, settings, parent, dimensions, values);
    for (size_t start = 0; start < dimensions; start += 64) {
        const size_t words = dimensions - start < 64 ? (dimensions - start + 3) / 4 : 16;
        for (size_t i = 0; i < words; i++) {
            const uint64_t word = random_next(stream);
            for (size_t field = 0; field < 4; field++)
                c.crosses[start + field * words + i] =
                    (double)(32767 - (word >> 16 * field & 32767)) < rint(c.rate * 32768);
        }
    }
    c.crosses[values[3]] = true;
    return c;
}

void reference_build(const reference_choices *choices, const double *rows, size_t row_length, size_t parent,
                     size_t dimensions, double *trial) {
    const double *base = rows + choices->donors[0] * row_length;
    const double *plus = rows + choices->donors[1] * row_length;
    const double *minus = rows + choices->donors[2] * row_length;
    for (size_t d = 0; d < dimensions; d++) {
        const double own = rows[parent * row_length + d], difference = plus[d] - minus[d];
        const double mutant = choices->mutation == MUTATION_RAND
                                  ? fma(choices->scale, difference, base[d])
                                  : fma(choices->scale, base[d] - own + difference, own);
        trial[d] = choices->crosses[d] ? mutant : own;
    }
}

void reference_keep_in_bounds(const row_bounds *bounds, const double *parent, size_t dimensions,
                              double *trial) {
    for (size_t d = 0; d < dimensions; d++)
        if (trial[d] < bounds->lower[d])
            trial[d] = bounds->lower[d] + (parent[d] - bounds->lower[d]) / 2;
        else if (trial[d] > bounds->upper[d])
            trial[d] = bounds->upper[d] + (parent[d] - bounds->upper[d]) / 2;
}

double reference_training_sum(const training_table *table, const double *weights) {
    double sum = 0;
    for (size_t n = 0; n < table->points; n++) {
        const double *row = table->values + n * (table->weights + 1);
        double residual = row[table->weights];
        for (size_t j = 0; j < table->weights; j++)
            residual = fma(row[j], weights[j], residual);
        sum += fabs(residual);
    }
    return sum;
}

double reference_order_conditions(const condition_table *table, condition_norm norm, const double *vector) {
    const size_t s = table->stages;
    double *g = calloc(table->count * s, sizeof *g);
    if (!g)
        return NAN;
    double sum = 0;
    for (size_t t = 0; t < table->count; t++) {
        const kernel_tree *tree = &table->trees[t];
        const double *a = vector;
        double residual = -tree->target;
        for (size_t i = 0; i < s; i++) {
            double image = 0;
            for (size_t j = 0; j < i; j++)
                image = fma(*a++, g[tree->right * s + j], image);
            g[t * s + i] = t ? g[tree->left * s + i] * image : 1;
            residual = fma(vector[s * (s - 1) / 2 + i], g[t * s + i], residual);
        }
        sum = norm == NORM_SQUARES ? fma(residual * tree->weight, residual, sum) : sum + fabs(residual);
    }
    free(g);
    return sum;
}
