/* Reading a result document, or a bare scheme object. */
#ifndef IO_READ_JSON_SCHEME_H
#define IO_READ_JSON_SCHEME_H

#include "io/read/source.h"
#include "io/read/tally.h"

#include <jansson.h>

evs_status read_json_scheme(const json_t *value, const char *name, evs_scheme **scheme, evs_error *error);

/* The same from decoded text, which lets messages name lines. Keys that are passed over go into the tally.
 */
evs_status read_json_text(const source *from, const char *plain, tally *account, evs_scheme **scheme);

#endif
