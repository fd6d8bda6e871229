/* What the Python package calls: the program's own commands, run by their names and words. It therefore needs
 * no copy of any settings struct. evoscheme/_native.py mirrors this file, and nothing else may rely on it. */
#ifndef PYTHON_CALL_H
#define PYTHON_CALL_H

#include "cli/arguments.h"

#include <stdatomic.h>

/* The problem of the command "minimize". */
typedef struct objective {
    size_t dimensions;
    const double *lower, *upper, *start_lower, *start_upper;
    double target;
    /* Evaluates the batch below, on the calling thread. A count of 0 says that there is news of progress. */
    void (*evaluate)(size_t count);
    const double *x;
    size_t stride;
    double *fitness;
} objective;

typedef struct evs_call {
    binding bound; /* its `user` is this call */
    objective *objective;
    atomic_bool stopped;
    _Atomic size_t runs_done, runs_total;
    _Atomic double best, seconds, seconds_left;
    evs_error error;
} evs_call;

/* NULL when memory ran out. */
EVS_API evs_call *evs_call_new(void);

/* Once for each call. `words` ends with NULL. The texts are as in cli/binding.h, and `posed` may be NULL. */
EVS_API evs_status evs_call_run(evs_call *call, const char *name, char *const *words,
                                const char *const *texts, const char *const *option_texts, objective *posed);

/* Any thread may use these two while the call runs. */
EVS_API void evs_call_stop(evs_call *call);
EVS_API evs_progress evs_call_progress(const evs_call *call);

/* The call owns what these return. */
EVS_API const evs_result *evs_call_result(const evs_call *call);
EVS_API const char *evs_call_message(const evs_call *call);

EVS_API void evs_call_free(evs_call *call);

#endif
