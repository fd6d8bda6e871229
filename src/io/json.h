/* Building JSON with Jansson, and printing it compactly enough to read. */
#ifndef IO_JSON_H
#define IO_JSON_H

#include "schemes/scheme.h"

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

/* An array of the nearest doubles, or of strings with every digit. NULL when memory ran out. */
json_t *json_from_numbers(const number *values, size_t count, bool exact);

/* The "scheme" object, or with `exact` the "exact" one. NULL when memory ran out. */
json_t *json_from_scheme(const evs_scheme *scheme, bool exact);

/* Whether the scheme's coefficients say more than their doubles do. */
bool json_scheme_has_exact(const evs_scheme *scheme);

/* Indents, but keeps on one line an array of plain values, or a flat object inside an array. */
void json_format(text *out, const json_t *value);

#endif
