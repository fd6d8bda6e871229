/* The account of a file's numbers. A reader strikes out those that it uses, and whatever is left is
 * reported, so that one which a reader overlooks cannot vanish. */
#ifndef FORMATS_READ_TALLY_H
#define FORMATS_READ_TALLY_H

#include "base/text.h"

enum { TALLY_QUOTE_BYTES = 60 };

/* Start from {0}. */
typedef struct tally {
    const char *bare; /* the text being read */
    text unused;      /* a copy of it, with spaces for what was used */
    text lines;       /* a byte for each line, set if it has an unused number */
    size_t first_line;
    char quote[TALLY_QUOTE_BYTES]; /* what was left of that line; may be empty */
    text keys;                     /* of JSON, as a list for the warning */
    size_t key_count;
} tally;

/* From here on, every number of `bare` counts as unused until it is struck out. */
void tally_open(tally *t, const char *bare);

/* Strikes out a part of that text. */
void tally_use(tally *t, const char *at, size_t length);

/* Notes the numbers in text that no reader will see, such as a comment. It starts on `line`. */
void tally_set_aside(tally *t, size_t line, const char *at, size_t length);

/* Notes a line with a number that was parsed, and then found no place in the scheme. */
void tally_add_line(tally *t, size_t line);

/* Notes a JSON key. `section` is that of its object, or NULL at the top. */
void tally_add_key(tally *t, const char *section, const char *key);

/* Adds a warning that names all that is left, if anything is. False if memory ran out. */
bool tally_report(tally *t, text *warning);

void tally_free(tally *t);

#endif
