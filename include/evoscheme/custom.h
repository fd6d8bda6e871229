/* Differential Evolution on a problem of your own. */
#ifndef EVOSCHEME_CUSTOM_H
#define EVOSCHEME_CUSTOM_H

#include <evoscheme/result.h>
#include <evoscheme/search.h>
#include <math.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Sets fitness[i] for each i below `count`, which is at least 1. Coordinate d of vector i is
 * x[d * stride + i]. Both arrays are aligned to 64 bytes, and valid during the call only. The stride is a
 * multiple of 8, and a loop may run on to the next multiple of 8 after `count`: those lanes are ignored.
 *
 * Lower is better, and may be negative. NaN and both infinities rank last.
 *
 * It is called from all of the search's threads at once, or with evs_search.threads = 1 from the calling
 * thread alone. It must return: no longjmp, and no C++ exception. A seed gives the same bits at any thread
 * count as long as a vector's fitness depends on that vector alone. */
typedef void (*evs_fitness_fn)(const double *x, size_t stride, size_t count, double *fitness, void *user);

typedef struct evs_custom_problem {
    size_t size;
    size_t dimensions; /* from 1 to 100,000 */
    evs_fitness_fn fitness;
    void *user;       /* passed to `fitness` */
    double start_low; /* by default new vectors are uniform in this range; it is not a bound */
    double start_high;
    double target; /* a run ends once its fitness is this low; by default never */
    /* Roughly the multiplications in one vector's fitness, or three for each nanosecond; 0 for 10,000. It
     * decides how work is shared and how often progress is looked at, and never changes a result. */
    double cost;
    /* UTF-8, or NULL. A checkpoint cannot see into `fitness` or `user`, so rename it when they change. */
    const char *name;
    /* Each of these is NULL, or has an entry for each dimension. The fitness never sees a vector outside the
     * bounds. A bound may be infinite, and equal bounds fix a coordinate. */
    const double *lower;
    const double *upper;
    /* Where new vectors are drawn, inside the bounds; both or neither. Without them that is the whole range
     * of a coordinate with two finite bounds, and otherwise start_low to start_high, moved inside its bound.
     */
    const double *start_lower;
    const double *start_upper;
    /* A population has converged once its fitnesses differ by this share of the best, or each coordinate by
     * this share of its start range; 0 for never. Its run ends, or starts again if it is short of a target.
     */
    double tolerance;
    /* The most vectors in one call of `fitness`, which is rounded up to a multiple of 8; 0 to follow `cost`.
     * Where calls are dear, as in an interpreter, SIZE_MAX asks for a whole generation in each. */
    size_t batch;
    /* May be NULL. Asked after each call of `fitness`, on the same thread. Nonzero, from then on, says it
     * failed: its values are ignored, no checkpoint sees them, and the search ends with EVS_INTERRUPTED. */
    int (*failed)(void *user);
} evs_custom_problem;

#define EVS_CUSTOM_PROBLEM_DEFAULTS                                                                          \
    {                                                                                                        \
        sizeof(evs_custom_problem), 0, NULL, NULL, -1.0, 1.0, -HUGE_VAL, 0.0, NULL, NULL, NULL, NULL, NULL,  \
            0.0, 0, NULL                                                                                     \
    }

/* Minimises the fitness. `evolution` and `search` may be NULL, for 10 runs with a stall of 250, at most 2,500
 * generations, and a population of 15 a dimension, from 150 to 1,500. With the strategy "shade" it is 40 and
 * 2 a dimension, from 64 to 240, for at most 10,000 generations, and a run that stalls above a finite target
 * starts again. The caller frees *result. It has no scheme: evs_result_values(result, "best", ...) is the
 * best vector, and "residual" its fitness.
 *
 * EVS_OK says that the search ran, whether or not it reached the target. EVS_GOAL_NOT_MET says that no
 * fitness was finite: that result has no "best". EVS_INTERRUPTED comes with the best so far. */
EVS_API evs_status evs_evolve_custom(const evs_custom_problem *problem, const evs_evolution *evolution,
                                     const evs_search *search, evs_result **result, evs_error *error);

#ifdef __cplusplus
}
#endif

#endif
