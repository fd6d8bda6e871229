/* The Butcher tableau of a storage form, and how well the form's digits fix it. */
#include "families/runge_kutta/storage/recurrence.h"
#include "families/runge_kutta/storage/storage.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Gives a value the form that the entries have. A decimal keeps enough digits to round to the right double.
 */
static void set_derived(number *to, mpq_srcptr value, const rounding *r, bool doubles) {
    number_set_fraction(to, value);
    to->origin = (number_origin){0};
    to->illegible = false;
    if (doubles && isfinite(number_to_double(to)))
        number_set_double(to, number_to_double(to));
    else if (!r->all_fractions && !number_is_zero(to))
        number_as_decimal(to, (size_t)r->longest_digits + DBL_DECIMAL_DIG);
}

static bool has_doubles(const evs_scheme *scheme) {
    for (const numbers *list = scheme->array + RK_STORAGE; list < scheme->array + RK_ARRAYS; list++)
        for (size_t k = 0; k < list->count; k++)
            if (list->at[k].form == NUMBER_DOUBLE && !number_is_zero(&list->at[k]))
                return true;
    return false;
}

static void add_up(mpq_ptr sum, const number *values, size_t count) {
    mpq_set_ui(sum, 0, 1);
    for (size_t k = 0; k < count; k++)
        mpq_add(sum, sum, values[k].value);
}

/* The modified Shu-Osher form gives u the share that the other stages leave. */
static void complete_alpha(evs_scheme *scheme, mpq_ptr work) {
    const numbers *alpha = &scheme->array[RK_SHU_OSHER_ALPHA];
    if (!alpha->count || entry_was_typed(alpha->at))
        return;
    for (size_t i = 0; i < alpha->columns; i++) {
        number *row = numbers_row(alpha, i);
        add_up(work, row + 1, i);
        mpq_set_ui(row->value, 1, 1);
        mpq_sub(work, row->value, work);
        number_set_fraction(row, work);
        row->origin = (number_origin){0};
        long place = 0;
        bool decimals = true;
        for (const number *n = row + 1; n <= row + i; n++) {
            decimals &= n->form == NUMBER_DECIMAL || mpz_cmp_ui(mpq_denref(n->value), 1) == 0;
            place = n->form == NUMBER_DECIMAL && n->last_place < place ? n->last_place : place;
            if (n->form == NUMBER_DOUBLE)
                number_set_double(row, rational_to_double(work));
        }
        if (decimals && place)
            number_round_to_place(row, place);
    }
}

static completed make_room(evs_scheme *scheme, const recurrence *form) {
    const numbers *embedded = &scheme->array[storage_embedded_array(scheme)];
    const size_t stages = form->stages + (embedded->count > form->stages);
    numbers_free(&scheme->array[RK_A]);
    numbers_free(&scheme->array[RK_B]);
    numbers_free(&scheme->array[RK_BHAT]);
    return numbers_make_matrix(&scheme->array[RK_A], stages, stages) &&
           numbers_resize(&scheme->array[RK_B], stages) && numbers_resize(&scheme->array[RK_C], stages) &&
           (recurrence_has_embedded(form) ? numbers_resize(&scheme->array[RK_BHAT], stages)
                                          : numbers_copy(&scheme->array[RK_BHAT], embedded));
}

static void fill_tableau(evs_scheme *scheme, const recurrence *form, mpq_ptr work) {
    const rounding r = rounding_of(scheme, NULL);
    const bool doubles = has_doubles(scheme);
    for (size_t i = 0; i < tableau_stages(scheme); i++) {
        const number *row = recurrence_output(form, i);
        for (size_t j = 0; j < i; j++)
            set_derived(tableau_entry(scheme, i, j), row[j].value, &r, doubles);
        add_up(work, row, i);
        if (!entry_was_typed(&scheme->array[RK_C].at[i]))
            set_derived(&scheme->array[RK_C].at[i], work, &r, doubles);
    }
    for (size_t j = 0; j < form->stages; j++) {
        set_derived(&scheme->array[RK_B].at[j], recurrence_output(form, form->stages)[j].value, &r, doubles);
        if (recurrence_has_embedded(form))
            set_derived(&scheme->array[RK_BHAT].at[j], recurrence_output(form, form->stages + 1)[j].value, &r,
                        doubles);
    }
    /* An illegible weight is recovered in the form's own row. */
    for (size_t j = 0; j < scheme->array[RK_BHAT].count; j++) {
        scheme->array[RK_BHAT].at[j].origin = (number_origin){0};
        scheme->array[RK_BHAT].at[j].illegible = false;
    }
}

completed storage_derive(evs_scheme *scheme) {
    mpq_t work;
    mpq_init(work);
    complete_alpha(scheme, work);
    recurrence form;
    const completed done = recurrence_run(&form, scheme) && make_room(scheme, &form);
    if (done)
        fill_tableau(scheme, &form, work);
    recurrence_free(&form);
    mpq_clear(work);
    return done;
}

void storage_take_embedded(evs_scheme *scheme) {
    const rounding r = rounding_of(scheme, NULL);
    const numbers *own = &scheme->array[storage_embedded_array(scheme)];
    for (size_t j = 0; j < own->count; j++) {
        number *weight = &scheme->array[RK_BHAT].at[j];
        if (weight->form == NUMBER_DECIMAL && !number_is_zero(weight))
            number_as_decimal(weight, (size_t)r.longest_digits);
        number_set(&own->at[j], weight);
    }
}

evs_scheme *storage_new_2n(const numbers *a, const numbers *b) {
    assert(a->count && a->count == b->count && number_is_zero(a->at));
    evs_scheme *scheme = scheme_new(&tableau_family);
    if (!scheme)
        return NULL;
    scheme->form = storage_forms[FORM_2N];
    if (numbers_copy(&scheme->array[RK_2N_A], a) && numbers_copy(&scheme->array[RK_2N_B], b) &&
        storage_derive(scheme))
        return scheme;
    evs_scheme_free(scheme);
    return NULL;
}

typedef struct carrying {
    const recurrence *form;
    const rounding *rounding;
    double *uncertainties;
} carrying;

static void carry_uncertainty(void *context, entry_place place, const double *derivatives) {
    const carrying *c = context;
    const size_t own = c->form->stages, stages = tableau_stages(c->form->scheme);
    const double uncertainty = rounding_uncertainty(c->rounding, entry_at(c->form->scheme, place));
    for (size_t i = 0; i <= stages; i++)
        for (size_t j = 0; j < own; j++)
            c->uncertainties[i * stages + j] +=
                uncertainty * fabs(derivatives[(i < own ? i : own) * (own + 1) + j]);
}

double *storage_tableau_uncertainties(const evs_scheme *scheme, const rounding *r) {
    const size_t stages = tableau_stages(scheme);
    recurrence form;
    carrying c = {.form = &form,
                  .rounding = r,
                  .uncertainties = calloc((stages + 1) * stages, sizeof *c.uncertainties)};
    const completed done = recurrence_run(&form, scheme) && c.uncertainties &&
                           recurrence_differentiate(&form, carry_uncertainty, &c);
    recurrence_free(&form);
    if (done)
        return c.uncertainties;
    free(c.uncertainties);
    return NULL;
}

completed storage_carry_rounding(const evs_scheme *scheme, rounding *r) {
    if (!scheme->form || r->rules.certified_digits)
        return true;
    double *uncertainties = storage_tableau_uncertainties(scheme, r);
    if (!uncertainties)
        return false;
    const size_t stages = tableau_stages(scheme);
    const double size = fmax(numbers_largest(&scheme->array[RK_A]), numbers_largest(&scheme->array[RK_B]));
    for (size_t k = 0; size > 0 && k < (stages + 1) * stages; k++)
        r->floor = fmax(r->floor, uncertainties[k] / size);
    free(uncertainties);
    return true;
}
