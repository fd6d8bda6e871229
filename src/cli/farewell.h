/* Ending a team's command together. A process that is done, for whatever reason, says so to those who might
 * wait for it, so that no launcher is needed to end them and the cause reaches rank 0. */
#ifndef CLI_FAREWELL_H
#define CLI_FAREWELL_H

#include <evoscheme/search.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct farewells {
    evs_team team; /* for the search: it carries its messages, and keeps the farewells back */
    const evs_team *carrier;
    size_t heard;
    atomic_bool deserted; /* a process has left while the search still needed it */
    evs_status status;    /* the first failure heard of */
    evs_error cause;
} farewells;

/* `f` must not move afterwards. */
void farewells_start(farewells *f, const evs_team *carrier);

/* Tells how this process ended, and waits to hear the same: rank 0 from all, and the others from rank 0.
 * False if that took too long after a failure or an interruption, when a process may be dead. */
bool farewells_exchange(farewells *f, evs_status status, const evs_error *error);

#endif
