/* The Butcher tableau as CSV and as LaTeX. An interpolant or a storage form has no place in that, so then
 * every array goes under its name. */
#include "formats/export/tables.h"
#include "families/runge_kutta/dense/interpolant.h"
#include "families/runge_kutta/export/formats.h"

static void write_csv(text *out, const export_job *job) {
    const evs_scheme *tableau = job->scheme;
    const size_t stages = tableau_stages(tableau);
    if (tableau->form || tableau_has_interpolant(tableau)) {
        csv_format.write(out, job);
        return;
    }
    /* A lone row "0,0" would not show that it starts with c. */
    if (stages == 1) {
        csv_add_array(out, "c", &tableau->array[RK_C]);
        csv_add_array(out, "A", &tableau->array[RK_A]);
    }
    for (size_t i = 0; stages > 1 && i < stages; i++) {
        number_format(out, &tableau->array[RK_C].at[i]);
        csv_add_cells(out, tableau_entry(tableau, i, 0), stages);
    }
    csv_add_array(out, "b", &tableau->array[RK_B]);
    csv_add_array(out, "bhat", &tableau->array[RK_BHAT]);
    csv_add_array(out, "bhat2", &tableau->array[RK_BHAT2]);
}

static void write_latex(text *out, const export_job *job) {
    const evs_scheme *tableau = job->scheme;
    const size_t stages = tableau_stages(tableau);
    const rk_structure structure = tableau_structure(tableau);
    if (tableau->form || tableau_has_interpolant(tableau)) {
        latex_format.write(out, job);
        return;
    }
    latex_begin(out, job, stages);
    for (size_t i = 0; i < stages; i++) {
        latex_add_number(out, &tableau->array[RK_C].at[i]);
        latex_add_cells(out, tableau_entry(tableau, i, 0), structure_row_length(structure, i, stages));
    }
    text_add(out, "\\hline\n");
    latex_add_cells(out, tableau->array[RK_B].at, stages);
    for (size_t array = RK_BHAT; array <= RK_BHAT2 && tableau->array[array].count; array++)
        latex_add_cells(out, tableau->array[array].at, stages);
    latex_end(out);
}

const export_format tableau_csv_format = {.name = "csv", .holds_accessories = true, .write = write_csv};
const export_format tableau_latex_format = {.name = "latex", .holds_accessories = true, .write = write_latex};
