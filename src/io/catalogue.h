/* The built-in schemes of data/catalogue.json. */
#ifndef IO_CATALOGUE_H
#define IO_CATALOGUE_H

#include "io/json.h"

/* The array of all entries, which the caller releases. NULL when memory ran out. */
json_t *catalogue_entries(void);

/* The scheme of that name or alias, in any case. Callers look for a file first, and the refusal says so. */
evs_status catalogue_load(const char *name, evs_scheme **scheme, evs_error *error);

/* The published tableau of that order to compare a design with: the one with the least error norm among those
 * of at most `stages` stages, or else among those with the fewest. With `embedded` only pairs count, if the
 * order has any. *scheme is NULL when no entry has that order. */
evs_status catalogue_best_tableau(size_t order, size_t stages, bool embedded, evs_scheme **scheme,
                                  evs_error *error);

#endif
