#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

#include <stdio.h>

/* Prints one line on standard error, under the program's name. */
static inline void output_message(const char *message) {
    fprintf(stderr, "evoscheme: %s\n", message);
}

#endif
