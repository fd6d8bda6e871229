/* Plain-text tables with aligned columns. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/text.h"

/* Start from {0}, and add cells row by row. */
typedef struct table {
    text cells;
} table;

/* Starts a cell that is aligned to the left or the right, and returns the text to add its contents to. */
text *table_left(table *t);
text *table_right(table *t);

void table_end_row(table *t);

/* A row of dashes. It crosses a column that holds only "|" with a "+". */
void table_rule(table *t);

/* Adds the table, indented by two spaces, and releases it. */
void table_finish(table *t, text *out);

#endif
