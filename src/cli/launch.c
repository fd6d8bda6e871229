#include "cli/launch.h"

#include "base/bounds.h"
#include "base/error.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static evs_team *team;
static void (*finish)(evs_team *);

static long variable(const char *name) {
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) : -1;
}

/* This process's rank, or -1 if it is on its own. */
static long launched_rank(void) {
    static const char *const launchers[][2] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                               {"PMI_RANK", "PMI_SIZE"},
                                               {"PMIX_RANK", "SLURM_STEP_NUM_TASKS"}};
    for (size_t i = 0; variable("EVOSCHEME_MPI") != 0 && i < COUNT_OF(launchers); i++)
        if (variable(launchers[i][0]) >= 0 && variable(launchers[i][1]) > 1)
            return variable(launchers[i][0]);
    return -1;
}

bool launch_is_follower(void) {
    return team ? team->rank > 0 : launched_rank() > 0;
}

evs_status launch_join(evs_error *error) {
    if (launched_rank() < 0)
        return EVS_OK;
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
    return start(&team, error);
}

const evs_team *launch_team(void) {
    return team;
}

void launch_leave(void) {
    if (team)
        finish(team);
}
