/* Building JSON with Jansson, and printing it compactly enough to read. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include "base/text.h"

#include <jansson.h>

/* Null for NaN and infinity, which JSON lacks. */
json_t *json_double(double value);

static inline json_t *json_count(unsigned long long count) {
    return json_integer((json_int_t)count);
}

/* The member whose key is the first `length` characters of `key`, or NULL. */
json_t *json_member(const json_t *object, const char *key, size_t length);

/* Jansson has this only from 2.14 on. */
#define json_object_getn json_member

/* A string, by text_vprintf. NULL when memory ran out. */
json_t *json_vformat(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

/* True and false are 1 and 0; anything else that is no number, or NULL, is NaN. */
double json_as_double(const json_t *value);

/* Indents, but keeps on one line an array of plain values, or a flat object inside an array. */
void json_format(text *out, const json_t *value);

#endif
