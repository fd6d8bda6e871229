/* The Butcher tableau, laid out for people. */
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/storage/storage.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/layout.h"

static void add_tableau_row(table *t, const number *node, const char *label, const number *entries,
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

void tableau_print(text *out, const evs_scheme *tableau) {
    table t = {0};
    const size_t stages = tableau_stages(tableau);
    const rk_structure structure = tableau_structure(tableau);
    for (size_t i = 0; i < stages; i++)
        add_tableau_row(&t, &tableau->array[RK_C].at[i], NULL, tableau_entry(tableau, i, 0),
                        structure_row_length(structure, i, stages));
    table_rule(&t);
    add_tableau_row(&t, NULL, " b", tableau->array[RK_B].at, stages);
    if (tableau_is_pair(tableau))
        add_tableau_row(&t, NULL, " bhat", tableau->array[RK_BHAT].at, stages);
    if (tableau->array[RK_BHAT2].count)
        add_tableau_row(&t, NULL, " bhat2", tableau->array[RK_BHAT2].at, stages);
    table_finish(&t, out);
    if (tableau->form)
        storage_print(out, tableau);
    dense_print(out, tableau);
}
