/* Running as one of several processes. MPI is loaded only when a launcher has started more than one. */
#ifndef CLI_LAUNCH_H
#define CLI_LAUNCH_H

#include <evoscheme/search.h>
#include <stdbool.h>

/* Whether another process speaks for this one. */
bool launch_is_follower(void);

/* Joins the other processes, if there are any. */
evs_status launch_join(evs_error *error);

/* NULL for a process on its own. */
const evs_team *launch_team(void);

/* Ends MPI after a command that all processes saw through. Otherwise the launcher ends them. */
void launch_leave(void);

#endif
