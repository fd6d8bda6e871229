#include "scheme/layout.h"

enum { LONGEST_IN_TABLEAU = 24 };

void layout_number(text *out, const number *n) {
    const size_t length = mpz_sizeinbase(mpq_numref(n->value), 10) + mpz_sizeinbase(mpq_denref(n->value), 10);
    if (n->form == NUMBER_FRACTION && length <= LONGEST_IN_TABLEAU)
        number_format(out, n);
    else
        text_add_double(out, number_to_double(n));
}

text *layout_signed_cell(table *t, const number *n) {
    text *cell = table_left(t);
    text_add(cell, mpq_sgn(n->value) < 0 ? "" : " ");
    return cell;
}

void layout_weight(table *t, const number *weight) {
    text_add_double(layout_signed_cell(t, weight), number_to_double(weight));
    if (weight->form == NUMBER_FRACTION && mpz_cmp_ui(mpq_denref(weight->value), 1) != 0) {
        text_add(table_left(t), "=");
        number_format(layout_signed_cell(t, weight), weight);
    }
    table_end_row(t);
}

void layout_tableau_row(table *t, const number *node, const char *label, const number *entries,
                        size_t count) {
    if (node)
        layout_number(layout_signed_cell(t, node), node);
    else
        text_add(table_left(t), label);
    text_add(table_left(t), "|");
    for (size_t j = 0; j < count; j++)
        layout_number(layout_signed_cell(t, &entries[j]), &entries[j]);
    table_end_row(t);
}
