#include "families/stencil/stencil.h"

#include "families/stencil/symbol.h"
#include "families/weights/moments.h"
#include "scheme/layout.h"

#include <math.h>

static const array_spec arrays[FD_ARRAYS] = {
    [FD_DERIVATIVE] = {.name = "derivative", .shape = SHAPE_WHOLE_NUMBER, .role = ROLE_POSITIONS},
    [FD_OFFSETS] = {.name = "offsets", .role = ROLE_POSITIONS, .aliases = "offset"},
    [FD_WEIGHTS] = {.name = "weights", .aliases = "weight? w? coefficients? coefficient? beta?"},
    [FD_LHS_OFFSETS] = {.name = "lhs_offsets", .role = ROLE_POSITIONS, .aliases = "lhs_offset"},
    [FD_LHS_WEIGHTS] = {.name = "lhs_weights", .aliases = "lhs_weight"},
};

static const export_format *const formats[] = {
    &c_format, &fortran_format, &python_format, &stencil_latex_format, &stencil_csv_format, NULL};

size_t stencil_size(const evs_scheme *stencil) {
    return stencil->array[FD_WEIGHTS].count;
}

completed stencil_analyse(const evs_scheme *stencil, const rounding *r, analysis *found) {
    analysis_show(found, "Scheme", "%sderivative %zu, %zu points",
                  stencil->array[FD_LHS_WEIGHTS].count ? "compact, " : "", stencil_derivative(stencil),
                  stencil_size(stencil));
    symbol s;
    symbol_of(&s, stencil);
    const double max_error = r->rules.max_error > 0 ? r->rules.max_error : DEFAULT_MAX_ERROR;
    const double band = symbol_band(&s, max_error);
    if (stop_asked(r->rules.stop) || !moments_analyse(stencil, r, found))
        return false;
    analysis_set(found, "band", json_double(band));
    analysis_set(found, "max_error", json_double(max_error));
    analysis_show(found, "Band in kh", "%.4f within %g", band, max_error);
    analysis_set(found, "points_per_wavelength", json_double(2 * M_PI / band));
    if (band > 0)
        analysis_show(found, "Points per wavelength", "%.4g", 2 * M_PI / band);
    analysis_add_figure(found, "max_coefficient", "Largest coefficient",
                        numbers_largest(&stencil->array[FD_WEIGHTS]));
    if (!symbol_is_invertible(&s))
        analysis_warn(
            found,
            "The left side vanishes at some wavenumber, so its system cannot be solved on every grid.");
    return true;
}

completed stencil_find_typos(const evs_scheme *stencil, const rounding *r, analysis *found) {
    return moments_find_typos(stencil, r, found);
}

static void add_side(table *t, const char *heading, const numbers *offsets, const numbers *weights) {
    text_add(table_right(t), "offset");
    text_add(table_left(t), heading);
    table_end_row(t);
    for (size_t i = 0; i < weights->count; i++) {
        layout_number(table_right(t), &offsets->at[i]);
        layout_weight(t, &weights->at[i]);
    }
}

void stencil_print(text *out, const evs_scheme *stencil) {
    table t = {0};
    add_side(&t, " weight", &stencil->array[FD_OFFSETS], &stencil->array[FD_WEIGHTS]);
    if (stencil->array[FD_LHS_WEIGHTS].count) {
        table_end_row(&t);
        add_side(&t, " left-side weight", &stencil->array[FD_LHS_OFFSETS], &stencil->array[FD_LHS_WEIGHTS]);
    }
    table_finish(&t, out);
}

const family stencil_family = {
    .kind = "fd",
    .noun = "a stencil",
    .unit = "point",
    .arrays = arrays,
    .array_count = FD_ARRAYS,
    .formats = formats,
    OPERATIONS(stencil),
};
