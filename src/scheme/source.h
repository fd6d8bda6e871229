/* The text being read: its name, and refusals that point into it. */
#ifndef SCHEME_SOURCE_H
#define SCHEME_SOURCE_H

#include "base/error.h"
#include "scheme/scheme.h"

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

#define TOO_MANY_NUMBERS                                                                                     \
    "too many numbers: the limits are %d stages, %d offsets and %d steps", MAX_CHECK_STAGES, MAX_OFFSETS,    \
        MAX_AB_STEPS

/* number_parse, within the limit on digits. It notes the line, and takes ? for an illegible entry. */
evs_status source_number(const source *from, size_t line, const char *word, size_t length, number *to);

#endif
