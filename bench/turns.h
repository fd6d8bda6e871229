/* Timing two programs under the same load.
 *
 * Both run at once on one core, so the system gives them turns of a few milliseconds, and each is charged its
 * own processor time. Whatever slows that core, such as work on its other hardware thread, slows both. */
#ifndef BENCH_TURNS_H
#define BENCH_TURNS_H

#include <evoscheme/status.h>
#include <stddef.h>

enum { SIDES = 2 };

typedef struct turn {
    const char *program;
    double seconds; /* user and system, from start to exit */
    int exit_code;  /* as a shell gives it */
} turn;

/* Gives both the same arguments, which are split at spaces, and discards their output. `round` picks the core
 * and who starts. */
evs_status turns_take(turn sides[SIDES], const char *arguments, size_t round, evs_error *error);

#endif
