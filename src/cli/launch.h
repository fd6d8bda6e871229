/* Running as one of several processes. MPI is loaded only when a launcher has started more than one. */
#ifndef CLI_LAUNCH_H
#define CLI_LAUNCH_H

#include <evoscheme/search.h>
#include <stdbool.h>

/* Whether another process speaks for this one. */
bool launch_is_follower(void);

/* Joins the other processes, if there are any. They wait for this, so it is called even after a failure,
 * which is given as `status` and comes back. `saves` says that there is a checkpoint. */
evs_status launch_join(evs_status status, bool saves, evs_error *error);

/* NULL for a process on its own. */
const evs_team *launch_team(void);

/* Whether the search must stop because another process has left it. */
bool launch_is_deserted(void);

/* Leaves the other processes, and returns the status to exit with. A message left in `error` is to be
 * printed. Rank 0 answers for the whole job, so the others come back with EVS_OK once it has heard them. */
evs_status launch_leave(evs_status status, evs_error *error);

#endif
