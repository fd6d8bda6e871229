/* How a call ended, and why. */
#ifndef EVOSCHEME_STATUS_H
#define EVOSCHEME_STATUS_H

#if defined(__GNUC__)
#define EVS_API __attribute__((visibility("default")))
#else
#define EVS_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* The first four values are also the exit codes of the command line. */
typedef enum evs_status {
    EVS_OK = 0,
    EVS_GOAL_NOT_MET = 1, /* the request was valid, but no answer met it */
    EVS_BAD_INPUT = 2,    /* a setting or a text was refused before any search */
    EVS_SYSTEM_ERROR = 3, /* memory ran out, or a file could not be written */
    EVS_INTERRUPTED = 4   /* the progress callback asked to stop */
} evs_status;

/* Receives the cause when a call does not return EVS_OK; otherwise it means nothing. Every call accepts NULL
 * in its place. */
typedef struct evs_error {
    char message[512];
} evs_error;

/* The version of the library in use, as a constant string such as "1.0.0". */
EVS_API const char *evs_version(void);

#ifdef __cplusplus
}
#endif

#endif
