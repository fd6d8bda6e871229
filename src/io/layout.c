#include "io/layout.h"

#include "io/table.h"

enum { LONGEST_IN_TABLEAU = 24 };

void layout_number(text *out, const number *n) {
    const size_t length = mpz_sizeinbase(mpq_numref(n->value), 10) + mpz_sizeinbase(mpq_denref(n->value), 10);
    if (n->form == NUMBER_FRACTION && length <= LONGEST_IN_TABLEAU)
        number_format(out, n);
    else
        text_add_double(out, number_to_double(n));
}

/* Leaves room for a sign, so that the digits of a column line up. */
static text *signed_cell(table *t, const number *n) {
    text *cell = table_left(t);
    text_add(cell, mpq_sgn(n->value) < 0 ? "" : " ");
    return cell;
}

static void add_tableau_row(table *t, const number *node, const char *label, const number *entries,
                            size_t count) {
    if (node)
        layout_number(signed_cell(t, node), node);
    else
        text_add(table_left(t), label);
    text_add(table_left(t), "|");
    for (size_t j = 0; j < count; j++)
        layout_number(signed_cell(t, &entries[j]), &entries[j]);
    table_end_row(t);
}

static void add_tableau(table *t, const evs_scheme *tableau) {
    const size_t stages = tableau->b.count;
    for (size_t i = 0; i < stages; i++)
        add_tableau_row(t, &tableau->c.at[i], NULL, &tableau->a.at[i * stages], i);
    table_rule(t);
    add_tableau_row(t, NULL, " b", tableau->b.at, stages);
    if (tableau->bhat.count)
        add_tableau_row(t, NULL, " bhat", tableau->bhat.at, stages);
}

void layout_position(text *out, const evs_scheme *scheme, size_t i) {
    if (scheme->kind == SCHEME_FD)
        layout_number(out, &scheme->offsets.at[i]);
    else
        text_printf(out, "n-%zu", i + 1);
}

static void add_weight(table *t, const number *weight) {
    text_add_double(signed_cell(t, weight), number_to_double(weight));
    if (weight->form == NUMBER_FRACTION && mpz_cmp_ui(mpq_denref(weight->value), 1) != 0) {
        text_add(table_left(t), "=");
        number_format(signed_cell(t, weight), weight);
    }
    table_end_row(t);
}

static void add_weights(table *t, const evs_scheme *scheme) {
    text_add(table_right(t), scheme->kind == SCHEME_FD ? "offset" : "f at");
    text_add(table_left(t), " weight");
    table_end_row(t);
    for (size_t i = 0; i < scheme->weights.count; i++) {
        layout_position(table_right(t), scheme, i);
        add_weight(t, &scheme->weights.at[i]);
    }
    if (!scheme->lhs_weights.count)
        return;
    table_end_row(t);
    text_add(table_right(t), "offset");
    text_add(table_left(t), " left-side weight");
    table_end_row(t);
    for (size_t i = 0; i < scheme->lhs_weights.count; i++) {
        layout_number(table_right(t), &scheme->lhs_offsets.at[i]);
        add_weight(t, &scheme->lhs_weights.at[i]);
    }
}

void layout_scheme(text *out, const evs_scheme *scheme) {
    table t = {0};
    if (scheme->kind == SCHEME_RK)
        add_tableau(&t, scheme);
    else
        add_weights(&t, scheme);
    table_finish(&t, out);
}
