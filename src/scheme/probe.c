#include "scheme/probe.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef double stage_vector[MAX_CHECK_STAGES];

bool probe_start(probe *p, const numbers *a, const numbers *row, const rounding *r) {
    const size_t count = a->count + row->count;
    *p = (probe){row->count, calloc(3 * count, sizeof(double)), NULL, NULL};
    if (!p->x)
        return false;
    p->doubt = p->x + count;
    p->slope = p->doubt + count;
    for (size_t i = 0; i < count; i++) {
        const number *entry = i < a->count ? &a->at[i] : &row->at[i - a->count];
        p->x[i] = number_to_double(entry);
        p->doubt[i] = rounding_doubt(r, entry);
    }
    return true;
}

void probe_free(probe *p) {
    free(p->x);
}

static double row_times(const probe *p, size_t row, const double *g) {
    double sum = 0;
    for (size_t j = 0; j < row; j++)
        sum += p->x[row * p->stages + j] * g[j];
    return sum;
}

static void forward(const probe *p, const tree *trees, size_t t, double *g) {
    for (size_t i = 0; i < p->stages; i++)
        g[i] = 1;
    for (; t; t = trees[t].left) {
        stage_vector child;
        forward(p, trees, trees[t].right, child);
        for (size_t i = 0; i < p->stages; i++)
            g[i] *= row_times(p, i, child);
    }
}

/* Adds the slopes of weight . g(t). */
static void backward(const probe *p, const tree *trees, size_t t, const double *outer) {
    stage_vector weight;
    memcpy(weight, outer, p->stages * sizeof *weight);
    for (; t; t = trees[t].left) {
        stage_vector rest, child, passed = {0};
        forward(p, trees, trees[t].left, rest);
        forward(p, trees, trees[t].right, child);
        for (size_t i = 0; i < p->stages; i++) {
            for (size_t j = 0; j < i; j++) {
                p->slope[i * p->stages + j] += weight[i] * rest[i] * child[j];
                passed[j] += weight[i] * rest[i] * p->x[i * p->stages + j];
            }
            weight[i] *= row_times(p, i, child);
        }
        backward(p, trees, trees[t].right, passed);
    }
}

double probe_miss(const probe *p, const tree *trees, size_t t) {
    stage_vector g;
    forward(p, trees, t, g);
    return row_times(p, p->stages, g) - 1 / (double)trees[t].density;
}

double probe_carry(const probe *p, const tree *trees, size_t t) {
    const size_t square = p->stages * p->stages;
    memset(p->slope, 0, square * sizeof *p->slope);
    forward(p, trees, t, p->slope + square);
    backward(p, trees, t, p->x + square);
    double sum = 0;
    for (size_t i = 0; i < square + p->stages; i++)
        sum += fabs(p->slope[i]) * p->doubt[i];
    return sum;
}
