/* A tableau that is given beside its storage form. */
#include "families/runge_kutta/storage/recognise.h"
#include "families/runge_kutta/storage/storage.h"

#include <math.h>
#include <stdlib.h>

/* The tableau may have been worked out in doubles, with a rounding in each of several operations. */
static const double roundings_allowed = 4;

typedef struct comparison {
    const evs_scheme *scheme;
    size_t differing;
    bool misshapen;
    const number *typed; /* the first that differs, and its place in the form's tableau */
    entry_place place;
} comparison;

/* A row may end early, or go on with zeros. `uncertainties` is NULL if the form's row was typed as it is. */
static void compare_row(comparison *c, const numbers *row, entry_place first, const double *uncertainties) {
    const size_t stages = tableau_stages(c->scheme);
    for (size_t j = 0; j < row->count; j++) {
        const number *typed = &row->at[j];
        if (j >= stages) {
            c->misshapen |= !number_is_zero(typed);
            continue;
        }
        const entry_place place = {.array = first.array, .index = first.index + j};
        const number *derived = entry_at(c->scheme, place);
        const double value = number_to_double(typed);
        const double uncertainty =
            uncertainties ? uncertainties[j] : rounding_as_printed(derived, ALWAYS_SHORT + 1);
        const double tolerance =
            rounding_as_printed(typed, ALWAYS_SHORT + 1) +
            roundings_allowed * (uncertainty + DOUBLE_UNCERTAINTY * fmax(fabs(value), 1));
        if (typed->illegible || fabs(value - number_to_double(derived)) <= tolerance || c->differing++)
            continue;
        c->typed = typed;
        c->place = place;
    }
}

static void compare_tableau(comparison *c, const draft *d, const double *uncertainties) {
    const size_t stages = tableau_stages(c->scheme), own = storage_stages(c->scheme);
    const draft_array *a = draft_find(d, "A");
    if (a->row_count && !(storage_form_named(d->form) <= FORM_2R && a == storage_first_list(d))) {
        const size_t skipped = !numbers_all_zero(&a->rows->values), rows = a->row_count + skipped;
        c->misshapen |= rows < own || rows > stages;
        for (size_t i = skipped; i < rows && !c->misshapen; i++)
            compare_row(c, &a->rows[i - skipped].values, (entry_place){.array = RK_A, .index = i * stages},
                        uncertainties + i * stages);
    }
    const numbers *b = draft_list(d, "b");
    c->misshapen |= b->count && b->count < own;
    compare_row(c, b, (entry_place){.array = RK_B}, uncertainties + stages * stages);
}

static void compare_embedded(comparison *c, const numbers *given, const double *uncertainties) {
    const size_t stages = tableau_stages(c->scheme);
    double mixed[MAX_CHECK_STAGES] = {0};
    /* The embedded solution of the 3S* form is a mean of its stages. */
    for (size_t k = 0; k < (stages + 1) * stages; k++)
        mixed[k % stages] += uncertainties[k];
    c->misshapen |= given->count && !tableau_is_pair(c->scheme);
    if (!c->misshapen)
        compare_row(c, given, (entry_place){.array = RK_BHAT},
                    c->scheme->array[storage_embedded_array(c->scheme)].count ? NULL : mixed);
}

static void report(const comparison *c, text *out) {
    text_printf(out, "%sThe tableau and the %s form disagree", out->length ? " " : "", c->scheme->form);
    if (c->misshapen) {
        text_add(out, " in size");
    } else {
        char name[LABEL_BYTES];
        scheme_name_entry(name, sizeof name, tableau_family.arrays[c->place.array].name,
                          &c->scheme->array[c->place.array], c->place.index);
        text_printf(out, " in %zu %s: %s is ", c->differing, c->differing == 1 ? "entry" : "entries", name);
        number_format(out, c->typed);
        if (c->typed->origin.line)
            text_printf(out, " on line %zu", c->typed->origin.line);
        text_printf(out, ", but the form gives %.16g", number_to_double(entry_at(c->scheme, c->place)));
    }
    text_add(out, ". The form was used, and the tableau passed over.");
}

completed storage_compare(const draft *d, evs_scheme *scheme) {
    const numbers *bhat = draft_list(d, "bhat");
    if (!bhat->count && !scheme->array[storage_embedded_array(scheme)].count)
        bhat = draft_list(d, "storage.bhat");
    if (!draft_find(d, "A")->row_count && !draft_list(d, "b")->count && !bhat->count)
        return true;
    const rounding r = rounding_of(scheme, NULL);
    double *uncertainties = storage_tableau_uncertainties(scheme, &r);
    if (!uncertainties)
        return false;
    comparison c = {.scheme = scheme};
    compare_tableau(&c, d, uncertainties);
    compare_embedded(&c, bhat, uncertainties);
    free(uncertainties);
    /* An illegible entry stands as 0 until it is recovered. */
    if (c.misshapen || (c.differing && !scheme_illegible_entries(scheme)))
        report(&c, &scheme->passed_over);
    return true;
}
