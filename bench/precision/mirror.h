/* An adaptive solver that takes the steps of SciPy 1.10's RK45 with any pair, in a hundredth of the time. */
#ifndef BENCH_PRECISION_MIRROR_H
#define BENCH_PRECISION_MIRROR_H

#include "reference.h"

#include <stdbool.h>

enum { MIRROR_MOST_STAGES = 64 };

/* As SciPy holds a pair: the slope at the end of a step is no stage, but has the last weight in e. */
typedef struct {
    size_t stages, estimator_order;
    const double *a, *b, *c, *e; /* a is stages by stages, in rows */
} mirror_pair;

typedef struct {
    double relative, absolute;
    size_t most_evaluations;
} mirror_limits;

typedef struct {
    bool finished; /* false if the step became too small, or the evaluations too many */
    size_t evaluations, steps;
    double error; /* the largest at any step */
} mirror_run;

mirror_run mirror_solve(const mirror_pair *pair, const ivp *problem, const reference *truth,
                        const mirror_limits *limits);

#endif
