/* How a long computation learns that it should stop, without knowing who asks. */
#ifndef BASE_STOP_H
#define BASE_STOP_H

#include <stdbool.h>

/* Seconds between two calls of a progress callback. */
#define PROGRESS_INTERVAL 0.1

/* For one thread at a time. `ask` is called at least every few milliseconds, and must be cheap. */
typedef struct stop_hook {
    bool (*ask)(void *context);
    void *context;
    bool stopped; /* once true, it stays so: callers tell a stop from a failure by this */
} stop_hook;

/* A NULL hook never stops. */
static inline bool stop_asked(stop_hook *hook) {
    if (hook && !hook->stopped)
        hook->stopped = hook->ask(hook->context);
    return hook && hook->stopped;
}

/* Whether stop_asked has said yes, without asking again. */
static inline bool stop_happened(const stop_hook *hook) {
    return hook && hook->stopped;
}

#endif
