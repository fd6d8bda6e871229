/* Each stage is made as small on the spectrum as its row allows, as the residuals of GMRES are. */
#include "families/runge_kutta/design/step/start.h"

#include "families/runge_kutta/design/step/optimum.h"
#include "numerics/least_squares.h"

enum { SAMPLES_PER_STAGE = 3, WIDTH = MAX_SEARCH_STAGES + 1 };

/* Samples weigh between this and 1, so that attempts differ. */
static const double least_weight = 0.3;

/* The penalty on a row's entries, which settles what the samples leave open. */
static const double ridge = 0.1;

typedef struct sample {
    double complex z, stages[WIDTH];
    double weight;
} sample;

static void fit_row(const sample *samples, size_t count, size_t i, double *row) {
    double factor[WIDTH * WIDTH] = {0}, line[WIDTH];
    for (size_t j = 0; j < i; j++)
        factor[j * (i + 1) + j] = ridge;
    for (size_t m = 0; m < 2 * count; m++) {
        const sample *at = &samples[m / 2];
        const double complex part = m % 2 ? -I * at->weight : at->weight;
        for (size_t j = 0; j < i; j++)
            line[j] = creal(part * at->z * at->stages[j]);
        line[i] = -creal(part);
        least_squares_add_row(factor, line, i + 1);
    }
    least_squares_solve(factor, i + 1, row);
}

void step_start_stable(rk_system *s, random_stream *stream) {
    const step_optimum *best = s->task->goal.optimum;
    const size_t stages = rk_main_stages(&s->task->goal), count = SAMPLES_PER_STAGE * stages;
    sample samples[SAMPLES_PER_STAGE * MAX_SEARCH_STAGES];
    for (size_t m = 0; m < count; m++)
        samples[m] = (sample){.z = best->reach * rim_sample(&best->rim, m, count),
                              .stages = {1},
                              .weight = random_between(stream, least_weight, 1)};
    for (size_t i = 1; i <= stages; i++) {
        double *row = s->x + rk_row(s, i);
        fit_row(samples, count, i, row);
        for (sample *at = samples; at < samples + count; at++) {
            at->stages[i] = 1;
            for (size_t j = 0; j < i; j++)
                at->stages[i] += row[j] * at->z * at->stages[j];
        }
    }
}
