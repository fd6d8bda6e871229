/* An adaptive Runge-Kutta solver for small model problems, with one problem in each lane. */
#ifndef KERNELS_SOLVER_H
#define KERNELS_SOLVER_H

#include "kernels.h"

enum { MODEL_DIMENSIONS = 4, MODEL_PARAMETERS = 6, SOLVER_STAGES = 40 };

/* models.h has their equations. */
typedef enum model_kind {
    MODEL_ORBIT,
    MODEL_GALAXY,
    MODEL_WELL,
    MODEL_PENDULUMS,
    MODEL_TOP,
    MODEL_MIXING,
    MODEL_PREDATOR,
    MODEL_REACTION,
    MODEL_FEEDBACK,
    MODEL_NERVE,
    MODEL_SPRING,
    MODEL_CHAIN,
    MODEL_WAVE,
    MODEL_GROWTH,
    MODEL_PURSUIT,
    MODEL_KINDS
} model_kind;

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

static inline size_t model_dimensions(model_kind kind) {
    switch (kind) {
    case MODEL_GROWTH:
        return 1;
    case MODEL_PREDATOR:
    case MODEL_NERVE:
    case MODEL_SPRING:
    case MODEL_WAVE:
    case MODEL_PURSUIT:
        return 2;
    case MODEL_TOP:
    case MODEL_MIXING:
    case MODEL_REACTION:
    case MODEL_FEEDBACK:
        return 3;
    default:
        return MODEL_DIMENSIONS;
    }
}

#endif
