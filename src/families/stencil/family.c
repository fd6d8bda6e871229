#include "families/stencil/stencil.h"

#include "families/weights/moments.h"
#include "jobs/session.h"
#include "scheme/layout.h"

#include <math.h>
#include <stdlib.h>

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

static relation relate(const evs_scheme *stencil) {
    const numbers *a = stencil->array;
    relation r = {.scheme = stencil,
                  .derivative = stencil_derivative(stencil),
                  .inverts_left = a[FD_LHS_WEIGHTS].count};
    for (; r.right < a[FD_WEIGHTS].count; r.right++)
        r.terms[r.count++] =
            (relation_term){.weight = &a[FD_WEIGHTS].at[r.right], .offset = &a[FD_OFFSETS].at[r.right]};
    for (size_t j = 0; j < a[FD_LHS_WEIGHTS].count; j++)
        r.terms[r.count++] =
            (relation_term){.weight = &a[FD_LHS_WEIGHTS].at[j], .offset = &a[FD_LHS_OFFSETS].at[j]};
    if (r.count == r.right)
        r.terms[r.count++] = (relation_term){.held = 1};
    return r;
}

symbol stencil_symbol(const evs_scheme *stencil) {
    const relation r = relate(stencil);
    return symbol_of(&r);
}

/* A filter multiplies each wave by its symbol. */
static void add_response(const symbol *s, analysis *found) {
    const double cutoff = symbol_cutoff(s);
    analysis_set(found, "cutoff", json_double(cutoff));
    analysis_show(found, "Response halved at kh", isnan(cutoff) ? "never" : "%.4f", cutoff);
    analysis_add_figure(found, "nyquist_response", "Response at kh = pi", symbol_gain(s, M_PI));
    analysis_add_figure(found, "max_response", "Largest response", symbol_largest_gain(s));
}

completed stencil_analyse(const evs_scheme *stencil, const rounding *r, analysis *found) {
    analysis_show(found, "Scheme", "%sderivative %zu, %zu points",
                  stencil->array[FD_LHS_WEIGHTS].count ? "compact, " : "", stencil_derivative(stencil),
                  stencil_size(stencil));
    const relation given = relate(stencil);
    const symbol s = symbol_of(&given);
    const double max_error = r->rules.max_error > 0 ? r->rules.max_error : DEFAULT_MAX_ERROR;
    const double band = symbol_band(&s, max_error);
    size_t highest;
    if (!stencil_highest_order(stencil, r->rules.stop, &highest) ||
        !moments_analyse(&given, highest, r, found))
        return false;
    analysis_set(found, "band", json_double(band));
    analysis_set(found, "max_error", json_double(max_error));
    analysis_show(found, "Band in kh", "%.4f within %g", band, max_error);
    analysis_set(found, "points_per_wavelength", json_double(2 * M_PI / band));
    if (band > 0)
        analysis_show(found, "Points per wavelength", "%.4g", 2 * M_PI / band);
    if (!given.derivative)
        add_response(&s, found);
    if (!stencil_add_radius(stencil, r, found))
        return false;
    analysis_add_figure(found, "max_coefficient", "Largest coefficient",
                        numbers_largest(&stencil->array[FD_WEIGHTS]));
    if (!symbol_is_invertible(&s))
        analysis_warn(
            found,
            "The left side vanishes at some wavenumber, so its system cannot be solved on every grid.");
    return true;
}

completed stencil_find_typos(const evs_scheme *stencil, const rounding *r, analysis *found) {
    const relation given = relate(stencil);
    size_t highest;
    return stencil_highest_order(stencil, r->rules.stop, &highest) &&
           moments_find_typos(&given, highest, r, found);
}

completed stencil_portray(const evs_scheme *stencil, portrait *out) {
    symbol *s = malloc(sizeof *s);
    if (s)
        *s = stencil_symbol(stencil);
    *out = (portrait){.respond = symbol_respond, .derivative = stencil_derivative(stencil), .state = s};
    return s;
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

static void add_position(text *out, const evs_scheme *stencil, size_t weight) {
    layout_number(out, &offsets_of(stencil)->at[weight]);
}

static void add_title(text *out, const evs_scheme *stencil) {
    text_printf(out, "Stencil for derivative %zu", stencil_derivative(stencil));
}

static void describe_points(session *s, const evs_scheme *stencil) {
    for (int left = 0; left < 2; left++) {
        const numbers *offsets = &stencil->array[left ? FD_LHS_OFFSETS : FD_OFFSETS];
        text list = {0};
        for (size_t j = 0; j < offsets->count; j++) {
            text_add(&list, j ? "," : "");
            number_format(&list, &offsets->at[j]);
        }
        session_describe(s, left ? "lhs-offsets" : "offsets", "%s", text_string(&list));
        text_free(&list);
    }
    session_describe(s, "derivative", "%zu", stencil_derivative(stencil));
}

static void set_settings(evs_result *result, const evs_scheme *stencil) {
    result_set(result, "settings", "offsets",
               json_from_numbers(offsets_of(stencil)->at, stencil_size(stencil), true));
    result_set(result, "settings", "derivative", json_count(stencil_derivative(stencil)));
}

const weights_kind stencil_kind = {.relate = relate,
                                   .classical = "Taylor",
                                   .points = "offsets",
                                   .heading = "offset",
                                   .position = add_position,
                                   .title = add_title,
                                   .describe = describe_points,
                                   .set_settings = set_settings};

const family stencil_family = {
    .kind = "fd",
    .noun = "a stencil",
    .unit = "point",
    .arrays = arrays,
    .array_count = FD_ARRAYS,
    .formats = formats,
    .spectrum = stencil_spectrum,
    OPERATIONS(stencil),
};
