/* A scheme that some of a program's tables may hold, or the reason why they do not. */
#ifndef FORMATS_READ_CANDIDATE_H
#define FORMATS_READ_CANDIDATE_H

#include "formats/read/tables.h"

typedef enum standing {
    INCOMPLETE, /* its refusal is worth giving only if there is nothing else */
    AS_NAMED,   /* its names say that it is a scheme, and its numbers do not */
    BORNE_OUT
} standing;

typedef struct candidate {
    evs_scheme *scheme; /* NULL if it was refused */
    evs_error refusal;
    standing standing;
    bool looks_the_part; /* by its shape, so it is listed even beside schemes that are borne out */
    bool named_by_affix; /* that tells it from others better than its block does */
    bool beyond_sheets;  /* only the reader of assignments can follow it */
    size_t line, scope;
    size_t first, end; /* the assignments among which it was found */
    char affix[NAME_BYTES], weights[NAME_BYTES];
    text assignments; /* of size_t: those that it takes numbers from */
    text lines;       /* of size_t: where those have numbers that it leaves out */
} candidate;

#endif
