/* Splitting stripped text into rows of cells, whatever separates them. */
#ifndef FORMATS_READ_CELLS_H
#define FORMATS_READ_CELLS_H

#include "base/bounds.h"
#include "scheme/source.h"

typedef struct cell {
    const char *at;
    size_t length;
    size_t column; /* how many commas, semicolons, tabs and bars come before it */
    bool numeric;  /* has the characters of a number, and may still be a malformed one */
} cell;

enum { ROW_CELLS = MAX_OFFSETS + 3 };

typedef struct cell_row {
    size_t line;
    size_t count; /* cells past ROW_CELLS are dropped: no reader accepts that many */
    size_t numbers;
    cell cells[ROW_CELLS];
} cell_row;

typedef struct cell_reader {
    const char *at;
    size_t line;
    size_t depth; /* of brackets, inside which a semicolon ends a row */
} cell_reader;

/* Makes decimal commas points, if every comma between digits can be one. Refuses a mixture. */
evs_status cells_settle_commas(const source *from, char *bare);

static inline cell_reader cells_start(const char *bare) {
    return (cell_reader){bare, 1, 0};
}

/* The next row that is neither empty nor a drawn rule. False at the end. */
bool cells_next(cell_reader *reader, cell_row *row);

/* Whether the row reads as a title or a note, and not as numbers with a slip among them. */
bool cells_are_prose(const cell_row *row, bool after_data);

/* For "%.*s". */
#define QUOTE_CELL(c) (int)((c)->length < 200 ? (c)->length : 200), (c)->at

#endif
