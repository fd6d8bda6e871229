#include "cli/launch.h"

#include "base/bounds.h"
#include "base/error.h"
#include "cli/farewell.h"
#include "cli/message.h"
#include "cli/stand_in.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* How long the others leave rank 0 to speak first, and how long a launcher gets to pass a message on. */
enum { FOLLOWER_SILENCE_SECONDS = 3, RELAY_SECONDS = 1 };

/* What the launcher says of this process. On its own, it is rank 0 of 1. */
typedef struct placement {
    long rank, ranks;
} placement;

static evs_team *mpi;
static void (*finish)(evs_team *);
static farewells members;

static long variable(const char *name) {
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) : -1;
}

static placement launched(void) {
    static const char *const launchers[][2] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                               {"PMI_RANK", "PMI_SIZE"},
                                               {"PMIX_RANK", "SLURM_STEP_NUM_TASKS"}};
    for (size_t i = 0; variable("EVOSCHEME_MPI") != 0 && i < COUNT_OF(launchers); i++) {
        const placement found = {.rank = variable(launchers[i][0]), .ranks = variable(launchers[i][1])};
        if (found.rank >= 0 && found.ranks > 1)
            return found;
    }
    return (placement){.rank = 0, .ranks = 1};
}

/* The descriptor on which MPICH's launcher listens, or -1 under another. */
static int mpich_socket(void) {
    return (int)variable("PMI_FD");
}

bool launch_is_follower(void) {
    return mpi ? mpi->rank > 0 : launched().rank > 0;
}

static evs_status start_mpi(placement place, evs_error *error) {
    /* Open MPI's own plug-ins need its symbols to be global. */
    void *library = dlopen(EVS_MPI_LIBRARY, RTLD_NOW | RTLD_GLOBAL);
    void *symbols[] = {library ? dlsym(library, "evs_mpi_start") : NULL,
                       library ? dlsym(library, "evs_mpi_finish") : NULL};
    if (!symbols[0] || !symbols[1])
        return FAIL(error, EVS_SYSTEM_ERROR,
                    "several processes were started, but MPI support is missing (%.200s): install "
                    "evoscheme-mpi, or libopenmpi-dev and build again, "
                    "or set EVOSCHEME_MPI=0 to run each on its own",
                    dlerror());
    evs_status (*start)(evs_team **, evs_error *);
    memcpy(&start, &symbols[0], sizeof start);
    memcpy(&finish, &symbols[1], sizeof finish);
    TRY(start(&mpi, error));
    if (mpi->ranks > 1) {
        farewells_start(&members, mpi);
        return EVS_OK;
    }
    finish(mpi);
    mpi = NULL;
    return REFUSE(
        error,
        "the launcher started %ld processes, but they cannot find each other, as when it belongs to "
        "another MPI: use the launcher of the MPI that evoscheme was built with (Debian has mpirun.openmpi "
        "and mpirun.mpich)",
        place.ranks);
}

evs_status launch_join(evs_status status, bool saves, evs_error *error) {
    const placement place = launched();
    if (place.ranks == 1)
        return status;
    if (status == EVS_OK && saves && place.rank == 0 && mpich_socket() >= 0)
        stand_in_start();
    const evs_status started = start_mpi(place, status == EVS_OK ? error : NULL);
    return status == EVS_OK ? started : status;
}

const evs_team *launch_team(void) {
    return mpi ? &members.team : NULL;
}

bool launch_is_deserted(void) {
    return members.deserted;
}

static bool is_failure(evs_status status) {
    return status == EVS_BAD_INPUT || status == EVS_SYSTEM_ERROR;
}

/* For a process that failed before it could join. Those that did get further wait for it inside MPI. */
static void fail_alone(evs_status status, evs_error *error) {
    /* A cause that all processes share is rank 0's to tell, and its exit ends the others. */
    if (launch_is_follower() && sleep(FOLLOWER_SILENCE_SECONDS) > 0)
        error->message[0] = '\0';
    /* MPICH's launcher ends them only when asked. It makes each of its processes a group's leader: any other
     * was started by a script, which decides for itself what a failure means. */
    if (mpich_socket() < 0 || getpgrp() != getpid())
        return;
    if (error->message[0])
        output_message(error->message);
    error->message[0] = '\0';
    sleep(RELAY_SECONDS);
    char request[64];
    snprintf(request, sizeof request, "cmd=abort exitcode=%d\n", (int)status);
    send(mpich_socket(), request, strlen(request), MSG_NOSIGNAL);
}

evs_status launch_leave(evs_status status, evs_error *error) {
    const bool follows = launch_is_follower();
    const bool together = mpi && farewells_exchange(&members, status, error);
    /* Ending MPI waits for every process, and one that was not heard may be dead. */
    if (together)
        finish(mpi);
    if (!follows && !is_failure(status) && members.status != EVS_OK) {
        *error = members.cause;
        return members.status;
    }
    if (follows && (together || status == EVS_GOAL_NOT_MET))
        return EVS_OK;
    if (!mpi && launched().ranks > 1 && is_failure(status))
        fail_alone(status, error);
    return status;
}
