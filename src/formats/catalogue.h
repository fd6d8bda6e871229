/* The built-in schemes of data/catalogue/. */
#ifndef FORMATS_CATALOGUE_H
#define FORMATS_CATALOGUE_H

#include "base/json.h"
#include "scheme/scheme.h"

/* The array of all entries, which the caller releases. NULL when memory ran out. */
json_t *catalogue_entries(void);

/* The scheme of that name or alias, in any case. Callers look for a file first, and the refusal says so. */
evs_status catalogue_load(const char *name, evs_scheme **scheme, evs_error *error);

/* The scheme of one entry. */
evs_status catalogue_read(const json_t *entry, evs_scheme **scheme, evs_error *error);

#endif
