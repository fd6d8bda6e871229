#include "io/read/draft.h"

#include "io/read/families.h"
#include "io/read/moments.h"
#include "schemes/tableau.h"

#include <math.h>
#include <string.h>

void draft_free(draft *d) {
    for (size_t i = 0; i < SCHEME_ARRAYS; i++)
        numbers_free(&d->arrays[i]);
    for (size_t i = 0; i < MAX_CHECK_STAGES; i++)
        numbers_free(&d->rows[i]);
    d->row_count = 0;
}

evs_status draft_add_row(draft *d, size_t line, numbers **row) {
    if (d->row_count == MAX_CHECK_STAGES)
        return REFUSE_AT(d->from, line, "the limit is %d stages", MAX_CHECK_STAGES);
    d->row_lines[d->row_count] = line;
    *row = &d->rows[d->row_count++];
    return EVS_OK;
}

evs_status draft_append(const draft *d, numbers *list, size_t line, const char *word, size_t length) {
    if (list->count == MAX_OFFSETS)
        return REFUSE_AT(d->from, line, "too many numbers: the limits are %d stages, %d offsets and %d steps",
                         MAX_CHECK_STAGES, MAX_OFFSETS, MAX_AB_STEPS);
    if (!numbers_resize(list, list->count + 1))
        return OUT_OF_MEMORY(d->from->error);
    return source_number(d->from, line, word, length, &list->at[list->count - 1]);
}

evs_status draft_copy(const draft *d, numbers *to, const numbers *from, size_t first, size_t count) {
    if (!numbers_resize(to, to->count + count))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < count; i++)
        number_set(&to->at[to->count - count + i], &from->at[first + i]);
    return EVS_OK;
}

double sum_from(const numbers *list, size_t first) {
    double sum = 0;
    for (size_t i = first; i < list->count; i++)
        sum += number_to_double(&list->at[i]);
    return sum;
}

static bool all_zero(const numbers *list) {
    for (size_t i = 0; i < list->count; i++)
        if (!number_is_zero(&list->at[i]))
            return false;
    return true;
}

static evs_status check_lengths(const draft *d, size_t array, size_t other) {
    if (d->arrays[array].count == d->arrays[other].count)
        return EVS_OK;
    return REFUSE_AT(d->from, d->lines[array] ? d->lines[array] : d->lines[other],
                     "%s has %zu entries, but %s has %zu", scheme_array_name(array), d->arrays[array].count,
                     scheme_array_name(other), d->arrays[other].count);
}

static evs_status place_rows(const draft *d, evs_scheme *s) {
    const size_t stages = d->arrays[ARRAY_B].count;
    /* If the rows given start with the empty one, it is some other row that is missing. */
    const size_t skipped = d->row_count + 1 == stages && (!d->row_count || !all_zero(&d->rows[0]));
    if (d->row_count == 1 && stages > 1 && d->rows[0].count == stages && number_is_zero(&d->rows[0].at[0]) &&
        !all_zero(&d->rows[0]))
        return REFUSE_AT(d->from, d->row_lines[0],
                         "A is one row as long as b, as in a low-storage (2N) method, which this version "
                         "does not read: give its Butcher tableau");
    if (d->row_count + skipped != stages)
        return REFUSE_AT(d->from, d->lines[ARRAY_B], "b has %zu entries, but A has %zu rows", stages,
                         d->row_count);
    if (!numbers_resize(&s->a, stages * stages))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = skipped; i < stages; i++) {
        const numbers *row = &d->rows[i - skipped];
        const size_t line = d->row_lines[i - skipped];
        if (row->count < i || row->count > stages)
            return REFUSE_AT(d->from, line, "row %zu of A has %zu entries, and should have from %zu to %zu",
                             i + 1, row->count, i, stages);
        for (size_t j = 0; j < row->count; j++) {
            if (j < i)
                number_set(&s->a.at[i * stages + j], &row->at[j]);
            else if (!number_is_zero(&row->at[j]))
                return REFUSE_AT(d->from, line,
                                 "the tableau is not explicit: a[%zu,%zu] is %g, and must be 0", i + 1, j + 1,
                                 number_to_double(&row->at[j]));
        }
    }
    return EVS_OK;
}

static evs_status finish_tableau(draft *d, evs_scheme *s) {
    const size_t stages = d->arrays[ARRAY_B].count;
    if (!stages)
        return REFUSE_AT(d->from, d->row_count ? d->row_lines[d->row_count - 1] : 0,
                         "the weights b are missing");
    if (stages > MAX_CHECK_STAGES)
        return REFUSE_AT(d->from, d->lines[ARRAY_B], "the limit is %d stages", MAX_CHECK_STAGES);
    TRY(place_rows(d, s));
    if (d->arrays[ARRAY_BHAT].count)
        TRY(check_lengths(d, ARRAY_BHAT, ARRAY_B));
    const numbers *c = &d->arrays[ARRAY_C];
    const size_t skipped = c->count && c->count + 1 == stages && !number_is_zero(&c->at[0]);
    if (c->count && !skipped)
        TRY(check_lengths(d, ARRAY_C, ARRAY_B));
    if (!numbers_resize(&s->c, stages) || !numbers_copy(&s->b, &d->arrays[ARRAY_B]) ||
        !numbers_copy(&s->bhat, &d->arrays[ARRAY_BHAT]))
        return OUT_OF_MEMORY(d->from->error);
    for (size_t i = 0; i < c->count; i++)
        number_set(&s->c.at[i + skipped], &c->at[i]);
    for (size_t i = 0; !c->count && i < stages; i++) {
        tableau_row_sum(s, i, s->c.at[i].value);
        if (!isfinite(number_to_double(&s->c.at[i])))
            return REFUSE_AT(d->from, 0, "the sum of row %zu of A is too large", i + 1);
    }
    if (!c->count)
        tableau_fill_nodes(s);
    if (families_is_nystrom(s))
        return REFUSE_AT(d->from, d->lines[ARRAY_B],
                         "this is a Runge-Kutta-Nystrom method, for y'' = f(t, y), which this version does "
                         "not read: a row of weights sums to 1/2, and A fits c^2/2 rather than c");
    return EVS_OK;
}

/* One side of a stencil: the array `offsets`, and the weights that follow it. */
static evs_status check_side(const draft *d, size_t offsets) {
    TRY(check_lengths(d, offsets + 1, offsets));
    const numbers *list = &d->arrays[offsets];
    for (size_t j = 0; j < list->count; j++)
        for (size_t k = 0; k < j; k++)
            if (mpq_equal(list->at[j].value, list->at[k].value))
                return REFUSE_AT(d->from, d->lines[offsets], "%s has %g twice", scheme_array_name(offsets),
                                 number_to_double(&list->at[j]));
    if (list->count && all_zero(&d->arrays[offsets + 1]))
        return REFUSE_AT(d->from, d->lines[offsets + 1], "the %s are all zero",
                         scheme_array_name(offsets + 1));
    return EVS_OK;
}

static evs_status finish_weights(draft *d, evs_scheme *s) {
    const size_t count = d->arrays[ARRAY_WEIGHTS].count;
    const size_t line = d->lines[ARRAY_WEIGHTS];
    if (!count)
        return REFUSE_AT(d->from, d->lines[ARRAY_OFFSETS], "the weights are missing");
    if (s->kind == SCHEME_AB && count > MAX_AB_STEPS)
        return REFUSE_AT(d->from, line, "the limit is %d steps", MAX_AB_STEPS);
    for (size_t i = ARRAY_OFFSETS; i < SCHEME_ARRAYS; i++)
        if (!numbers_copy(&s->arrays[i], &d->arrays[i]))
            return OUT_OF_MEMORY(d->from->error);
    if (s->kind == SCHEME_AB)
        return EVS_OK;
    TRY(check_side(d, ARRAY_OFFSETS));
    TRY(check_side(d, ARRAY_LHS_OFFSETS));
    s->derivative = d->derivative;
    if (!d->has_derivative && !moments_derivative(s, &s->derivative))
        return REFUSE_AT(d->from, line,
                         "the weights do not show which derivative they are for: state it, as in "
                         "'derivative: 1'");
    if (s->derivative < 1 || s->derivative >= count)
        return REFUSE_AT(d->from, line,
                         "derivative %zu is out of reach: it must be at least 1, and less than the "
                         "number of offsets, %zu",
                         s->derivative, count);
    return EVS_OK;
}

static evs_status settle_kind(draft *d) {
    const numbers *arrays = d->arrays;
    if (d->kind == SCHEME_KINDS) {
        if (d->row_count || arrays[ARRAY_B].count)
            d->kind = SCHEME_RK;
        else if (arrays[ARRAY_OFFSETS].count || d->has_derivative)
            d->kind = SCHEME_FD;
        else if (arrays[ARRAY_WEIGHTS].count && fabs(sum_from(&arrays[ARRAY_WEIGHTS], 0)) < 0.05)
            return REFUSE_AT(d->from, d->lines[ARRAY_WEIGHTS],
                             "weights that sum to 0 are a stencil's, and its offsets are missing");
        else if (arrays[ARRAY_WEIGHTS].count)
            d->kind = SCHEME_AB;
        else
            return REFUSE_AT(d->from, 0,
                             "no scheme found: expected A and b, offsets and weights, or weights");
    }
    for (size_t i = 0; i < SCHEME_ARRAYS; i++) {
        const bool belongs =
            d->kind == SCHEME_AB ? i == ARRAY_WEIGHTS : (d->kind == SCHEME_RK) == (i < ARRAY_OFFSETS);
        if (!belongs && (i == ARRAY_A ? d->row_count : arrays[i].count))
            return REFUSE_AT(d->from, d->lines[i], "a scheme of kind %s has no %s", scheme_kind_name(d->kind),
                             scheme_array_name(i));
    }
    return EVS_OK;
}

evs_status draft_finish(draft *d, evs_scheme **scheme) {
    TRY(settle_kind(d));
    evs_scheme *s = scheme_new(d->kind);
    if (!s)
        return OUT_OF_MEMORY(d->from->error);
    memcpy(s->name, d->from->name, sizeof s->name);
    const evs_status status = d->kind == SCHEME_RK ? finish_tableau(d, s) : finish_weights(d, s);
    if (status == EVS_OK)
        *scheme = s;
    else
        evs_scheme_free(s);
    return status;
}
