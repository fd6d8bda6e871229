/* Stencils and Adams-Bashforth methods as a fitness: the sum over points of |row . weights - target|. */
#ifndef FAMILIES_WEIGHTS_TRAINING_H
#define FAMILIES_WEIGHTS_TRAINING_H

#include "engine/plan.h"
#include "families/weights/targets.h"

/* Table 3 of the paper. */
enum { STENCIL_POINTS = 800, ADAMS_POINTS = 6400, TRAINING_RUNS = 10 };

/* The published sizes are from that table too. */
strategy_sizes training_sizes(size_t weights);

/* Where a function is sampled. The points span [-4, 4) of its own axis, which is then stretched to give
 * `step`. */
typedef struct sampling {
    const target *function;
    size_t points;
    double step;      /* 0 for 8 / points */
    double amplitude; /* multiplies the function; 0 for 1 */
    bool unstretched; /* keep the axis, and centre the points on 0 instead */
} sampling;

static inline double sampling_step(const sampling *s) {
    return s->step > 0 ? s->step : 8 / (double)s->points;
}

/* `problem` points into this struct, so it must not be moved. Start from {0}. */
typedef struct training {
    problem problem;
    training_table table;
    double *values;
} training;

double training_bytes(size_t points, size_t weights);

/* The problem of that size, still without its data. */
problem training_problem(size_t points, size_t weights);

/* Makes a table of zeros for the caller to fill. */
evs_status training_start(training *t, size_t points, size_t weights, evs_error *error);
void training_free(training *t);

static inline double *training_row(const training *t, size_t point) {
    return t->values + point * (t->table.weights + 1);
}

/* Samples are computed in many digits and rounded once, so that they are the same on every platform. */
evs_status training_for_stencil(training *t, session *s, const sampling *where, const numbers *offsets,
                                size_t derivative, evs_error *error);
evs_status training_for_adams(training *t, session *s, const sampling *where, size_t steps, evs_error *error);

typedef struct conditioning {
    double floor;       /* the rounding error that the residual can have */
    double uncertainty; /* how far a weight can move within that; infinite if free, NaN when memory ran out */
} conditioning;

conditioning training_conditioning(const training *t, const double *weights);

#endif
