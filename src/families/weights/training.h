/* Stencils and Adams-Bashforth methods as a fitness: the sum over points of |row . weights - target|. */
#ifndef FAMILIES_WEIGHTS_TRAINING_H
#define FAMILIES_WEIGHTS_TRAINING_H

#include "engine/plan.h"
#include "families/weights/targets.h"
#include "formats/read/samples.h"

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

/* Refuses a table that a user's samples have overflowed. */
evs_status training_check_finite(const training *t, const samples *s);

/* The function on the grid. Samples are computed in many digits and rounded once, so that they are the same
 * on every platform. Fill the first two, and free `spacing` after a start that succeeded. */
typedef struct sample_grid {
    const sampling *where;
    session *session;
    mpfr_ptr spacing; /* of the points on the function's own axis */
    mpfr_ptr x, value, work;
    mpfr_ptr spare; /* `spares` of them, for the caller */
} sample_grid;

evs_status sample_grid_start(sample_grid *g, size_t derivative, size_t spares, evs_error *error);

/* h^M times the M-th derivative, `shift` steps from a point. Stretching the axis does not change this. */
mpfr_ptr sample_grid_at(const sample_grid *g, size_t point, mpq_srcptr shift, size_t derivative);

bool sample_grid_interrupted(const sample_grid *g, size_t point);

typedef struct conditioning {
    double floor;       /* the rounding error that the residual can have */
    double uncertainty; /* how far a weight can move within that; infinite if free, NaN when memory ran out */
} conditioning;

conditioning training_conditioning(const training *t, const double *weights);

#endif
