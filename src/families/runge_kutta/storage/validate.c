/* From the arrays of a file to a storage form, in the shapes that recurrence.c expects. */
#include "families/runge_kutta/storage/recognise.h"
#include "families/runge_kutta/storage/storage.h"

#include <math.h>

/* Wide enough for coefficients of four decimals. */
static const double near = 2e-3;

static const char *name_of(size_t array) {
    return tableau_family.arrays[array].name;
}

static evs_status require(const draft *d, size_t array) {
    return draft_entry_count(draft_find(d, name_of(array)))
               ? EVS_OK
               : REFUSE_AT(d->from, 0, "the %s form needs %s, which is missing", d->form,
                           storage_short_name(array));
}

static bool is_exact_zero(const number *n) {
    return number_is_zero(n) && !n->illegible;
}

static completed drop_first(numbers *list) {
    for (size_t k = 1; k < list->count; k++)
        number_set(&list->at[k - 1], &list->at[k]);
    return numbers_resize(list, list->count - 1);
}

static completed insert_zero_first(numbers *list) {
    if (!numbers_resize(list, list->count + 1))
        return false;
    const number zero = list->at[list->count - 1];
    for (size_t k = list->count - 1; k; k--)
        list->at[k] = list->at[k - 1];
    list->at[0] = zero;
    return true;
}

static completed flatten(numbers *list, const draft_array *array) {
    if (!numbers_resize(list, draft_entry_count(array)))
        return false;
    number *to = list->at;
    for (const draft_row *row = array->rows; row < array->rows + array->row_count; row++)
        for (size_t k = 0; k < row->values.count; k++)
            number_set(to++, &row->values.at[k]);
    return true;
}

static evs_status place_two_registers(const draft *d, evs_scheme *scheme, size_t first) {
    const draft_array *given = storage_first_list(d);
    numbers *a = &scheme->array[first];
    const size_t stages = scheme->array[first + 1].count;
    TRY(require(d, first + 1));
    if (!given->row_count)
        return require(d, first);
    if (!flatten(a, given) || (first == RK_2N_A && a->count + 1 == stages && !insert_zero_first(a)))
        return OUT_OF_MEMORY(d->from->error);
    if (a->count + (first == RK_2R_A) != stages)
        return REFUSE_AT(d->from, given->line, "%s has %zu entries and %s has %zu, but in the %s form %s",
                         storage_short_name(first), a->count, storage_short_name(first + 1), stages, d->form,
                         first == RK_2N_A ? "they are equally long" : "a has one fewer");
    if (first == RK_2N_A && !is_exact_zero(a->at))
        return REFUSE_AT(d->from, given->line, "A[1] must be 0 in the 2N form, whose steps start afresh");
    if (first == RK_2N_A && !d->stated && fabs(numbers_sum(a->at, a->count)) < near * numbers_largest(a))
        return REFUSE_AT(
            d->from, given->line,
            "%s sums to 0, as in a multistep method: label the rows alpha and beta, or give --kind 2N",
            given->label);
    return EVS_OK;
}

/* RK-Opt lists the Shu-Osher matrix, which has the form's beta below its diagonal. */
static completed take_subdiagonal(evs_scheme *scheme, size_t stages) {
    numbers *beta = &scheme->array[RK_3S_BETA];
    for (size_t i = 0; i < stages; i++)
        number_set(&beta->at[i], &beta->at[(i + 1) * stages + i]);
    scheme_remark(scheme,
                  "Of the matrix beta, only the entries just below the diagonal belong to the 3S* form.");
    return numbers_resize(beta, stages);
}

/* Ketcheson's tables and NodePy count the gammas and beta from a row of zeros. */
static bool starts_with_zeros(const evs_scheme *scheme) {
    const numbers *gamma3 = &scheme->array[RK_3S_GAMMA3];
    return scheme->array[RK_3S_GAMMA1].count > 1 && is_exact_zero(scheme->array[RK_3S_GAMMA1].at) &&
           is_exact_zero(scheme->array[RK_3S_GAMMA2].at) && (!gamma3->count || is_exact_zero(gamma3->at));
}

static evs_status place_3s(const draft *d, evs_scheme *scheme) {
    for (size_t array = RK_3S_GAMMA1; array <= RK_3S_BETA; array++)
        if (array != RK_3S_GAMMA3)
            TRY(require(d, array));
    numbers *beta = &scheme->array[RK_3S_BETA], *delta = &scheme->array[RK_3S_DELTA];
    const bool padded = starts_with_zeros(scheme);
    const size_t stages = scheme->array[RK_3S_GAMMA1].count - padded;
    completed done = true;
    for (size_t array = RK_3S_GAMMA1; padded && array <= RK_3S_GAMMA3; array++)
        done = done && (!scheme->array[array].count || drop_first(&scheme->array[array]));
    if (beta->count == stages + 1 && is_exact_zero(beta->at))
        done = done && drop_first(beta);
    else if (beta->count == (stages + 1) * stages && is_exact_zero(beta->at))
        done = done && take_subdiagonal(scheme, stages);
    while (done && delta->count > stages && is_exact_zero(&delta->at[delta->count - 1]))
        done = numbers_resize(delta, delta->count - 1);
    /* The 2S form is the same without its third register. */
    if (!done ||
        (!scheme->array[RK_3S_GAMMA3].count && !numbers_resize(&scheme->array[RK_3S_GAMMA3], stages)))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t array = RK_3S_GAMMA2; array <= RK_3S_BETA; array++) {
        const size_t count = scheme->array[array].count;
        if (count < stages || count > stages + (array == RK_3S_DELTA ? 2 : 0))
            return REFUSE_ARRAY(d, name_of(array), "%s has %zu entries, but gamma1 gives %zu stages",
                                storage_short_name(array), draft_list(d, name_of(array))->count, stages);
    }
    if (delta->count > stages && numbers_sum(delta->at, delta->count) == 0)
        return REFUSE_ARRAY(d, "storage.delta", "delta sums to 0, so it gives no embedded solution");
    return EVS_OK;
}

/* Rows may be square or triangular, with or without an empty one for u_0. */
static evs_status place_matrix(const draft *d, evs_scheme *scheme, size_t array, size_t stages) {
    const draft_array *given = draft_find(d, name_of(array));
    const size_t skipped = given->row_count - stages;
    if (!numbers_make_matrix(&scheme->array[array], stages, stages))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < stages; i++) {
        const draft_row *row = &given->rows[i + skipped];
        if (row->values.count <= i || row->values.count > stages + 1)
            return REFUSE_AT(d->from, row->line,
                             "row %zu of %s has %zu entries, and should have from %zu to %zu",
                             i + 1 + skipped, storage_short_name(array), row->values.count, i + 1, stages);
        for (size_t j = 0; j < row->values.count; j++) {
            if (j <= i)
                number_set(&numbers_row(&scheme->array[array], i)[j], &row->values.at[j]);
            else if (!is_exact_zero(&row->values.at[j]))
                return REFUSE_AT(
                    d->from, row->line,
                    "%s[%zu,%zu] must be 0: only explicit methods are read in the Shu-Osher form",
                    storage_short_name(array), i + 1 + skipped, j + 1);
        }
    }
    return EVS_OK;
}

static bool is_empty_row(const numbers *row) {
    return !row->count || (numbers_all_zero(row) && !row->at->illegible);
}

static evs_status place_shu_osher(const draft *d, evs_scheme *scheme) {
    TRY(require(d, RK_SHU_OSHER_ALPHA));
    TRY(require(d, RK_SHU_OSHER_BETA));
    const draft_array *alpha = draft_find(d, "storage.alpha"), *beta = draft_find(d, "storage.beta");
    if (alpha->row_count != beta->row_count)
        return REFUSE_ARRAY(d, "storage.beta", "beta has %zu rows, but alpha has %zu", beta->row_count,
                            alpha->row_count);
    const size_t stages = alpha->row_count - (alpha->row_count > 1 && is_empty_row(&alpha->rows->values) &&
                                              is_empty_row(&beta->rows->values));
    if (stages > MAX_CHECK_STAGES)
        return REFUSE_ARRAY(d, "storage.beta", "the limit is %d stages", MAX_CHECK_STAGES);
    TRY(place_matrix(d, scheme, RK_SHU_OSHER_ALPHA, stages));
    TRY(place_matrix(d, scheme, RK_SHU_OSHER_BETA, stages));
    number *first = scheme->array[RK_SHU_OSHER_ALPHA].at;
    if (is_exact_zero(first)) {
        first->origin = (number_origin){0};
        scheme_remark(
            scheme,
            "The first stage has no alpha, so this was read as the modified Shu-Osher form, in which u "
            "gets the share that a row of alpha leaves to 1.");
    }
    return EVS_OK;
}

/* The first node may be left out, and so may all. Codes often add the end of the step. */
static evs_status place_nodes(const draft *d, evs_scheme *scheme, size_t stages) {
    numbers *c = &scheme->array[RK_C];
    const size_t own = storage_stages(scheme), given = c->count;
    if (given && given <= own && !number_is_zero(c->at) &&
        (given + 1 == own || fabs(number_to_double(&c->at[given - 1]) - 1) < near) && !insert_zero_first(c))
        return OUT_OF_MEMORY(d->from->error);
    const bool ends_at_one = c->count == own + 1 && fabs(number_to_double(&c->at[own]) - 1) < near;
    if (given && c->count != own && c->count != stages && !ends_at_one)
        return REFUSE_ARRAY(d, "c", "c has %zu entries, but the %s form has %zu stages", given, d->form, own);
    return numbers_resize(c, stages) ? EVS_OK : OUT_OF_MEMORY(d->from->error);
}

static evs_status place_form(const draft *d, evs_scheme *scheme) {
    const storage_form form = storage_form_named(d->form);
    return form == FORM_3S          ? place_3s(d, scheme)
           : form == FORM_SHU_OSHER ? place_shu_osher(d, scheme)
                                    : place_two_registers(d, scheme, form == FORM_2N ? RK_2N_A : RK_2R_A);
}

/* The row may stand among the form's arrays or the tableau's. Beside deltas that give one, it only repeats
 * them. */
static evs_status place_embedded(const draft *d, evs_scheme *scheme) {
    const size_t stages = storage_stages(scheme);
    numbers *own = &scheme->array[storage_embedded_array(scheme)];
    const char *name = own->count ? "storage.bhat" : "bhat";
    if (scheme->array[RK_3S_DELTA].count > stages)
        numbers_free(own);
    else if (!numbers_copy(own, draft_list(d, name)))
        return OUT_OF_MEMORY(d->from->error);
    if (own->count && own->count != stages && (own->count != stages + 1 || stages == MAX_CHECK_STAGES))
        return REFUSE_ARRAY(d, name, "bhat has %zu entries, but the %s form has %zu stages", own->count,
                            d->form, stages);
    return EVS_OK;
}

evs_status storage_validate(const draft *d, evs_scheme *scheme) {
    TRY(place_form(d, scheme));
    const size_t array = storage_embedded_array(scheme);
    const size_t stages = storage_stages(scheme);
    if (stages > MAX_CHECK_STAGES)
        return REFUSE_ARRAY(d, name_of(array - 1), "the limit is %d stages", MAX_CHECK_STAGES);
    TRY(place_embedded(d, scheme));
    if (scheme->array[RK_BHAT2].count)
        return REFUSE_ARRAY(
            d, "bhat2", "the %s form has one row of embedded weights: give bhat2 with the tableau", d->form);
    TRY(place_nodes(d, scheme, stages + (scheme->array[array].count > stages)));
    if (!storage_derive(scheme))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t derived = RK_A; derived < RK_ARRAYS; derived++)
        if (!isfinite(numbers_largest(&scheme->array[derived])))
            return REFUSE_AT(d->from, 0, "the tableau of this %s form has entries too large for a double",
                             d->form);
    return storage_compare(d, scheme) && !scheme->passed_over.failed ? EVS_OK : OUT_OF_MEMORY(d->from->error);
}
