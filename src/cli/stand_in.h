/* Getting a warning out of a launcher that gives none. When one rank dies, MPICH's kills the rest outright.
 */
#ifndef CLI_STAND_IN_H
#define CLI_STAND_IN_H

/* Returns in a child, which does the work. The process that was launched stays behind, passes signals on, and
 * ends as the child does. If it is killed, the child gets SIGTERM and a little time. Call this before there
 * are threads. Where no child can be had, it returns in the same process. */
void stand_in_start(void);

#endif
