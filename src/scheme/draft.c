#include "scheme/draft.h"

#include "scheme/family.h"

#include <stdlib.h>
#include <string.h>

static void free_rows(draft_array *array) {
    for (size_t i = 0; i < array->row_count; i++)
        numbers_free(&array->rows[i].values);
    free(array->rows);
}

void draft_free(draft *d) {
    for (size_t i = 0; i < d->count; i++)
        free_rows(&d->arrays[i]);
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
        free_rows(&d->arrays[i]);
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

static const family *recognise(const draft *d) {
    const family *best = NULL;
    recognition strongest = NOT_RECOGNISED;
    for (const family *const *f = families; *f; f++) {
        const recognition claim = (*f)->recognise(d);
        if (claim > strongest) {
            best = *f;
            strongest = claim;
        }
    }
    return best;
}

/* A lone number that belongs to another family, such as a derivative, is left for the reader to report. */
static bool is_whole_number(const char *name) {
    return families_array(name) && families_array(name)->shape == SHAPE_WHOLE_NUMBER;
}

static evs_status fill(const draft *d, evs_scheme *s) {
    const family *f = s->family;
    for (const draft_array *array = d->arrays; array < d->arrays + d->count; array++) {
        const array_spec *spec = family_array(f, array->name);
        const numbers *list = draft_list(d, array->name);
        if (!spec && (array->row_count > 1 || list->count) && !is_whole_number(array->name))
            return REFUSE_AT(d->from, array->line, "a scheme of kind %s has no %s", f->kind, array->name);
        if (spec && spec->shape != SHAPE_MATRIX && !numbers_copy(&s->array[spec - f->arrays], list))
            return OUT_OF_MEMORY(d->from->error);
    }
    memcpy(s->name, d->from->name, sizeof s->name);
    return f->validate(d, s);
}

evs_status draft_finish(const draft *d, evs_scheme **scheme) {
    const family *f = d->family ? d->family : recognise(d);
    if (!f)
        return REFUSE_AT(d->from, 0, "no scheme found: expected A and b, offsets and weights, or weights");
    evs_scheme *s = scheme_new(f);
    const evs_status status = s ? fill(d, s) : OUT_OF_MEMORY(d->from->error);
    if (status == EVS_OK)
        *scheme = s;
    else
        evs_scheme_free(s);
    return status;
}
