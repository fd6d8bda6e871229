/* Comma-separated numbers with all their digits, and no text but fixed labels. */
#include "formats/export/tables.h"

void csv_add_cells(text *out, const number *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text_add(out, ",");
        number_format(out, &values[i]);
    }
    text_add(out, "\n");
}

void csv_add_array(text *out, const char *label, const numbers *array) {
    const size_t width = array->columns ? array->columns : array->count;
    text_add(out, array->count ? label : "");
    for (size_t first = 0; first < array->count; first += width)
        csv_add_cells(out, &array->at[first], width);
}

static void write_csv(text *out, const export_job *job) {
    const family *f = job->scheme->family;
    text_printf(out, "kind,%s\n", f->kind);
    for (size_t i = 0; i < f->array_count; i++)
        csv_add_array(out, array_identifier(&f->arrays[i], (char[LABEL_BYTES]){0}), &job->scheme->array[i]);
}

const export_format csv_format = {.name = "csv", .holds_accessories = true, .write = write_csv};
