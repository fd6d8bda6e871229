#include "scheme/scheme.h"

#include "base/host.h"
#include "scheme/family.h"

#include <stdlib.h>
#include <string.h>

evs_scheme *scheme_new(const family *f) {
    evs_scheme *scheme = calloc(1, sizeof *scheme + f->array_count * sizeof *scheme->array);
    if (scheme)
        scheme->family = f;
    return scheme;
}

evs_scheme *scheme_copy(const evs_scheme *scheme) {
    evs_scheme *copy = scheme_new(scheme->family);
    if (!copy)
        return NULL;
    copy->form = scheme->form;
    copy->kind_is_assumed = scheme->kind_is_assumed;
    memcpy(copy->name, scheme->name, sizeof copy->name);
    if (scheme->passed_over.length)
        text_add(&copy->passed_over, scheme->passed_over.data);
    completed whole = !copy->passed_over.failed;
    for (size_t i = 0; whole && i < scheme->family->array_count; i++)
        whole = numbers_copy(&copy->array[i], &scheme->array[i]);
    if (whole)
        return copy;
    evs_scheme_free(copy);
    return NULL;
}

void scheme_name_entry(char *out, size_t size, const char *name, const numbers *array, size_t index) {
    if (array->columns)
        snprintf(out, size, "%s[%zu,%zu]", strcmp(name, "A") == 0 ? "a" : name, index / array->columns + 1,
                 index % array->columns + 1);
    else
        snprintf(out, size, "%s[%zu]", name, index + 1);
}

size_t scheme_illegible_entries(const evs_scheme *scheme) {
    size_t count = 0;
    for (size_t i = 0; i < scheme->family->array_count; i++)
        for (size_t k = 0; k < scheme->array[i].count; k++)
            count += scheme->array[i].at[k].illegible;
    return count;
}

const char *scheme_normalise(evs_scheme *scheme) {
    return scheme->family->normalise ? scheme->family->normalise(scheme) : NULL;
}

const numbers *scheme_array(const evs_scheme *scheme, const char *name) {
    static const numbers none;
    const array_spec *spec = family_array_in(scheme->family, scheme->form, name);
    return spec ? &scheme->array[spec - scheme->family->arrays] : &none;
}

const char *evs_scheme_kind(const evs_scheme *scheme) {
    return scheme ? scheme->family->kind : NULL;
}

size_t evs_scheme_values(const evs_scheme *scheme, const char *array, double *values, size_t capacity) {
    HOST_GUARD;
    if (!scheme || !array)
        return 0;
    const numbers *list = scheme_array(scheme, array);
    for (size_t k = 0; values && k < list->count && k < capacity; k++)
        values[k] = number_to_double(&list->at[k]);
    return list->count;
}

const char *evs_scheme_array_name(const evs_scheme *scheme, size_t index) {
    for (size_t i = 0; scheme && i < scheme->family->array_count; i++)
        if (scheme->array[i].count && index-- == 0)
            return scheme->family->arrays[i].name;
    return NULL;
}

int evs_scheme_shape(const evs_scheme *scheme, const char *array, size_t shape[2]) {
    if (!scheme || !array || !scheme_array(scheme, array)->count)
        return -1;
    const numbers *list = scheme_array(scheme, array);
    const array_shape kind = family_array_in(scheme->family, scheme->form, array)->shape;
    if (shape && kind == SHAPE_LIST)
        shape[0] = list->count;
    if (shape && kind == SHAPE_MATRIX) {
        shape[0] = numbers_rows(list);
        shape[1] = list->columns;
    }
    return kind == SHAPE_MATRIX ? 2 : kind == SHAPE_LIST;
}

size_t evs_scheme_exact(const evs_scheme *scheme, const char *array, size_t index, char *digits,
                        size_t capacity) {
    HOST_GUARD;
    text entry = {0};
    if (scheme && array && index < scheme_array(scheme, array)->count)
        number_format(&entry, &scheme_array(scheme, array)->at[index]);
    const size_t length = entry.failed ? 0 : entry.length;
    if (digits)
        snprintf(digits, capacity, "%s", length ? entry.data : "");
    text_free(&entry);
    return length;
}

void evs_scheme_free(evs_scheme *scheme) {
    if (!scheme)
        return;
    for (size_t i = 0; i < scheme->family->array_count; i++)
        numbers_free(&scheme->array[i]);
    text_free(&scheme->passed_over);
    free(scheme);
}

void scheme_remark(evs_scheme *scheme, const char *format, ...) {
    text_add(&scheme->passed_over, scheme->passed_over.length ? " " : "");
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&scheme->passed_over, format, arguments);
    va_end(arguments);
}
