/* The benchmark's command line. */
#ifndef BENCH_OPTIONS_H
#define BENCH_OPTIONS_H

#include "bench/suites.h"

/* Start from {0}. */
typedef struct options {
    bool named[MOST_SUITES];
    bool only, all, quick, json, history, peers, counts, help;
    const char *out;
    const char *compare;
    const char *against;
} options;

evs_status options_read(options *o, int count, char **words, evs_error *error);
void options_print_help(void);

#endif
