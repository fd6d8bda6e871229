/* The progress line on a terminal. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <evoscheme/search.h>
#include <stdbool.h>

/* The callback for a search: it passes on Ctrl-C, and draws the line if standard error is a terminal. */
evs_progress_fn progress_callback(bool quiet);

/* Erases the line, if one was drawn, so that what follows starts on a clean one. */
void progress_clear(void);

#endif
