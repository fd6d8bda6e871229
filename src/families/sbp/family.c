#include "families/sbp/spectrum.h"
#include "formats/export/format.h"
#include "scheme/layout.h"

#include <stdlib.h>

static const array_spec arrays[SBP_ARRAYS] = {
    [SBP_OFFSETS] = {.name = "offsets", .role = ROLE_POSITIONS, .aliases = "offset"},
    [SBP_WEIGHTS] = {.name = "weights", .aliases = "interior stencil? weight? w?"},
    [SBP_NORM] = {.name = "norm", .aliases = "H? P?"},
    [SBP_BOUNDARY] = {.name = "boundary", .shape = SHAPE_MATRIX, .aliases = "closure D?"},
};

static const export_format *const formats[] = {&c_format,     &fortran_format, &python_format,
                                               &latex_format, &csv_format,     NULL};

size_t sbp_size(const evs_scheme *op) {
    return sbp_rows(op);
}

size_t sbp_reach(const evs_scheme *op) {
    long reach = 0;
    for (size_t k = 0; k < op->array[SBP_OFFSETS].count; k++)
        reach = sbp_offset(op, k) > reach ? sbp_offset(op, k) : reach;
    return (size_t)reach;
}

/* Fractions as they are while all of them are short, and otherwise decimals that fit a screen. */
enum { LONGEST_FRACTION = 14 };

static bool has_short_entries(const evs_scheme *op) {
    for (size_t array = SBP_WEIGHTS; array < SBP_ARRAYS; array++)
        for (size_t k = 0; k < op->array[array].count; k++) {
            mpq_srcptr value = op->array[array].at[k].value;
            if (mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10) >
                LONGEST_FRACTION)
                return false;
        }
    return true;
}

static void add_entry(table *t, const number *entry, bool whole) {
    text *cell = layout_signed_cell(t, entry);
    if (whole || number_is_zero(entry))
        layout_number(cell, entry);
    else
        text_printf(cell, "%.6f", number_to_double(entry));
}

void sbp_print(text *out, const evs_scheme *op) {
    const bool whole = has_short_entries(op);
    const numbers *boundary = &op->array[SBP_BOUNDARY];
    table t = {0};
    text_add(table_left(&t), " H");
    text_add(table_left(&t), "|");
    text_add(table_left(&t), " D");
    table_end_row(&t);
    table_rule(&t);
    for (size_t i = 0; i < sbp_rows(op); i++) {
        const number *row = numbers_row(boundary, i);
        size_t length = boundary->columns;
        while (length && number_is_zero(&row[length - 1]))
            length--;
        add_entry(&t, &op->array[SBP_NORM].at[i], whole);
        text_add(table_left(&t), "|");
        for (size_t j = 0; j < length; j++)
            add_entry(&t, &row[j], whole);
        table_end_row(&t);
    }
    table_finish(&t, out);
    text_add(out, "\n");
    table inside = {0};
    text_add(table_left(&inside), "offset");
    for (size_t k = 0; k < op->array[SBP_OFFSETS].count; k++)
        add_entry(&inside, &op->array[SBP_OFFSETS].at[k], true);
    table_end_row(&inside);
    text_add(table_left(&inside), "weight");
    for (size_t k = 0; k < op->array[SBP_WEIGHTS].count; k++)
        add_entry(&inside, &op->array[SBP_WEIGHTS].at[k], whole);
    table_end_row(&inside);
    table_finish(&inside, out);
    if (!whole)
        text_add(out, "\nThese are rounded; --json and --out give every digit.\n");
}

completed sbp_portray(const evs_scheme *op, portrait *out) {
    symbol *s = malloc(sizeof *s);
    if (s)
        *s = sbp_interior_symbol(op);
    *out = (portrait){.respond = symbol_respond, .derivative = 1, .state = s};
    return s;
}

const family sbp_family = {
    .kind = "sbp",
    .noun = "a summation-by-parts operator",
    .unit = "row",
    .arrays = arrays,
    .array_count = SBP_ARRAYS,
    .formats = formats,
    OPERATIONS(sbp),
    .spectrum = sbp_spectrum,
};
