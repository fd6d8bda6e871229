/* What exports say of a stencil, and its own tables. */
#include "families/stencil/stencil.h"
#include "formats/export/tables.h"

completed stencil_describe(evs_result *result, description *out) {
    const evs_scheme *stencil = result->scheme;
    const size_t derivative = stencil_derivative(stencil), left = stencil->array[FD_LHS_WEIGHTS].count;
    out->facts[0] = (struct fact){.name = "derivative", .value = derivative};
    out->facts[1] = (struct fact){.name = "points", .value = stencil_size(stencil)};
    out->facts[2] = (struct fact){.name = left ? "lhs_points" : NULL, .value = left};
    if (!derivative) {
        text_printf(&out->summary, "The sum of weights * f(x + offsets * h) approximates\n%s.",
                    left ? "the sum of lhs_weights * f(x + lhs_offsets * h)" : "f(x)");
        return true;
    }
    text_printf(&out->summary, "The sum of weights * f(x + offsets * h), divided by h^%zu, approximates\n",
                derivative);
    text_printf(&out->summary,
                left ? "the sum of lhs_weights * f^(%zu)(x + lhs_offsets * h)." : "f^(%zu)(x).", derivative);
    return true;
}

static void add_columns(text *out, const char *heading, const numbers *offsets, const numbers *weights) {
    text_add(out, offsets->count ? heading : "");
    for (size_t i = 0; i < offsets->count; i++) {
        number_format(out, &offsets->at[i]);
        csv_add_cells(out, &weights->at[i], 1);
    }
}

static void write_csv(text *out, const export_job *job) {
    const evs_scheme *stencil = job->scheme;
    text_printf(out, "derivative,%zu\n", stencil_derivative(stencil));
    add_columns(out, "offset,weight\n", &stencil->array[FD_OFFSETS], &stencil->array[FD_WEIGHTS]);
    add_columns(out, "lhs_offset,lhs_weight\n", &stencil->array[FD_LHS_OFFSETS],
                &stencil->array[FD_LHS_WEIGHTS]);
}

/* The derivative tells the kind. */
static void write_latex(text *out, const export_job *job) {
    latex_write_arrays(out, job, false);
}

const export_format stencil_csv_format = {.name = "csv", .write = write_csv};
const export_format stencil_latex_format = {.name = "latex", .write = write_latex};
