/* The arrays that a run of assignments builds, whether as lists, entry by entry, or as numbered names. */
#ifndef FORMATS_READ_TABLES_H
#define FORMATS_READ_TABLES_H

#include "formats/read/inventory.h"
#include "formats/read/names.h"
#include "formats/read/program.h"

typedef struct entry {
    size_t row, column; /* a list has row 0 */
    const value *value;
    size_t assignment;
    char digits[8]; /* of a numbered name, until it is known whether they are one index or two */
} entry;

typedef enum notation {
    LISTED,  /* rows and columns count from 0, and no entry is left out */
    INDEXED, /* they are as the text numbers them */
    NUMBERED /* likewise, in names such as a21 */
} notation;

typedef struct table {
    char label[NAME_BYTES];
    name_parts name;
    size_t line, scope;
    size_t origin; /* the assignment that started it */
    notation notation;
    entry *entries;
    size_t count, capacity;
    size_t rows, columns; /* one past the largest */
    size_t first_index;   /* of its language */
    bool is_matrix;
    bool from_zero;             /* some index is 0 */
    bool zeroed;                /* the program fills what it leaves out with zeros */
    bool on_unknown;            /* its entries are set on top of values that are not known */
    bool wrapped;               /* its rows may be the lines of one list */
    bool negated;               /* its entries have the other sign in the text */
    bool dropped;               /* its numbers are in another table, or in a scheme already */
    bool renamed;               /* `name` says what its numbers show, and not what its label does */
    bool subdiagonal;           /* it was a list, of the entries below the diagonal */
    bool owned;                 /* by the scheme of its affix */
    bool is_column;             /* of its source */
    size_t place;               /* there, from 1 */
    const struct table *source; /* the matrix whose row or column it is; may be NULL */
    const value *fault;         /* why it cannot be read; may be NULL */
    const token *changed;       /* where the program changes it in a way that is not followed; may be NULL */
    size_t repeated,
        repeats; /* in plain text, an assignment that sets an entry again, and the first; or both 0 */
} table;

typedef struct tables {
    program *program;
    table *at;
    size_t count, room;
} tables;

/* Gathers the assignments from `first` up to `end`. Free the tables in any case. */
evs_status tables_gather(tables *all, program *p, size_t first, size_t end);
void tables_free(tables *all);

/* Refuses a table that has a fault. */
evs_status table_check(const tables *all, const table *t, const source *from);

/* The entry as a number that knows its line and what the file calls it. */
void table_number(const tables *all, const table *t, const entry *e, number *to);

/* The first index of a table that is not LISTED, and otherwise 0. */
static inline size_t table_base(const table *t) {
    return t->notation != LISTED && !t->from_zero;
}

bool table_is_zero(const table *t);

/* The rest is for gathering. */

/* Never moves the other tables. NULL if there is no room. */
table *tables_add(tables *all, const char *label, size_t origin, notation n);
void table_add_entry(tables *all, table *t, entry e);

/* Sorts the entries, and finds the size and any fault. */
void table_settle(const tables *all, table *t);

/* Joins and splits tables that a program keeps in other shapes than a scheme's. */
void tables_regroup(tables *all);

/* Makes a matrix of a list that has order 3 as the entries next to the diagonal. */
void tables_unfold_subdiagonals(tables *all);

/* Gives the lists of a 2N form, whatever the program calls them, names that its family knows. */
void tables_name_registers(tables *all);

#endif
