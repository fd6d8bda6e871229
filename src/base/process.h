/* Running another program, without a shell. */
#ifndef BASE_PROCESS_H
#define BASE_PROCESS_H

#include "base/text.h"

#include <evoscheme/status.h>

typedef struct process {
    const char *const *arguments; /* end with NULL; the first is looked up in PATH */
    const char *folder;           /* where it runs; NULL for here */
    const char *input;            /* its standard input; NULL for none */
    bool missing;                 /* set when there is no such program */
} process;

/* Waits for the program, and adds its standard output to `output`, which may be NULL. Any exit code but 0 is
 * EVS_SYSTEM_ERROR, with the end of the program's standard error in the message. */
evs_status process_run(process *p, text *output, evs_error *error);

#endif
