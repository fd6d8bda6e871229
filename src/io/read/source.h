/* The text being read: its name, its encoding, and refusals that point into it. */
#ifndef IO_READ_SOURCE_H
#define IO_READ_SOURCE_H

#include "base/error.h"
#include "schemes/scheme.h"

typedef struct source {
    char name[SCHEME_NAME_BYTES]; /* printable UTF-8 */
    evs_error *error;
} source;

/* `name` may be NULL. A long one keeps its end. */
source source_named(const char *name, evs_error *error);

/* Lines count from 1; 0 blames the whole text. */
void source_complain(const source *from, size_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define REFUSE_AT(from, line, ...) (source_complain((from), (line), __VA_ARGS__), (evs_status)EVS_BAD_INPUT)

/* number_parse, within the limit on digits. */
evs_status source_number(const source *from, size_t line, const char *word, size_t length, number *to);

/* Turns UTF-8, UTF-16, UTF-32 or a legacy code page into printable ASCII, tabs and line feeds. Typographic
 * minus signs, spaces, rules and accents get plain spellings, and all else becomes '?'. */
evs_status source_decode(const source *from, const void *bytes, size_t length, text *plain);

#endif
