/* An interpolant, laid out for people and described for exports. */
#include "families/runge_kutta/dense/solvers.h"
#include "scheme/layout.h"

static void add_entries(table *t, const number *entries, size_t count) {
    text_add(table_left(t), "|");
    for (size_t j = 0; j < count; j++)
        layout_number(layout_signed_cell(t, &entries[j]), &entries[j]);
    table_end_row(t);
}

static void print_extra_stages(text *out, const evs_scheme *tableau) {
    const numbers *nodes = &tableau->array[RK_C_DENSE];
    text_printf(out, "\nThe interpolant's own stages, from stage %zu:\n", dense_first_extra(tableau) + 1);
    table t = {0};
    for (size_t i = 0; i < nodes->count; i++) {
        layout_number(layout_signed_cell(&t, &nodes->at[i]), &nodes->at[i]);
        add_entries(&t, numbers_row(&tableau->array[RK_A_DENSE], i), dense_first_extra(tableau) + i);
    }
    table_finish(&t, out);
}

void dense_print(text *out, const evs_scheme *tableau) {
    if (!tableau_has_interpolant(tableau))
        return;
    if (dense_has_implied_stage(tableau))
        text_printf(out, "\nStage %zu is the slope at the end of the step.\n", tableau_stages(tableau) + 1);
    if (tableau->array[RK_A_DENSE].count)
        print_extra_stages(out, tableau);
    text_add(out, "\n");
    table t = {0};
    text_add(table_left(&t), " b_theta");
    text_add(table_left(&t), "|");
    text_add(table_left(&t), " theta");
    for (size_t power = 2; power <= dense_degree(tableau); power++)
        text_printf(table_left(&t), " theta^%zu", power);
    table_end_row(&t);
    table_rule(&t);
    for (size_t i = 0; i < dense_stages(tableau); i++) {
        text_printf(table_left(&t), " %zu", i + 1);
        add_entries(&t, numbers_row(&tableau->array[RK_B_THETA], i), dense_degree(tableau));
    }
    table_finish(&t, out);
}

static void add_fact(description *out, const char *name, size_t value) {
    size_t next = 0;
    while (out->facts[next].name)
        next++;
    assert(next < MOST_FACTS);
    out->facts[next] = (struct fact){.name = name, .value = value};
}

completed dense_describe(evs_result *result, size_t order, description *out) {
    evs_scheme *tableau = result->scheme;
    if (!tableau_has_interpolant(tableau))
        return true;
    out->dense_order = order;
    result_set(result, "analysis", "dense_order", json_count(order));
    add_fact(out, "dense_order", order);
    add_fact(out, "dense_stages", dense_stages(tableau));
    add_fact(out, "dense_degree", dense_degree(tableau));
    dense_warn_of_carried(result, out);
    return dense_spell_out(tableau);
}
