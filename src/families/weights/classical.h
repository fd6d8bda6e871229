/* The classical weights, computed exactly from the interpolating polynomial. */
#ifndef FAMILIES_WEIGHTS_CLASSICAL_H
#define FAMILIES_WEIGHTS_CLASSICAL_H

#include "base/stop.h"
#include "families/weights/weights.h"

/* Refuses a repeated offset; `name` says which list it is. */
evs_status offsets_check_distinct(const numbers *offsets, const char *name, evs_error *error);

/* Reads a list of distinct offsets. */
evs_status offsets_parse(numbers *offsets, const char *list, const char *name, evs_error *error);

/* Refuses a derivative that these offsets cannot give. */
evs_status offsets_check_derivative(const numbers *offsets, size_t derivative, evs_error *error);

/* A stencil on these offsets, with no weights yet. NULL when memory ran out. */
evs_scheme *stencil_new(const numbers *offsets, size_t derivative);

/* The stencil of highest order on distinct offsets, which outnumber the derivative. NULL when memory ran out.
 */
evs_scheme *classical_stencil(const numbers *offsets, size_t derivative);

/* The same, or NULL once the hook has stopped it. */
evs_scheme *classical_stencil_until(const numbers *offsets, size_t derivative, stop_hook *stop);

/* The same with a left side, whose weight nearest offset 0 is 1. */
evs_scheme *classical_compact(const numbers *offsets, const numbers *lhs_offsets, size_t derivative,
                              stop_hook *stop);

/* The offset nearest 0, among those with a weight other than 0 unless `weights` is NULL. */
size_t offsets_nearest_zero(const numbers *offsets, const numbers *weights);

/* The Adams-Bashforth method of order `steps`. NULL when memory ran out. */
evs_scheme *classical_adams_bashforth(size_t steps);

#endif
