/* When each part of a design gives up, once the time limit has passed or the caller has cancelled. The later
 * ones leave a moment to finish and certify the best so far. Asking any of them reports progress. */
#ifndef FAMILIES_WEIGHTS_DESIGN_DEADLINES_H
#define FAMILIES_WEIGHTS_DESIGN_DEADLINES_H

#include "base/stop.h"
#include "jobs/session.h"

typedef struct deadline {
    stop_hook hook;
    struct deadlines *all;
    double grace; /* in seconds */
} deadline;

typedef struct deadlines {
    session *session;
    double stopped_at;   /* on the session's clock; NaN until then */
    deadline search;     /* at once */
    deadline step;       /* the step of the search that is under way */
    deadline all_digits; /* certifying to the digits asked for */
    deadline any_result; /* the classical scheme, and certifying to fewer digits */
} deadlines;

/* They must not move afterwards. */
void deadlines_start(deadlines *d, session *s);

#endif
