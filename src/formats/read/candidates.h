/* The schemes that a set of tables may hold. */
#ifndef FORMATS_READ_CANDIDATES_H
#define FORMATS_READ_CANDIDATES_H

#include "formats/read/candidate.h"

/* Start from {.kind, .select}. */
typedef struct candidates {
    const char *kind, *select; /* may be NULL */
    candidate *at;
    size_t count;
} candidates;

enum { MOST_CANDIDATES = 1000 };

/* Adds those of the assignments from `first` up to `end`. */
evs_status candidates_find(candidates *found, program *p, size_t first, size_t end);

/* Takes over a candidate whose reading ended with `status`, in any case. */
evs_status candidates_add(candidates *found, candidate *c, evs_status status, const source *from);
void candidates_free(candidates *found);

#endif
