/* Runs the built program as a user would, in the current folder (see scratch.h). */
#ifndef SUPPORT_PROGRAM_H
#define SUPPORT_PROGRAM_H

#include <jansson.h>

typedef struct program_run {
    int exit_code; /* minus the signal's number if one killed it */
    char *out;
    char *err;
} program_run;

/* Runs the program with printf-style arguments, which are split at spaces. Standard input is empty. */
program_run program_start(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The same, calling `prepare` in the child just before the program starts, to change what it inherits. */
program_run program_start_prepared(void (*prepare)(void), const char *arguments);

void program_free(program_run *run);

/* Fails the test unless the run ended with this code and, if `message` is not NULL, said it on standard
 * error. */
void program_expect(const program_run *run, int exit_code, const char *message);

/* Expects success, frees the run, and returns the JSON that it printed. */
json_t *program_take_json(program_run run);

#endif
