/* What the readers of a sheet have found so far. */
#ifndef FORMATS_READ_READING_H
#define FORMATS_READ_READING_H

#include "formats/read/inventory.h"
#include "formats/read/labels.h"
#include "formats/read/program.h"
#include "formats/read/tally.h"
#include "scheme/family.h"
#include "scheme/source.h"

typedef struct reading {
    const source *from;
    tally *tally;       /* NULL for a reading that is only tried */
    const char *kind;   /* NULL unless it was stated */
    program *program;   /* gives cells their values; NULL where there are none to read */
    inventory labelled; /* the arrays that have labels; those below are told by their layout */
    bool has_derivative;
    size_t derivative;
    numbers arrays[READING_ARRAYS]; /* but for A */
    size_t lines[READING_ARRAYS];
    numbers rows[MAX_CHECK_STAGES]; /* of A: square or triangular, with or without the empty first one */
    size_t row_lines[MAX_CHECK_STAGES];
    size_t row_count;
} reading;

static inline reading reading_start(const source *from) {
    return (reading){.from = from, .labelled.from = from};
}

void reading_free(reading *d);

/* Appends an empty row to A. */
evs_status reading_add_row(reading *d, size_t line, numbers **row);

/* Appends a number to one of the reading's lists, which may grow no longer than any scheme's. */
evs_status reading_append(const reading *d, numbers *list, size_t line, const char *word, size_t length);

/* Appends `count` numbers of a list, from `first`. */
evs_status reading_copy(const reading *d, numbers *to, const numbers *from, size_t first, size_t count);

/* The sum of a list's numbers from `first`, in doubles. */
double sum_from(const numbers *list, size_t first);

/* Hands the arrays to their family, which makes the scheme. */
evs_status reading_finish(reading *d, evs_scheme **scheme);

#endif
