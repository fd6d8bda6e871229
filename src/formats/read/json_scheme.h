/* Reading a result document, or a bare scheme object. */
#ifndef FORMATS_READ_JSON_SCHEME_H
#define FORMATS_READ_JSON_SCHEME_H

#include "formats/read/tally.h"
#include "scheme/source.h"

#include <jansson.h>

evs_status read_json_scheme(const json_t *value, const char *name, evs_scheme **scheme, evs_error *error);

/* The same from decoded text, which lets messages name lines. Keys that are passed over go into the tally.
 * `foreign` is set if the text is JSON in which hardly any key is known.
 */
evs_status read_json_text(const source *from, const char *plain, const char *kind, tally *account,
                          evs_scheme **scheme, bool *foreign);

#endif
