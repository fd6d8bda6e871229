/* Numbers, lists and matrices as source code. */
#ifndef FORMATS_EXPORT_LITERALS_H
#define FORMATS_EXPORT_LITERALS_H

#include "formats/export/format.h"

typedef void literal_writer(text *out, const number *n);

/* The nearest double, always with a point or an exponent. */
void literal_double(text *out, const number *n);

/* The same with the digits of quadruple precision, for a target whose real type is chosen when it is built.
 */
void literal_quadruple(text *out, const number *n);

/* Whether the scheme has that array. Its whole numbers are written as facts instead. */
bool literal_is_exported(const evs_scheme *scheme, size_t index);

/* Whether an array of the scheme holds offsets that all fit an int, so that code can index with them. */
bool literal_is_index_array(const evs_scheme *scheme, size_t index);

/* An entry of such an array. */
void literal_integer(text *out, const number *n);

typedef struct list_style {
    literal_writer *literal;
    const char *open, *close;
    size_t indent;            /* of the line on which the list starts */
    const char *continuation; /* ends a line that goes on; may be NULL */
} list_style;

/* Adds a list in its brackets, in lines of about 100 columns. */
void literal_list(text *out, const number *values, size_t count, list_style style);

/* Adds a list of lists: the first rows and columns of a matrix. */
void literal_matrix(text *out, const numbers *matrix, size_t rows, size_t columns, list_style style);

/* Adds the summary as lines of comment, each starting with `marker`. */
void literal_summary(text *out, const char *marker, const export_job *job);

/* Adds `lead`, a whole list, and `tail`. */
void literal_line(text *out, const char *lead, const numbers *values, list_style style, const char *tail);

#endif
