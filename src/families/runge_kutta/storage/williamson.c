/* Whether a plain tableau has a 2N form. With b as row s + 1 of A, the form's recurrence gives
 * a_(j+1),j = B_j, and a_ij = B_j + A_(j+1) a_i,(j+1) in every later row i. One row fixes A_(j+1), and the
 * others must bear it out. */
#include "families/runge_kutta/storage/storage.h"
#include "scheme/layout.h"

#include <math.h>

typedef struct finder {
    const evs_scheme *tableau;
    const rounding *rounding;
    size_t stages;
} finder;

static const number *entry(const finder *f, size_t row, size_t column) {
    return row < f->stages ? tableau_entry(f->tableau, row, column) : &f->tableau->array[RK_B].at[column];
}

static double size_of(const finder *f, size_t row, size_t column) {
    return fabs(number_to_double(entry(f, row, column)));
}

/* Of a_ij - B_j - factor a_i,(j+1). */
static double uncertainty_in_row(const finder *f, size_t i, size_t j, double factor) {
    return rounding_uncertainty(f->rounding, entry(f, i, j)) +
           rounding_uncertainty(f->rounding, entry(f, j + 1, j)) +
           fabs(factor) * rounding_uncertainty(f->rounding, entry(f, i, j + 1));
}

/* Finds A_(j+1) from the row that fixes it best, and rounds it to the digits that are then known. */
static bool find_factor(const finder *f, size_t j, number *factor) {
    size_t best = j + 2;
    for (size_t i = best; i <= f->stages; i++)
        best = size_of(f, i, j + 1) > size_of(f, best, j + 1) ? i : best;
    const double divisor = size_of(f, best, j + 1);
    if (divisor > 0) {
        mpq_sub(factor->value, entry(f, best, j)->value, entry(f, j + 1, j)->value);
        mpq_div(factor->value, factor->value, entry(f, best, j + 1)->value);
    }
    const double value = number_to_double(factor);
    const double uncertainty = divisor > 0 ? uncertainty_in_row(f, best, j, value) / divisor : 0;
    bool holds = isfinite(value) && isfinite(uncertainty);
    mpq_t residual;
    mpq_init(residual);
    for (size_t i = j + 2; holds && i <= f->stages; i++) {
        mpq_mul(residual, factor->value, entry(f, i, j + 1)->value);
        mpq_add(residual, residual, entry(f, j + 1, j)->value);
        mpq_sub(residual, residual, entry(f, i, j)->value);
        holds = fabs(rational_to_double(residual)) <=
                uncertainty_in_row(f, i, j, value) + uncertainty * size_of(f, i, j + 1);
    }
    mpq_clear(residual);
    if (holds && !f->rounding->all_fractions && uncertainty > 0) {
        number_round_to_place(factor, (long)ceil(log10(uncertainty / 2)));
        if (!number_is_zero(factor))
            number_as_decimal(factor, (size_t)factor->digits);
    }
    return holds;
}

static void add_list(analysis *found, const char *lead, const numbers *list) {
    text words = {0};
    for (size_t k = 0; k < list->count; k++) {
        text_add(&words, k ? ", " : "[");
        layout_number(&words, &list->at[k]);
    }
    text_add(&words, "]");
    text_add_paragraph(&found->details, lead, text_string(&words));
    found->failed |= words.failed;
    text_free(&words);
}

completed storage_add_form(const evs_scheme *scheme, const rounding *r, analysis *found) {
    if (scheme->form)
        analysis_show(found, "Storage form", "%s", scheme->form);
    if (scheme->form || !r->rules.find_suspects || !tableau_is_explicit(scheme))
        return true;
    const finder f = {.tableau = scheme, .rounding = r, .stages = tableau_stages(scheme)};
    numbers a = {0}, b = {0};
    const completed done = numbers_resize(&a, f.stages) && numbers_resize(&b, f.stages);
    bool has_form = done;
    for (size_t j = 0; has_form && j < f.stages; j++) {
        number_set(&b.at[j], entry(&f, j + 1, j));
        has_form = j + 1 == f.stages || find_factor(&f, j, &a.at[j + 1]);
    }
    analysis_set(found, "form_2n",
                 has_form ? json_pack("{ss so so}", "form", "2N", "A", json_from_numbers(a.at, a.count, true),
                                      "B", json_from_numbers(b.at, b.count, true))
                          : json_null());
    /* With fewer stages there is no condition to meet, and no storage to save. */
    if (has_form && f.stages > 2) {
        text_add(&found->details, "\n  It has a 2N form, which steps in two registers:\n");
        add_list(found, "    A = ", &a);
        add_list(found, "    B = ", &b);
    }
    numbers_free(&a);
    numbers_free(&b);
    return done;
}
