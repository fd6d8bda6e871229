#include "engine/adaptation.h"

#include <assert.h>
#include <math.h>
#include <string.h>

void adaptation_start(adaptation *a, size_t dimensions, double step) {
    assert(dimensions <= MOST_ADAPTED);
    *a = (adaptation){.dimensions = dimensions, .step = step};
    for (size_t i = 0; i < dimensions; i++)
        a->shape[i * dimensions + i] = 1;
}

/* Marsaglia's polar method. */
static double draw_normal(random_stream *stream) {
    for (;;) {
        const double u = random_between(stream, -1, 1), v = random_between(stream, -1, 1);
        const double square = u * u + v * v;
        if (square > 0 && square < 1)
            return u * sqrt(-2 * log(square) / square);
    }
}

static double dot(const double *first, const double *second, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += first[i] * second[i];
    return sum;
}

void adaptation_draw(const adaptation *a, offspring *child, random_stream *stream) {
    const size_t n = a->dimensions;
    for (size_t i = 0; i < n; i++)
        child->normal[i] = draw_normal(stream);
    for (size_t i = 0; i < n; i++)
        child->x[i] = a->mean[i] + a->step * dot(a->shape + i * n, child->normal, n);
}

/* By insertion, which keeps ties in their order on every platform. */
static void sort(offspring *brood, size_t count) {
    for (size_t k = 1; k < count; k++) {
        const offspring moved = brood[k];
        size_t place = k;
        for (; place && moved.fitness < brood[place - 1].fitness; place--)
            brood[place] = brood[place - 1];
        brood[place] = moved;
    }
}

/* M becomes M (I + c1 / 2 (s s' - I) + cw / 2 (sum of w z z' - I)), for the path s and the parents' normals
 * z. */
static void reshape(adaptation *a, const offspring *parents, const double *weights, size_t count,
                    double mass) {
    const size_t n = a->dimensions;
    const double size = (double)n, by_path = 2 / ((size + 1.3) * (size + 1.3) + mass);
    const double by_parents = fmin(1 - by_path, 2 * (mass - 2 + 1 / mass) / ((size + 2) * (size + 2) + mass));
    for (size_t i = 0; i < n; i++) {
        double *row = a->shape + i * n, old[MOST_ADAPTED];
        memcpy(old, row, n * sizeof *row);
        const double along_path = by_path / 2 * dot(old, a->path, n);
        for (size_t j = 0; j < n; j++)
            row[j] = (1 - (by_path + by_parents) / 2) * old[j] + along_path * a->path[j];
        for (size_t k = 0; k < count; k++) {
            const double along = by_parents / 2 * weights[k] * dot(old, parents[k].normal, n);
            for (size_t j = 0; j < n; j++)
                row[j] += along * parents[k].normal[j];
        }
    }
}

void adaptation_learn(adaptation *a, offspring *brood, size_t count) {
    assert(count >= 2 && count <= MOST_OFFSPRING);
    sort(brood, count);
    const size_t n = a->dimensions;
    size_t parents = count / 2;
    while (parents && !isfinite(brood[parents - 1].fitness))
        parents--;
    /* Too many could not be measured: nearer to the mean, more can. */
    if (parents < count / 2)
        a->step *= 0.5 + (double)parents / (double)count;
    if (!parents || !n)
        return;

    double weights[MOST_OFFSPRING], total = 0;
    for (size_t k = 0; k < parents; k++)
        total += weights[k] = log(((double)parents + 0.5) / (double)(k + 1));
    for (size_t k = 0; k < parents; k++)
        weights[k] /= total;
    const double mass = 1 / dot(weights, weights, parents), rate = (mass + 2) / (mass + (double)n + 5);
    for (size_t i = 0; i < n; i++) {
        double normal = a->mean[i] = 0;
        for (size_t k = 0; k < parents; k++) {
            a->mean[i] += weights[k] * brood[k].x[i];
            normal += weights[k] * brood[k].normal[i];
        }
        a->path[i] = (1 - rate) * a->path[i] + sqrt(mass * rate * (2 - rate)) * normal;
    }
    reshape(a, brood, weights, parents, mass);
    /* The step grows when the path is longer than chance would make it. */
    a->step *= exp(fmin(1, rate / 2 * (dot(a->path, a->path, n) / (double)n - 1)));
}
