/* Named arrays as a reader found them, before a family has checked their shapes. Every reader ends here. */
#ifndef SCHEME_DRAFT_H
#define SCHEME_DRAFT_H

#include "scheme/source.h"

typedef struct draft_row {
    numbers values;
    size_t line;
} draft_row;

/* A list is one row. The rows of a matrix are as they were typed, and may differ in length. */
typedef struct draft_array {
    const char *name; /* a family's name for it, which outlives the draft */
    size_t line;
    draft_row *rows;
    size_t row_count;
} draft_array;

/* Start from {.from}. */
typedef struct draft {
    const source *from;
    const family *family; /* NULL unless the kind was stated */
    draft_array *arrays;
    size_t count;
} draft;

void draft_free(draft *d);

/* Starts an array with no rows, in place of any of that name. NULL when memory ran out. */
draft_array *draft_add(draft *d, const char *name, size_t line);

/* Appends an empty row. NULL when memory ran out. */
numbers *draft_add_row(draft_array *array, size_t line);

/* The array of that name, and its first row. Both are empty if there is none. */
const draft_array *draft_find(const draft *d, const char *name);
const numbers *draft_list(const draft *d, const char *name);

/* Refuses two lists of different lengths. */
evs_status draft_check_lengths(const draft *d, const char *name, const char *other);

#define REFUSE_ARRAY(d, name, ...) REFUSE_AT((d)->from, draft_find((d), (name))->line, __VA_ARGS__)

/* Finds the draft's family, which makes the scheme or refuses it. */
evs_status draft_finish(const draft *d, evs_scheme **scheme);

#endif
