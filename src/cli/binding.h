/* Another language, running a command in its own process. The command then prints nothing, leaves signals
 * alone, and hands over its result. */
#ifndef CLI_BINDING_H
#define CLI_BINDING_H

#include <evoscheme/result.h>
#include <evoscheme/search.h>

typedef struct binding {
    evs_progress_fn progress;
    void *user;
    const char *const *texts; /* for each operand: the scheme of that name, or NULL to look it up */
    const char *const
        *option_texts;       /* an option's name, then what its file would hold; NULL ends the pairs */
    evs_result *result;      /* the binding's to free; NULL if the command gave none */
    evs_error failed_output; /* why a file could not be written; empty if all could */
} binding;

#endif
