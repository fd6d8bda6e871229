/* Coefficients laid out for people. */
#ifndef SCHEME_LAYOUT_H
#define SCHEME_LAYOUT_H

#include "base/table.h"
#include "numerics/number.h"

/* A fraction as it is, unless it is very long; anything else as its nearest double. */
void layout_number(text *out, const number *n);

/* Starts a cell with room for the number's sign, so that the digits of a column line up. */
text *layout_signed_cell(table *t, const number *n);

/* Ends a row with a weight as a decimal, and as a fraction if it is one. */
void layout_weight(table *t, const number *weight);

/* A row of a Butcher tableau: its node or, if that is NULL, its label, then a bar and the entries. */
void layout_tableau_row(table *t, const number *node, const char *label, const number *entries, size_t count);

#endif
