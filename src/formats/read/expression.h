/* The value of one expression, such as pi/2 or (7 - sqrt(21))/14. */
#ifndef FORMATS_READ_EXPRESSION_H
#define FORMATS_READ_EXPRESSION_H

#include "numerics/number.h"

/* Reads `length` bytes of UTF-8: numbers, + - * / ^, brackets, pi, sqrt and the elementary functions. A
 * rational value is exact, and any other has 60 digits. The magnitude must suit a double. */
evs_status expression_evaluate(number *to, const char *words, size_t length, evs_error *error);

/* The nearest double, or NaN for text that has no value and for a value too small to tell from 0. */
double expression_to_double(const char *words, size_t length);

#endif
