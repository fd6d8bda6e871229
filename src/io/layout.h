/* Schemes laid out for people. */
#ifndef IO_LAYOUT_H
#define IO_LAYOUT_H

#include "schemes/scheme.h"

/* A fraction as it is, unless it is very long; anything else as its nearest double. */
void layout_number(text *out, const number *n);

/* A Butcher tableau, or a column of weights beside their offsets or steps. */
void layout_scheme(text *out, const evs_scheme *scheme);

/* The value that weight i multiplies: "-3/2" for an offset, "n-1" for a step. */
void layout_position(text *out, const evs_scheme *scheme, size_t i);

#endif
