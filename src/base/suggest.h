/* Finding the name that a mistyped word was meant to be. */
#ifndef BASE_SUGGEST_H
#define BASE_SUGGEST_H

#include <stddef.h>

/* Start from {word, length}, offer each valid name, then read `best`: NULL when none is close. */
typedef struct suggestion {
    const char *word;
    size_t length;
    const char *best;
    size_t distance;
} suggestion;

void suggestion_offer(suggestion *self, const char *name);

#endif
