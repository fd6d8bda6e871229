/* A file's arrays under one family's names, before that family has checked their shapes.
 *
 * The readers pass on whatever was typed, and the family decides: A may be full, bhat longer than b, and the
 * derivative 0. Each number has its `origin`, which number_set keeps, and one typed as ? is a zero marked
 * `illegible`. */
#ifndef SCHEME_DRAFT_H
#define SCHEME_DRAFT_H

#include "scheme/source.h"

typedef struct draft_row {
    numbers values;
    size_t line;
} draft_row;

enum { LABEL_BYTES = 64 };

/* A list is one row. The rows of a matrix are as they were typed, and may differ in length. */
typedef struct draft_array {
    const char *name;        /* a family's name for it, which outlives the draft */
    char label[LABEL_BYTES]; /* the file's, such as "btilde" or "e"; empty where the layout alone told */
    size_t line;
    draft_row *rows;
    size_t row_count;
} draft_array;

void draft_array_free(draft_array *array);

/* Start from {.from, .family}. */
typedef struct draft {
    const source *from;
    const family *family;
    const char *form; /* one of the family's forms, or NULL for the plain one */
    bool stated;      /* the file or --kind names this family, so no other is asked */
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

/* Makes the rows of "A" a matrix with a row and a column for each entry of "b". They may be square or
 * triangular, with or without the diagonal and an empty first row. */
evs_status draft_place_stages(const draft *d, numbers *matrix);

#define REFUSE_ARRAY(d, name, ...) REFUSE_AT((d)->from, draft_find((d), (name))->line, __VA_ARGS__)

/* The draft's family makes the scheme, or refuses it. */
evs_status draft_finish(const draft *d, evs_scheme **scheme);

#endif
