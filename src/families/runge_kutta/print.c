/* The Butcher tableau, laid out for people. */
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/storage/storage.h"
#include "families/runge_kutta/tableau.h"
#include "scheme/layout.h"

void tableau_print(text *out, const evs_scheme *tableau) {
    table t = {0};
    const size_t stages = tableau_stages(tableau);
    const rk_structure structure = tableau_structure(tableau);
    for (size_t i = 0; i < stages; i++)
        layout_tableau_row(&t, &tableau->array[RK_C].at[i], NULL, tableau_entry(tableau, i, 0),
                           structure_row_length(structure, i, stages));
    table_rule(&t);
    layout_tableau_row(&t, NULL, " b", tableau->array[RK_B].at, stages);
    if (tableau_is_pair(tableau))
        layout_tableau_row(&t, NULL, " bhat", tableau->array[RK_BHAT].at, stages);
    if (tableau->array[RK_BHAT2].count)
        layout_tableau_row(&t, NULL, " bhat2", tableau->array[RK_BHAT2].at, stages);
    table_finish(&t, out);
    if (tableau->form)
        storage_print(out, tableau);
    dense_print(out, tableau);
}
