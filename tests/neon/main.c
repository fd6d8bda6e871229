/* The NEON kernels against the reference kernels, and the bits of the engine against another machine's. */
#include "engine/evolution.h"
#include "engine/plan.h"
#include "support/reference_kernels.h"

#include <stdio.h>

static void training_sum(const void *data, const kernel_set *kernels, const lane_batch *batch, size_t live,
                         void *scratch, double *fitness) {
    (void)live;
    (void)scratch;
    kernels->training_sum(data, batch, fitness);
}

static bool print_evolution(const strategy *chosen) {
    enum { POINTS = 333, WEIGHTS = 5 };
    double values[POINTS * (WEIGHTS + 1)];
    random_stream stream = random_for_run(1, 0);
    for (size_t i = 0; i < sizeof values / sizeof values[0]; i++)
        values[i] = random_between(&stream, -1, 1);
    const problem p = {.dimensions = WEIGHTS,
                       .points = POINTS,
                       .cost = 1,
                       .batch = 16,
                       .start_low = -1,
                       .start_high = 1,
                       .evaluate = training_sum,
                       .data = &(training_table){values, POINTS, WEIGHTS}};
    evolution e = {plan_of(&p, chosen, (run_sizes){37, 200, 200}), .seed = 1, .runs = 2};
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
    bool same =
        comparison_matches_reference(set) && trials_match_reference(set, 999983, 3, &redraws) && redraws > 0;
    for (size_t size = 1; size <= 12; size++)
        same = same && trials_match_reference(set, 37, size * size, &redraws) &&
               trials_match_reference(set, 350, size * (size + 1) / 2, &redraws) &&
               training_matches_reference(set, size, 333) &&
               conditions_match_reference(set, size, size < 7 ? size : 7);
    fprintf(stderr, "%s kernels %s the reference kernels\n", set->name, same ? "equal" : "DIFFER FROM");
    return same && print_evolution(&published_strategy) && print_evolution(&shade_strategy) ? 0 : 1;
}
