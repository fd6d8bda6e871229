/* Timing other programs: evoscheme itself, and the peers. */
#ifndef BENCH_PROGRAM_H
#define BENCH_PROGRAM_H

#include "bench/workload.h"

/* Runs evoscheme in the build folder, with printf-style arguments, which are split at spaces, and --json.
 * Returns the seconds from start to exit, and the document in `document` unless that is NULL; the caller
 * releases it. */
double program_time(bench *b, json_t **document, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

typedef struct peer {
    const char *program;
    const char *algorithm;
} peer;

/* The installed peers; NULL past the last. */
const peer *peer_at(size_t index);

bool peer_is_installed(const char *program);

/* Runs a peer with printf-style arguments, and reads its time, evaluations and residual. */
timed_run peer_time(bench *b, const char *program, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Runs a peer with the workload's problem, population, generations and target. Start-up is not timed. */
timed_run peer_run(bench *b, const peer *p, const workload *w, uint64_t seed);

#endif
