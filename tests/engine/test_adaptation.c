#include "engine/adaptation.h"

#include <criterion/criterion.h>
#include <math.h>

enum { DIMENSIONS = 8, BROOD = 12 };

/* Its least value is 0, where all coordinates are 1. Its axes are skew, and 1000 times apart in length. */
static double valley(const double *x) {
    double sum = 0, along = 0;
    for (size_t i = 0; i < DIMENSIONS; i++) {
        along += x[i] - 1;
        sum += pow(1e6, (double)i / (DIMENSIONS - 1)) * along * along;
    }
    return sum;
}

static double descend(uint64_t seed, double step, double reach) {
    random_stream stream = random_for_run(seed, 0);
    adaptation a;
    adaptation_start(&a, DIMENSIONS, step);
    for (size_t generation = 0; generation < 800; generation++) {
        offspring brood[BROOD];
        for (size_t k = 0; k < BROOD; k++) {
            adaptation_draw(&a, &brood[k], &stream);
            brood[k].fitness = fabs(brood[k].x[0]) < reach ? valley(brood[k].x) : INFINITY;
        }
        adaptation_learn(&a, brood, BROOD);
    }
    return valley(a.mean);
}

Test(engine_adaptation, learns_the_shape_of_a_narrow_valley) {
    for (uint64_t seed = 1; seed <= 4; seed++)
        cr_assert(descend(seed, 0.01, INFINITY) < 1e-12);
}

Test(engine_adaptation, shortens_steps_that_cannot_be_measured) {
    for (uint64_t seed = 1; seed <= 4; seed++)
        cr_assert(descend(seed, 1e4, 2) < 1e-8);
}
