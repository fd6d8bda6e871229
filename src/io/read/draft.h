/* A scheme as a reader found it, before its shape is checked. Every reader ends here. */
#ifndef IO_READ_DRAFT_H
#define IO_READ_DRAFT_H

#include "base/bounds.h"
#include "io/read/source.h"
#include "io/read/tally.h"

/* The order of evs_scheme's `arrays`. */
enum {
    ARRAY_A,
    ARRAY_B,
    ARRAY_C,
    ARRAY_BHAT,
    ARRAY_OFFSETS,
    ARRAY_WEIGHTS,
    ARRAY_LHS_OFFSETS,
    ARRAY_LHS_WEIGHTS
};

typedef struct draft {
    const source *from;
    tally *tally;     /* of a text; NULL for JSON, and for a reading that is only tried */
    scheme_kind kind; /* SCHEME_KINDS until stated */
    bool has_derivative;
    size_t derivative;
    numbers arrays[SCHEME_ARRAYS]; /* but for A */
    size_t lines[SCHEME_ARRAYS];
    numbers rows[MAX_CHECK_STAGES]; /* of A: square or triangular, with or without the empty first one */
    size_t row_lines[MAX_CHECK_STAGES];
    size_t row_count;
} draft;

static inline draft draft_start(const source *from) {
    return (draft){.from = from, .kind = SCHEME_KINDS};
}

void draft_free(draft *d);

/* Appends an empty row to A. */
evs_status draft_add_row(draft *d, size_t line, numbers **row);

/* Appends a number to one of the draft's lists, which may grow no longer than any scheme's. */
evs_status draft_append(const draft *d, numbers *list, size_t line, const char *word, size_t length);

/* Appends `count` numbers of a list, from `first`. */
evs_status draft_copy(const draft *d, numbers *to, const numbers *from, size_t first, size_t count);

/* The sum of a list's numbers from `first`, in doubles. */
double sum_from(const numbers *list, size_t first);

/* Checks shapes and limits, and makes the scheme. */
evs_status draft_finish(draft *d, evs_scheme **scheme);

#endif
