/* A scheme's arrays as JSON. */
#ifndef SCHEME_JSON_H
#define SCHEME_JSON_H

#include "base/json.h"
#include "scheme/scheme.h"

/* An array of the nearest doubles, or of strings with every digit. NULL when memory ran out. */
json_t *json_from_numbers(const number *values, size_t count, bool exact);

/* The "scheme" object, or with `exact` the "exact" one. NULL when memory ran out. */
json_t *json_from_scheme(const evs_scheme *scheme, bool exact);

/* Whether the scheme's coefficients say more than their doubles do. */
bool json_scheme_has_exact(const evs_scheme *scheme);

#endif
