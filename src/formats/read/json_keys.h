/* Which keys of a JSON document hold numbers that are passed over. */
#ifndef FORMATS_READ_JSON_KEYS_H
#define FORMATS_READ_JSON_KEYS_H

#include "formats/read/inventory.h"
#include "formats/read/tally.h"

#include <jansson.h>

/* Jansson's own loop takes no const object. */
#define EACH_MEMBER(at, object)                                                                              \
    for (void *(at) = json_object_iter((json_t *)(object)); at;                                              \
         (at) = json_object_iter_next((json_t *)(object), (at)))

/* Notes every key of the document whose numbers did not go into its scheme. "exact" replaces what "scheme"
 * has, and `compared` says that the two were found to agree. */
void json_keys_account(tally *t, const json_t *root, const inventory *all, bool compared);

#endif
