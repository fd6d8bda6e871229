/* Telling the numbers that describe a scheme, as in "RK4, order 4", from those that could belong to it. */
#ifndef FORMATS_READ_REMARKS_H
#define FORMATS_READ_REMARKS_H

#include <stdbool.h>
#include <stddef.h>

/* Whether a line holds a number that is not plainly part of a name, a count, a date or a link. */
bool remark_has_coefficient(const char *line, size_t length);

/* Whether a whole number beside this word counts something: "order", "embedded_order", "stages". */
bool remark_is_count_word(const char *word, size_t length);

#endif
