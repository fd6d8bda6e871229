/* Which keys of a JSON document hold the scheme, and which hold numbers that are passed over. */
#ifndef IO_READ_JSON_KEYS_H
#define IO_READ_JSON_KEYS_H

#include "io/read/tally.h"
#include "schemes/scheme.h"

#include <jansson.h>

/* The key under which `object` has one of a scheme's arrays. A second row of weights has several names. */
const char *json_key_of(const json_t *object, size_t array);

/* Notes every key of the document whose numbers did not go into its scheme, which is of the given kind. */
void json_keys_account(tally *t, const json_t *root, scheme_kind kind);

#endif
