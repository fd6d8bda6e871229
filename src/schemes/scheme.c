#include "schemes/scheme.h"

#include "base/host.h"

#include <stdlib.h>
#include <string.h>

const char *scheme_kind_name(scheme_kind kind) {
    static const char *const names[SCHEME_KINDS] = {"rk", "fd", "ab"};
    return names[kind];
}

const char *scheme_array_name(size_t array) {
    static const char *const names[SCHEME_ARRAYS] = {"A",       "b",       "c",           "bhat",
                                                     "offsets", "weights", "lhs_offsets", "lhs_weights"};
    return names[array];
}

evs_scheme *scheme_new(scheme_kind kind) {
    evs_scheme *scheme = calloc(1, sizeof *scheme);
    if (scheme)
        scheme->kind = kind;
    return scheme;
}

evs_scheme *scheme_copy(const evs_scheme *scheme) {
    evs_scheme *copy = scheme_new(scheme->kind);
    if (!copy)
        return NULL;
    memcpy(copy->name, scheme->name, sizeof copy->name);
    copy->derivative = scheme->derivative;
    if (scheme->passed_over.length)
        text_add(&copy->passed_over, scheme->passed_over.data);
    bool whole = !copy->passed_over.failed;
    for (size_t i = 0; whole && i < SCHEME_ARRAYS; i++)
        whole = numbers_copy(&copy->arrays[i], &scheme->arrays[i]);
    if (whole)
        return copy;
    evs_scheme_free(copy);
    return NULL;
}

const char *evs_scheme_kind(const evs_scheme *scheme) {
    return scheme ? scheme_kind_name(scheme->kind) : NULL;
}

size_t evs_scheme_values(const evs_scheme *scheme, const char *array, double *values, size_t capacity) {
    HOST_GUARD;
    for (size_t i = 0; scheme && array && i < SCHEME_ARRAYS; i++) {
        if (strcmp(array, scheme_array_name(i)) != 0)
            continue;
        const numbers *list = &scheme->arrays[i];
        for (size_t k = 0; values && k < list->count && k < capacity; k++)
            values[k] = number_to_double(&list->at[k]);
        return list->count;
    }
    return 0;
}

void evs_scheme_free(evs_scheme *scheme) {
    if (!scheme)
        return;
    for (size_t i = 0; i < SCHEME_ARRAYS; i++)
        numbers_free(&scheme->arrays[i]);
    text_free(&scheme->passed_over);
    free(scheme);
}
