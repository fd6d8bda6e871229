/* Which keys of a JSON document hold the scheme, and which hold numbers that are passed over. */
#ifndef FORMATS_READ_JSON_KEYS_H
#define FORMATS_READ_JSON_KEYS_H

#include "formats/read/tally.h"
#include "scheme/family.h"

#include <jansson.h>

/* The key under which `object` has one of a scheme's arrays. A second row of weights has several names. */
const char *json_key_of(const json_t *object, const char *name);

/* Whether the object is a whole scheme, and not just its kind. */
bool json_has_coefficients(const json_t *object);

/* Notes every key of the document whose numbers did not go into its scheme, which is of the given kind. */
void json_keys_account(tally *t, const json_t *root, const family *f);

#endif
