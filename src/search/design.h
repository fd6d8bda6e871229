/* What the design calls share: their settings, and the end of their results. */
#ifndef SEARCH_DESIGN_H
#define SEARCH_DESIGN_H

#include "base/stop.h"
#include "jobs/session.h"
#include "scheme/result.h"

#include <evoscheme/design.h>

enum { DEFAULT_DIGITS = 50 };

/* Checks the caller's settings, which may be NULL, fills in their defaults, and starts the session. */
evs_status design_start(evs_design *design, session *s, const evs_design *given, const evs_search *search,
                        size_t default_runs, evs_error *error);

/* The index of `word` among the names, or `absent` for NULL. */
evs_status design_choice(const char *what, const char *word, const char *const *names, size_t count,
                         size_t absent, size_t *index, evs_error *error);

/* For work that follows a search, and is worth finishing even if that was stopped. Start from {.session,
 * .seconds}. */
typedef struct design_grace {
    session *session;
    double seconds; /* that the work may go on for, once it finds the session stopped; may be infinite */
    double deadline;
} design_grace;

/* A hook that reports progress, and stops when the grace has run out. */
stop_hook design_grace_hook(design_grace *grace);

/* Sets the command, the digits and the time limit in "settings". */
void design_set_command(evs_result *result, const char *command, const session *s, const evs_design *design);

/* Adds the performance and the warnings, and finishes the result. An interruption overrides `status`. */
evs_status design_finish(evs_result *result, session *s, double evaluations, double points, evs_status status,
                         evs_result **out, evs_error *error);

#endif
