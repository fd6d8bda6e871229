/* Designs that the tests of `design rk` expect to succeed. EVS_TEST_SEED tries them at another seed. */
#ifndef TESTS_DESIGN_RK_DESIGNED_H
#define TESTS_DESIGN_RK_DESIGNED_H

#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <stdlib.h>

static inline uint64_t test_seed(void) {
    const char *seed = getenv("EVS_TEST_SEED");
    return seed ? strtoull(seed, NULL, 10) : 1;
}

static inline evs_result *designed(evs_rk_goal goal, size_t runs, size_t digits) {
    goal.size = sizeof goal;
    evs_search search = EVS_SEARCH_DEFAULTS;
    search.seed = test_seed();
    search.runs = runs;
    evs_result *result = NULL;
    evs_error error;
    cr_assert(evs_design_rk(&goal, &(evs_design){sizeof(evs_design), digits, 0}, &search, &result, &error) ==
                  EVS_OK,
              "%s", error.message);
    return result;
}

#endif
