#include "formats/export/literals.h"

#include <string.h>

enum { LINE_WIDTH = 100, INDENT = 4, QUADRUPLE_DIGITS = 36 };

static void ensure_point(text *out, size_t start) {
    if (!out->failed && !strpbrk(text_string(out) + start, ".e"))
        text_add(out, ".0");
}

void literal_double(text *out, const number *n) {
    const size_t start = out->length;
    text_add_double(out, number_to_double(n));
    ensure_point(out, start);
}

void literal_quadruple(text *out, const number *n) {
    number rounded;
    number_init(&rounded);
    number_set(&rounded, n);
    number_as_decimal(&rounded, QUADRUPLE_DIGITS);
    /* Beside a tie, rounding twice could end at the wrong double. */
    if (n->form == NUMBER_DOUBLE || number_to_double(&rounded) != number_to_double(n)) {
        literal_double(out, n);
    } else {
        const size_t start = out->length;
        number_format(out, &rounded);
        ensure_point(out, start);
    }
    number_clear(&rounded);
}

bool literal_is_exported(const evs_scheme *scheme, size_t index) {
    return scheme->array[index].count && scheme->family->arrays[index].shape != SHAPE_WHOLE_NUMBER;
}

bool literal_is_index_array(const evs_scheme *scheme, size_t index) {
    const numbers *array = &scheme->array[index];
    if (scheme->family->arrays[index].role != ROLE_POSITIONS)
        return false;
    for (size_t i = 0; i < array->count; i++) {
        mpq_srcptr value = array->at[i].value;
        if (mpz_cmp_ui(mpq_denref(value), 1) != 0 || mpz_sizeinbase(mpq_numref(value), 2) > 30)
            return false;
    }
    return true;
}

void literal_integer(text *out, const number *n) {
    text_printf(out, "%ld", mpz_get_si(mpq_numref(n->value)));
}

static size_t column_of(const text *out) {
    size_t column = 0;
    while (column < out->length && out->data[out->length - column - 1] != '\n')
        column++;
    return column;
}

void literal_list(text *out, const number *values, size_t count, list_style style) {
    text_add(out, style.open);
    for (size_t i = 0; i < count; i++) {
        text word = {0};
        style.literal(&word, &values[i]);
        text_add(out, i ? "," : "");
        if (column_of(out) + word.length + 4 > LINE_WIDTH) {
            text_printf(out, "%s\n", style.continuation ? style.continuation : "");
            text_repeat(out, ' ', style.indent + INDENT);
        } else if (i) {
            text_add(out, " ");
        }
        text_add(out, text_string(&word));
        out->failed |= word.failed;
        text_free(&word);
    }
    text_add(out, style.close);
}

void literal_matrix(text *out, const numbers *matrix, size_t rows, size_t columns, list_style style) {
    list_style row_style = style;
    row_style.indent += INDENT;
    text_printf(out, "%s\n", style.open);
    for (size_t i = 0; i < rows; i++) {
        text_repeat(out, ' ', row_style.indent);
        literal_list(out, numbers_row(matrix, i), columns, row_style);
        text_add(out, ",\n");
    }
    text_repeat(out, ' ', style.indent);
    text_add(out, style.close);
}

void literal_line(text *out, const char *lead, const numbers *values, list_style style, const char *tail) {
    text_add(out, lead);
    literal_list(out, values->at, values->count, style);
    text_add(out, tail);
}

void literal_summary(text *out, const char *marker, const export_job *job) {
    const char *lines = text_string(&job->about.summary);
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        text_printf(out, "%s%.*s\n", marker, (int)length, lines);
        lines += length + (lines[length] == '\n');
    }
}
