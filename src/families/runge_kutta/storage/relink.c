/* The chain rule: a coefficient that is linked to an entry of the tableau depends, through it, on the entries
 * of the form. */
#include "families/runge_kutta/storage/recurrence.h"
#include "families/runge_kutta/storage/storage.h"

#include <stdlib.h>

/* A link to the tableau, by the place of its entry among the outputs of the recurrence. */
typedef struct output_link {
    size_t output, coefficient;
    double derivative;
} output_link;

typedef struct relinking {
    tree_system *system;
    recurrence form;
    output_link *links;
    size_t link_count;
    double *sums; /* for each coefficient; 0 between visits */
} relinking;

/* Adds derivative * (fresh - stale) to a coefficient. */
static void bring_up_to_date(const tree_system *s, const entry_link *link, mpq_srcptr fresh) {
    mpq_t change, factor;
    mpq_inits(change, factor, NULL);
    mpq_sub(change, fresh, entry_at(s->scheme, system_place(s, link->entry))->value);
    mpq_set_d(factor, link->derivative);
    mpq_mul(change, change, factor);
    mpq_add(s->coefficients.at[link->coefficient].value, s->coefficients.at[link->coefficient].value, change);
    mpq_clears(change, factor, NULL);
}

static void link_output(relinking *r, size_t row, size_t column, size_t coefficient, double derivative) {
    r->links[r->link_count++] = (output_link){
        .output = row * (r->form.stages + 1) + column, .coefficient = coefficient, .derivative = derivative};
}

/* A node that was not typed follows the form, and is no evidence for it. */
static bool is_gap_of_derived_node(const tree_system *s, size_t coefficient) {
    const size_t first = system_gap(s, 0);
    return coefficient >= first && coefficient < first + tableau_stages(s->scheme) &&
           !entry_was_typed(&s->scheme->array[RK_C].at[coefficient - first]);
}

/* Returns whether the link stays in the system. */
static bool move_link(relinking *r, entry_link *link) {
    const tree_system *s = r->system;
    const entry_place place = system_place(s, link->entry);
    const size_t own = r->form.stages, stages = tableau_stages(s->scheme);
    if (is_gap_of_derived_node(s, link->coefficient)) {
        mpq_set_ui(s->coefficients.at[link->coefficient].value, 0, 1);
        return false;
    }
    if (place.array == RK_BHAT && !recurrence_has_embedded(&r->form)) {
        const entry_place typed = {.array = storage_embedded_array(s->scheme), .index = place.index};
        bring_up_to_date(s, link, entry_at(s->scheme, typed)->value);
        link->entry = system_entry(s, typed);
        return true;
    }
    if (place.array != RK_A && place.array != RK_B && place.array != RK_BHAT)
        return true;
    const size_t row = place.array == RK_A ? place.index / stages : own + (place.array == RK_BHAT);
    const size_t column = place.index % stages;
    if (column < own) {
        bring_up_to_date(s, link, recurrence_output(&r->form, row)[column].value);
        link_output(r, row, column, link->coefficient, link->derivative);
    }
    return false;
}

/* A stage that holds other than once u is wrong even for f = 0. */
static completed add_identities(relinking *r) {
    tree_system *s = r->system;
    const size_t first = s->identity_count, stages = r->form.stages;
    s->identity_count += r->form.may_lose_u ? stages : 0;
    if (!system_start(s))
        return false;
    for (size_t k = first; k < s->identity_count; k++) {
        s->identities[k] = (identity){.required = true};
        mpq_ptr gap = s->coefficients.at[system_gap(s, k)].value;
        mpq_set_si(gap, -1, 1);
        mpq_add(gap, gap, recurrence_output(&r->form, k - first + 1)[stages].value);
        link_output(r, k - first + 1, stages, system_gap(s, k), 1);
    }
    return true;
}

static void link_entry(void *context, entry_place place, const double *derivatives) {
    const relinking *r = context;
    for (const output_link *link = r->links; link < r->links + r->link_count; link++)
        r->sums[link->coefficient] += link->derivative * derivatives[link->output];
    for (size_t k = 0; k < r->system->coefficients.count; k++) {
        if (r->sums[k] != 0)
            system_link(r->system, k, r->sums[k], place);
        r->sums[k] = 0;
    }
}

completed storage_relink(tree_system *s) {
    relinking r = {.system = s,
                   .links = malloc((s->link_count + s->stages) * sizeof *r.links),
                   .sums = calloc(s->coefficients.count + s->stages, sizeof *r.sums)};
    completed done = recurrence_run(&r.form, s->scheme) && r.links && r.sums;
    size_t kept = 0;
    for (size_t l = 0; done && l < s->link_count; l++)
        if (move_link(&r, &s->links[l]))
            s->links[kept++] = s->links[l];
    s->link_count = kept;
    done = done && add_identities(&r) && recurrence_differentiate(&r.form, link_entry, &r);
    recurrence_free(&r.form);
    free(r.links);
    free(r.sums);
    return done;
}
