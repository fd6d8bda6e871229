/* The readers of stripped text. Each fills a reading. */
#ifndef FORMATS_READ_FORMS_H
#define FORMATS_READ_FORMS_H

#include "formats/read/reading.h"

/* Rows and columns, with or without labels. RK-Opt's files have further blocks, which are passed over. */
evs_status rows_read(const char *bare, bool rk_opt, reading *d);

/* The rows that had no label. One number a line makes the most: a square A, and b. */
enum { GRID_ROWS = MAX_CHECK_STAGES * (MAX_CHECK_STAGES + 1) };

typedef struct grid_row {
    numbers values;
    size_t line;
    size_t column; /* of its first number */
} grid_row;

typedef struct grid {
    size_t count;
    bool has_nodes;                    /* a heading says that c comes first */
    bool nodes_apart, estimator_apart; /* they have labels, and so are not in the grid */
    numbers weights;                   /* likewise; empty if they are in it */
    size_t weights_line;
    grid_row rows[GRID_ROWS];
} grid;

/* Works out whether a grid is a stencil or a tableau, and how it is laid out. */
evs_status grid_read(const grid *g, reading *d);

/* Sets `slips` to the number of consistency tests that the best layout fails, if any fits. */
evs_status drawn_tableau_read(const grid *g, reading *d, size_t *slips);

#endif
