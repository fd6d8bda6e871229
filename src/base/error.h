/* Failing with a message. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <evoscheme/status.h>

void error_format(evs_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* These are macros so that static analysis sees which status comes back. */
#define FAIL(error, status, ...) (error_format((error), __VA_ARGS__), (evs_status)(status))
#define REFUSE(error, ...) FAIL((error), EVS_BAD_INPUT, __VA_ARGS__)
#define OUT_OF_MEMORY(error) FAIL((error), EVS_SYSTEM_ERROR, "memory ran out")

/* Returns a failure to the caller. For use where nothing has to be released. */
#define TRY(call)                                                                                            \
    do {                                                                                                     \
        evs_status tried = (call);                                                                           \
        if (tried != EVS_OK)                                                                                 \
            return tried;                                                                                    \
    } while (0)

#endif
