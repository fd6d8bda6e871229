/* Ctrl-C and its relatives. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

/* Makes a closed pipe or a file size limit fail the write, not kill the program. */
void signals_survive_failed_writes(void);

/* From now on SIGINT and SIGTERM only ask to stop. Another, a second or more after the first, kills. */
void signals_catch_interrupts(void);

/* The first signal that asked to stop, or 0. */
int signals_caught(void);

#endif
