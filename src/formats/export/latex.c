/* An array for math mode, with all digits. It needs no package. */
#include "formats/export/literals.h"
#include "formats/export/tables.h"

#include <stdlib.h>
#include <string.h>

void latex_add_number(text *out, const number *n) {
    text plain = {0};
    number_format(&plain, n);
    const bool negative = text_string(&plain)[0] == '-';
    const char *digits = text_string(&plain) + negative;
    const int head = (int)strcspn(digits, "/e");
    text_add(out, negative ? "-" : "");
    if (digits[head] == '/')
        text_printf(out, "\\frac{%.*s}{%s}", head, digits, digits + head + 1);
    else if (digits[head] == 'e')
        text_printf(out, "%.*s \\times 10^{%ld}", head, digits, strtol(digits + head + 1, NULL, 10));
    else
        text_add(out, digits);
    out->failed |= plain.failed;
    text_free(&plain);
}

void latex_add_cells(text *out, const number *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text_add(out, " & ");
        latex_add_number(out, &values[i]);
    }
    text_add(out, " \\\\\n");
}

void latex_begin(text *out, const export_job *job, size_t columns) {
    literal_summary(out, "% ", job);
    text_add(out, "\\[\n\\begin{array}{c|");
    text_repeat(out, 'c', columns);
    text_add(out, "}\n");
}

void latex_end(text *out) {
    text_add(out, "\\end{array}\n\\]\n");
}

static size_t width_of(const numbers *array) {
    return array->columns ? array->columns : array->count;
}

static void add_array(text *out, const char *name, const numbers *array) {
    text_add(out, "\\mathrm{");
    for (; *name; name++)
        text_printf(out, "%s%c", *name == '_' ? "\\" : "", *name);
    text_add(out, "}");
    for (size_t first = 0; first < array->count; first += width_of(array))
        latex_add_cells(out, &array->at[first], width_of(array));
}

void latex_write_arrays(text *out, const export_job *job, bool with_kind) {
    const evs_scheme *scheme = job->scheme;
    const family *f = scheme->family;
    size_t columns = 0;
    for (size_t i = 0; i < f->array_count; i++)
        columns = width_of(&scheme->array[i]) > columns ? width_of(&scheme->array[i]) : columns;
    latex_begin(out, job, columns);
    if (with_kind)
        text_printf(out, "\\mathrm{kind} & \\mathrm{%s} \\\\\n", f->kind);
    for (size_t i = 0; i < f->array_count; i++)
        if (scheme->array[i].count)
            add_array(out, array_identifier(&f->arrays[i], (char[LABEL_BYTES]){0}), &scheme->array[i]);
    latex_end(out);
}

static void write_latex(text *out, const export_job *job) {
    latex_write_arrays(out, job, true);
}

const export_format latex_format = {.name = "latex", .holds_accessories = true, .write = write_latex};
