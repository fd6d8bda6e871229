/* The largest requests that the product accepts. --help and the manual quote these. */
#ifndef BASE_BOUNDS_H
#define BASE_BOUNDS_H

enum {
    MIN_POPULATION = 10,
    MAX_POPULATION = 1000000,
    MAX_GENERATIONS = 1000000000,
    MAX_RUNS = 1000000,
    MAX_CELLS = 10000,
    MAX_THREADS = 1024,
    MAX_DIMENSIONS = 100000,
    MAX_POINTS = 10000000,
    MAX_OFFSETS = 129,
    MAX_AB_STEPS = 32,
    MAX_SEARCH_ORDER = 12,
    MAX_SEARCH_STAGES = 36,
    MAX_CHECK_ORDER = 14,
    MAX_CHECK_STAGES = 64,
    MAX_SCHEME_BYTES = 16 * 1024 * 1024,
    MAX_EIGENVALUES = 1000000,
    LEAST_DIGITS = 8,
    MAX_DIGITS = 10000
};

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
