/* Cases, and the runner that samples them. A suite registers cases; see suites.h. */
#ifndef BENCH_RUNNER_H
#define BENCH_RUNNER_H

#include "bench/report.h"

/* The tolerance for a case whose yardstick uses other parts of the core, so that a busy sibling thread or
 * another layout in memory moves their ratio. */
#define UNLIKE_TOLERANCE 0.25

typedef struct bench bench;

/* Takes one positive sample, ideally in milliseconds. On failure it sets the bench's status and error. */
typedef double (*sampler)(bench *b, void *data);

typedef struct bench_case {
    const char *unit; /* "s" means that less is better; otherwise more is */
    sampler sample;
    void *data;
    struct bench_case *yardstick; /* sampled right beside this case; may be NULL */
    double ratio_scale;           /* multiplies the ratio, where the units differ; 0 for 1 */
    double target;                /* this and the next two are as in `figure` */
    double tolerance;
    bool own_kernels;
    bool is_tally;                    /* it counts successes, so 0 is a sample too */
    const struct bench_case *control; /* when that misses its target, this case counts as disturbed */

    /* The runner's own. */
    char name[NAME_BYTES];
    size_t repeats;
    bool wanted;
    bool is_yardstick;
    size_t gave_up;
    struct series {
        double *at;
        size_t count;
    } values, ratios;
    struct bench_case *next;
} bench_case;

/* Start from {0}. */
struct bench {
    machine machine;
    bool quick;
    size_t repeats; /* for the cases that are added next */
    size_t round;   /* counts the samples of the case under way: a seed that it shares with its yardstick */
    bool gave_up;   /* a sampler sets this when it ran out of time */
    evs_status status;
    evs_error error;
    bench_case *cases;
    bench_case gauge; /* sampled once a round, for the machine's core_gauge */
    struct holding *holdings;
};

/* Zeroed, aligned memory that lasts as long as the bench, which calls `release`, unless NULL, on it at the
 * end. Exits when memory runs out. */
void *bench_keep(bench *b, size_t bytes, void (*release)(void *));

/* Registers a case under a printf-style name. Names are keys of the baseline, and must stay. */
bench_case *bench_add(bench *b, bench_case c, const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Notes a failure, if it is one and the first. Says whether all is still well. */
bool bench_check(bench *b, evs_status status);

/* Adds a full set of repeats to each wanted case, interleaved. */
evs_status bench_measure(bench *b);

/* Replaces the report with one figure for each case, in their order. */
evs_status bench_report(bench *b, report *r);

void bench_free(bench *b);

#endif
