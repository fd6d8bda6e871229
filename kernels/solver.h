/* An adaptive Runge-Kutta solver for small model problems, with one problem in each lane. */
#ifndef KERNELS_SOLVER_H
#define KERNELS_SOLVER_H

#include "kernels.h"
#include "model_kinds.h"

enum { SOLVER_STAGES = 40 };

/* Problems of one kind, from t = 0. */
typedef struct model_group {
    _Alignas(64) double start[MODEL_DIMENSIONS][KERNEL_GROUP];
    double parameters[MODEL_PARAMETERS][KERNEL_GROUP];
    double end[KERNEL_GROUP];
    model_kind kind;
} model_group;

/* A pair whose last row of A is its weights, so that it has one stage more than a step has evaluations. */
typedef struct pair_table {
    size_t evaluations; /* under SOLVER_STAGES */
    const double *a;    /* a21, a31, a32, ... */
    const double *c, *e;
    double order;     /* the power of the step in the error estimate */
    double tolerance; /* both absolute and relative */
    double first_step;
    size_t most_tries;
} pair_table;

typedef struct model_ends {
    _Alignas(64) double y[MODEL_DIMENSIONS][KERNEL_GROUP];
    double t[KERNEL_GROUP];     /* short of the end if the tries ran out */
    double tries[KERNEL_GROUP]; /* steps, accepted or not */
} model_ends;

#endif
