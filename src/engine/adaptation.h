/* An evolution strategy that adapts the shape of its mutations (Beyer and Sendhoff, IEEE Transactions on
 * Evolutionary Computation 21, 2017). It keeps no individual, only a mean that moves towards the better half
 * of each brood. So it suits a fitness that is measured on a new sample in each generation, where
 * Differential Evolution would keep whoever was once lucky. */
#ifndef ENGINE_ADAPTATION_H
#define ENGINE_ADAPTATION_H

#include "engine/random.h"

enum { MOST_ADAPTED = 40, MOST_OFFSPRING = 64 };

typedef struct adaptation {
    size_t dimensions;
    double step;
    double mean[MOST_ADAPTED], path[MOST_ADAPTED];
    double shape[MOST_ADAPTED * MOST_ADAPTED]; /* by rows of `dimensions` entries */
} adaptation;

typedef struct offspring {
    double normal[MOST_ADAPTED], x[MOST_ADAPTED];
    double fitness; /* for the caller to set: lower is better, and infinite is allowed */
} offspring;

/* At 0, with round mutations of this standard deviation. */
void adaptation_start(adaptation *a, size_t dimensions, double step);
void adaptation_draw(const adaptation *a, offspring *child, random_stream *stream);

/* Sorts the brood, best first, and moves on by one generation. */
void adaptation_learn(adaptation *a, offspring *brood, size_t count);

#endif
