/* The pieces of CSV and LaTeX tables, for a family that lays its own out. All digits are written. */
#ifndef FORMATS_EXPORT_TABLES_H
#define FORMATS_EXPORT_TABLES_H

#include "formats/export/format.h"

/* These end the row. Each cell follows a separator, so that a label or a node may come first. */
void csv_add_cells(text *out, const number *values, size_t count);
void latex_add_cells(text *out, const number *values, size_t count);

/* A label and its row, or rows. Nothing for an empty array. */
void csv_add_array(text *out, const char *label, const numbers *array);

void latex_begin(text *out, const export_job *job, size_t columns);
void latex_add_number(text *out, const number *n);
void latex_end(text *out);

/* Every array under its name, after the kind if asked. */
void latex_write_arrays(text *out, const export_job *job, bool with_kind);

#endif
