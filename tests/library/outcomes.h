/* Comparing results. */
#ifndef LIBRARY_OUTCOMES_H
#define LIBRARY_OUTCOMES_H

#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <string.h>

/* The documents must be equal outside "performance", an object that holds no other. Frees both. */
static inline void assert_same_outcome(evs_result *first, evs_result *second) {
    cr_assert(first && second);
    const char *a = evs_result_json(first);
    const char *b = evs_result_json(second);
    const char *speed = strstr(a, "\"performance\"");
    const size_t before = speed ? (size_t)(speed - a) : strlen(a) + 1;
    cr_assert(strncmp(a, b, before) == 0, "%s\ndiffers from\n%s", a, b);
    if (speed)
        cr_assert_str_eq(strchr(speed, '}'), strchr(b + before, '}'));
    evs_result_free(first);
    evs_result_free(second);
}

#endif
