#include "base/bounds.h"
#include "support/reference_kernels.h"

#include <criterion/criterion.h>
#include <math.h>

#define FOR_EACH_SET(set)                                                                                    \
    const kernel_set *set = NULL; /* NOLINT(bugprone-macro-parentheses) */                                   \
    for (size_t set_index = 0; ((set) = kernels_available(set_index)) != NULL; set_index++)

Test(kernels_dispatch, portable_is_always_there_and_last) {
    size_t count = 0;
    while (kernels_available(count))
        count++;
    cr_assert(count > 0 && kernels_available(count - 1) == kernels_find("portable"));
    cr_assert(kernels_find("auto") == kernels_available(0));
    cr_assert(kernels_find("sse9") == NULL);
}

Test(kernels_reference, trials) {
    const size_t dimensions[] = {1, 2, 3, 6, 10, 15, 16, 21, 24, 25, 28, 36, 45, 63, 64, 65, 129};
    size_t redraws = 0;
    FOR_EACH_SET(set) {
        for (size_t i = 0; i < COUNT_OF(dimensions); i++)
            cr_assert(trials_match_reference(set, i % 2 ? 10 : 350, dimensions[i], &redraws), "%s, %zu",
                      set->name, dimensions[i]);
    }
}

Test(kernels_reference, trials_where_an_index_is_redrawn) {
    FOR_EACH_SET(set) {
        size_t redraws = 0;
        cr_assert(trials_match_reference(set, 999983, 3, &redraws), "%s", set->name);
        cr_assert(redraws > 0);
    }
}

Test(kernels_reference, comparison) {
    FOR_EACH_SET(set) {
        cr_assert(comparison_matches_reference(set), "%s", set->name);
    }
}

Test(kernels_reference, training_sums) {
    FOR_EACH_SET(set) {
        for (size_t weights = 1; weights <= 12; weights++)
            cr_assert(training_matches_reference(set, weights, 330 + weights), "%s, %zu", set->name, weights);
        cr_assert(training_matches_reference(set, 129, 3), "%s", set->name);
    }
}

Test(kernels_reference, order_conditions) {
    FOR_EACH_SET(set) {
        for (size_t stages = 1; stages <= 11; stages++)
            for (size_t order = 1; order <= stages && order <= 8; order++)
                cr_assert(conditions_match_reference(set, stages, order), "%s, %zu, %zu", set->name, stages,
                          order);
    }
}

/* The reference kernels equal the others to the bit, so the distributions can be tested on them. */
Test(kernels_draws, cauchy_variates_have_the_right_quantiles) {
    for (uint64_t bits = 0; bits <= UINT32_MAX; bits += UINT32_MAX / 65535) {
        const double quantile = atan(reference_cauchy((uint32_t)bits)) / M_PI + 0.5;
        cr_assert(fabs(quantile - ((double)bits + 0.5) / 0x1p32) < 0x1p-32, "%llu", (unsigned long long)bits);
    }
}

Test(kernels_draws, donors_are_distinct_and_uniform_and_masks_follow_the_rate) {
    enum { SIZE = 10, PARENT = 4, DIMENSIONS = 21, DRAWS = 90000 };
    random_stream stream = random_for_run(3, 0);
    double donors[KERNEL_DONORS][SIZE] = {{0}};
    double crossed[DIMENSIONS] = {0};
    bool distinct = true;
    for (size_t n = 0; n < DRAWS; n++) {
        const reference_choices c =
            reference_draw(MUTATION_RAND, &stream,
                           &(draw_settings){SIZE, .means = &(control_means){0.6, 0.25}}, PARENT, DIMENSIONS);
        for (size_t k = 0; k < KERNEL_DONORS; k++) {
            donors[k][c.donors[k]]++;
            distinct &= c.donors[k] != PARENT && c.donors[k] != c.donors[(k + 1) % KERNEL_DONORS];
        }
        for (size_t d = 0; d < DIMENSIONS; d++)
            crossed[d] += c.crosses[d];
    }
    cr_assert(distinct);
    for (size_t k = 0; k < KERNEL_DONORS; k++)
        for (size_t i = 0; i < SIZE; i++)
            cr_assert(i == PARENT || fabs(donors[k][i] / DRAWS - 1.0 / (SIZE - 1)) < 0.006);
    for (size_t d = 0; d < DIMENSIONS; d++)
        cr_assert(fabs(crossed[d] / DRAWS - (0.25 + 0.75 / DIMENSIONS)) < 0.008);
}
