/* The NEON kernels against their plain twins, and the bits of the engine against another machine's. */
#include "engine/evolution.h"
#include "support/twins.h"

#include <stdio.h>

static void training_sum(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                         void *scratch, double *fitness) {
    (void)live;
    (void)scratch;
    kernels->training_sum(data, batch, fitness);
}

static bool print_evolution(void) {
    enum { POINTS = 333, WEIGHTS = 5 };
    double values[POINTS * (WEIGHTS + 1)];
    random_stream stream = random_for_run(1, 0);
    for (size_t i = 0; i < sizeof values / sizeof values[0]; i++)
        values[i] = random_between(&stream, -1, 1);
    const problem p = {WEIGHTS, POINTS, 1, 16,           0,
                       0,       -1,     1, training_sum, &(training_table){values, POINTS, WEIGHTS}};
    evolution e = {&p, {sizeof e.settings, 37, 200, 200, 0}, 1, 0, 2, NULL};
    session s;
    const bool ran = session_start(&s, NULL, 2, NULL) == EVS_OK && evolution_run(&s, &e, 1, NULL) == EVS_OK;
    for (size_t run = 0; ran && run < e.runs; run++)
        printf("%a %a\n", evolution_record(&e, run)->residual, evolution_record(&e, run)->values[0]);
    evolution_free(&e);
    return ran;
}

int main(void) {
    const kernel_set *set = kernels_available(0);
    size_t redraws = 0;
    bool same = comparison_matches_twin(set) && trials_match_twin(set, 999983, 3, &redraws) && redraws > 0;
    for (size_t size = 1; size <= 12; size++)
        same = same && trials_match_twin(set, 37, size * size, &redraws) &&
               trials_match_twin(set, 350, 2 * size, &redraws) && training_matches_twin(set, size, 333) &&
               conditions_match_twin(set, size, size < 5 ? size : 5);
    fprintf(stderr, "%s kernels %s their twins\n", set->name, same ? "equal" : "DIFFER FROM");
    return same && print_evolution() ? 0 : 1;
}
