/* A table of the report, written to the page and to a CSV file with every digit. */
#ifndef STUDY_SHEET_H
#define STUDY_SHEET_H

#include "study/report.h"

typedef struct sheet {
    report *report;
    const char *name;
    text csv;
    size_t cells; /* in the current row */
} sheet;

/* `columns` is the CSV header. */
sheet sheet_start(report *r, const char *name, const char *caption, const char *columns);

/* `first` sets the row off from those above. */
void sheet_row(sheet *t, bool first);
void sheet_text(sheet *t, const char *words);

/* The page shows it in `format`, which takes one double. NaN leaves the cell empty. */
void sheet_number(sheet *t, const char *format, double value);
void sheet_finish(sheet *t);

/* Adds a CSV cell so that it stays text. */
void csv_add(text *csv, const char *words);

#endif
