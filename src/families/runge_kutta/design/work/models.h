/* The work that a pair needs in a solver, measured on random problems of the kinds in kernels/models.h. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_WORK_MODELS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_WORK_MODELS_H

#include "base/completed.h"
#include "kernels/solver.h"

/* A sample has a group of problems of each kind, and a second one of orbits. */
enum { SAMPLE_GROUPS = MODEL_KINDS + 1, MODEL_SAMPLES = 64 };

typedef struct solved_group {
    model_group problems;
    model_ends truth;
    double tolerance;
} solved_group;

typedef struct model_set {
    const kernel_set *kernels;
    solved_group *groups;
    size_t samples;
} model_set;

/* Draws the problems, with tolerances that suit the order, and solves them closely. The caller frees
 * `groups`. */
completed models_start(model_set *set, size_t samples, size_t order, uint64_t seed,
                       const kernel_set *kernels);

/* Means of logarithms, over the problems. */
typedef struct model_score {
    double work;     /* of the evaluations that would make the error equal to the tolerance */
    double excess;   /* of the error over the tolerance */
    size_t failures; /* problems whose end was not reached */
} model_score;

/* On `count` samples from `first`, which wrap around. The pair needs no tolerance and no limits. */
model_score models_measure(const model_set *set, pair_table pair, size_t first, size_t count);

#endif
