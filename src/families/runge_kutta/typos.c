/* The typos of a tableau: rows that lack their common denominator, or else single entries. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/implicit/implicit.h"

#include <math.h>

/* Divides a row of whole numbers so that it adds up to `sum`, if that takes a whole number above 1. */
static void divide_row(number *row, size_t count, mpq_srcptr sum, const char *name, text *divided) {
    mpq_t divisor;
    mpq_init(divisor);
    bool whole = mpq_sgn(sum) != 0;
    for (size_t j = 0; j < count; j++) {
        whole &= mpz_cmp_ui(mpq_denref(row[j].value), 1) == 0;
        mpq_add(divisor, divisor, row[j].value);
    }
    if (whole)
        mpq_div(divisor, divisor, sum);
    if (whole && mpz_cmp_ui(mpq_denref(divisor), 1) == 0 && mpq_cmp_ui(divisor, 1, 1) > 0) {
        for (size_t j = 0; j < count; j++) {
            mpq_div(row[j].value, row[j].value, divisor);
            row[j].form = NUMBER_FRACTION;
        }
        text_printf(divided, "%s%s by %.15g", divided->length ? ", " : "", name, rational_to_double(divisor));
    }
    mpq_clear(divisor);
}

static void divide_rows(evs_scheme *tableau, text *divided) {
    const size_t stages = tableau_stages(tableau);
    for (size_t i = 0; i < stages; i++) {
        char name[32];
        snprintf(name, sizeof name, "row %zu of A", i + 1);
        divide_row(tableau_entry(tableau, i, 0), stages, tableau->array[RK_C].at[i].value, name, divided);
    }
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    divide_row(tableau->array[RK_B].at, stages, one, "b", divided);
    divide_row(tableau->array[RK_BHAT].at, tableau->array[RK_BHAT].count, one, "bhat", divided);
    mpq_clear(one);
}

/* Any row can be scaled to its sum, so it takes a gain of two orders to show that a denominator is missing,
 * and more than the suspects give, which it then replaces. */
static completed find_denominators(const evs_scheme *tableau, const rounding *r, analysis *found) {
    evs_scheme *copy = scheme_copy(tableau);
    text divided = {0};
    if (copy)
        divide_rows(copy, &divided);
    judge *j = divided.length ? judge_new(copy, tableau_pose, r) : NULL;
    size_t orders[MOST_SOLUTIONS] = {0};
    const completed done = copy && !divided.failed && (!divided.length || (j && system_orders(j, orders)));
    size_t to_beat = found->main.order + found->embedded.order + 1;
    for (const suspect *s = found->suspects; s < found->suspects + found->suspect_count; s++)
        if (s->order + s->embedded_order > to_beat)
            to_beat = s->order + s->embedded_order;
    const bool missing = orders[0] >= found->main.order && orders[0] + orders[1] > to_beat;
    if (missing)
        found->suspect_count = 0;
    if (missing && found->has_embedded)
        analysis_warn(found, "A common denominator seems to be missing: dividing %s gives order %zu(%zu).",
                      divided.data, orders[0], orders[1]);
    else if (missing)
        analysis_warn(found, "A common denominator seems to be missing: dividing %s gives order %zu.",
                      divided.data, orders[0]);
    judge_free(j);
    text_free(&divided);
    evs_scheme_free(copy);
    return done;
}

completed tableau_find_typos(const evs_scheme *tableau, const rounding *r, analysis *found) {
    const completed done = system_find_typos(tableau, tableau_pose, r, found) &&
                           implicit_find_stray_entry(tableau, r, found) &&
                           (scheme_illegible_entries(tableau) || find_denominators(tableau, r, found));
    implicit_excuse_nodes(tableau, found);
    tableau_speak_as_typed(tableau, found);
    return done;
}
