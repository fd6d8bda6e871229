#include "scheme/draft.h"

#include "base/bounds.h"
#include "scheme/family.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void draft_array_free(draft_array *array) {
    for (size_t i = 0; i < array->row_count; i++)
        numbers_free(&array->rows[i].values);
    free(array->rows);
}

void draft_free(draft *d) {
    for (size_t i = 0; i < d->count; i++)
        draft_array_free(&d->arrays[i]);
    free(d->arrays);
    *d = (draft){.from = d->from};
}

static size_t index_of(const draft *d, const char *name) {
    size_t i = 0;
    while (i < d->count && strcmp(d->arrays[i].name, name) != 0)
        i++;
    return i;
}

draft_array *draft_add(draft *d, const char *name, size_t line) {
    const size_t i = index_of(d, name);
    if (i < d->count) {
        draft_array_free(&d->arrays[i]);
    } else {
        draft_array *grown = realloc(d->arrays, (i + 1) * sizeof *grown);
        if (!grown)
            return NULL;
        d->arrays = grown;
        d->count++;
    }
    d->arrays[i] = (draft_array){.name = name, .line = line};
    return &d->arrays[i];
}

numbers *draft_add_row(draft_array *array, size_t line) {
    draft_row *grown = realloc(array->rows, (array->row_count + 1) * sizeof *grown);
    if (!grown)
        return NULL;
    array->rows = grown;
    grown[array->row_count] = (draft_row){.line = line};
    return &grown[array->row_count++].values;
}

const draft_array *draft_find(const draft *d, const char *name) {
    static const draft_array none;
    const size_t i = index_of(d, name);
    return i < d->count ? &d->arrays[i] : &none;
}

const numbers *draft_list(const draft *d, const char *name) {
    static const numbers none;
    const draft_array *array = draft_find(d, name);
    return array->row_count ? &array->rows[0].values : &none;
}

evs_status draft_check_lengths(const draft *d, const char *name, const char *other) {
    const size_t length = draft_list(d, name)->count, other_length = draft_list(d, other)->count;
    if (length == other_length)
        return EVS_OK;
    return REFUSE_ARRAY(d, draft_find(d, name)->line ? name : other, "%s has %zu entries, but %s has %zu",
                        name, length, other, other_length);
}

evs_status draft_place_stages(const draft *d, numbers *matrix) {
    const draft_array *given = draft_find(d, "A");
    const numbers *first = draft_list(d, "A");
    const size_t stages = draft_list(d, "b")->count;
    /* If the rows given start with the empty one, it is some other row that is missing. */
    const size_t skipped = given->row_count + 1 == stages && (!given->row_count || !numbers_all_zero(first));
    if (given->row_count + skipped != stages)
        return REFUSE_ARRAY(d, "b", "b has %zu entries, but A has %zu rows", stages, given->row_count);
    if (!numbers_make_matrix(matrix, stages, stages))
        return OUT_OF_MEMORY(d->from->error);
    size_t above_diagonal = 0;
    for (size_t i = skipped; i < stages; i++) {
        const numbers *row = &given->rows[i - skipped].values;
        const size_t line = given->rows[i - skipped].line;
        if (row->count < i || row->count > stages)
            return REFUSE_AT(d->from, line, "row %zu of A has %zu entries, and should have from %zu to %zu",
                             i + 1, row->count, i, stages);
        for (size_t j = 0; j < row->count; j++) {
            if (j >= i && number_is_zero(&row->at[j]) && !row->at[j].illegible)
                continue;
            number_set(&numbers_row(matrix, i)[j], &row->at[j]);
            above_diagonal += j > i;
        }
    }
    /* One such entry may be a typo. More make a full matrix, of which any row may be the missing one. */
    if (skipped && above_diagonal > 1)
        return REFUSE_ARRAY(d, "b", "b has %zu entries, but A has %zu rows", stages, given->row_count);
    return EVS_OK;
}

/* Only coefficients, and what follows from them, can be recovered. */
static evs_status check_legible(const draft *d, const draft_array *array) {
    for (const draft_row *row = array->rows; row < array->rows + array->row_count; row++)
        for (size_t k = 0; k < row->values.count; k++)
            if (row->values.at[k].illegible)
                return REFUSE_AT(d->from, row->values.at[k].origin.line,
                                 "'?' may stand for a coefficient, but not in the %s", array->name);
    return EVS_OK;
}

static evs_status check_whole_number(const draft *d, const char *name) {
    const numbers *list = draft_list(d, name);
    if (list->count == 1 && mpz_cmp_ui(mpq_denref(list->at->value), 1) == 0 &&
        mpq_sgn(list->at->value) >= 0 && mpq_cmp_ui(list->at->value, MAX_OFFSETS, 1) < 0 &&
        !list->at->illegible)
        return EVS_OK;
    return REFUSE_ARRAY(d, name, "the %s must be a whole number from 0 to %d", name, MAX_OFFSETS - 1);
}

static evs_status fill(const draft *d, evs_scheme *s) {
    const family *f = s->family;
    for (const draft_array *array = d->arrays; array < d->arrays + d->count; array++) {
        const array_spec *spec = family_array_in(f, d->form, array->name);
        assert(spec);
        if (spec->role == ROLE_POSITIONS)
            TRY(check_legible(d, array));
        if (spec->shape == SHAPE_WHOLE_NUMBER)
            TRY(check_whole_number(d, array->name));
        if (spec->shape != SHAPE_MATRIX &&
            !numbers_copy(&s->array[spec - f->arrays], draft_list(d, array->name)))
            return OUT_OF_MEMORY(d->from->error);
    }
    s->form = d->form;
    memcpy(s->name, d->from->name, sizeof s->name);
    return f->validate(d, s);
}

evs_status draft_finish(const draft *d, evs_scheme **scheme) {
    evs_scheme *s = scheme_new(d->family);
    const evs_status status = s ? fill(d, s) : OUT_OF_MEMORY(d->from->error);
    if (status == EVS_OK)
        *scheme = s;
    else
        evs_scheme_free(s);
    return status;
}
