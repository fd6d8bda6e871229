/* Testing a reading of any family by the analysis of the scheme that it gives. */
#ifndef FORMATS_READ_GUESS_H
#define FORMATS_READ_GUESS_H

#include "formats/read/value.h"
#include "scheme/scheme.h"

/* 0 if the analysis fails. */
size_t order_of_scheme(const evs_scheme *scheme);

/* Whether it has that order, or a typo accounts for its having less. */
bool guess_is_borne_out(const evs_scheme *scheme, size_t order, pool *budget);

#endif
