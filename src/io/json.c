#include "io/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *json_double(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_member(const json_t *object, const char *key, size_t length) {
    for (void *at = json_object_iter((json_t *)object); at;
         at = json_object_iter_next((json_t *)object, at)) {
        const char *name = json_object_iter_key(at);
        if (strncmp(name, key, length) == 0 && !name[length])
            return json_object_iter_value(at);
    }
    return NULL;
}

static json_t *from_number(const number *n, bool exact) {
    if (!exact)
        return json_double(number_to_double(n));
    text digits = {0};
    number_format(&digits, n);
    json_t *string = digits.failed ? NULL : json_string(text_string(&digits));
    text_free(&digits);
    return string;
}

static json_t *appended(json_t *array, json_t *item) {
    if (json_array_append_new(array, item) == 0)
        return array;
    json_decref(array);
    return NULL;
}

json_t *json_from_numbers(const number *values, size_t count, bool exact) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        array = appended(array, from_number(&values[i], exact));
    return array;
}

static json_t *from_matrix(const numbers *matrix, size_t size, bool exact) {
    json_t *rows = json_array();
    for (size_t i = 0; i < size; i++)
        rows = appended(rows, json_from_numbers(matrix->at + i * size, size, exact));
    return rows;
}

json_t *json_from_scheme(const evs_scheme *scheme, bool exact) {
    json_t *object = json_object();
    int failed = exact ? 0 : json_object_set_new(object, "kind", json_string(scheme_kind_name(scheme->kind)));
    if (!exact && scheme->kind == SCHEME_FD)
        failed |= json_object_set_new(object, "derivative", json_count(scheme->derivative));
    for (size_t i = 0; i < SCHEME_ARRAYS; i++) {
        const numbers *list = &scheme->arrays[i];
        if (list->count)
            failed |=
                json_object_set_new(object, scheme_array_name(i),
                                    list == &scheme->a ? from_matrix(list, scheme->b.count, exact)
                                                       : json_from_numbers(list->at, list->count, exact));
    }
    if (!failed)
        return object;
    json_decref(object);
    return NULL;
}

bool json_scheme_has_exact(const evs_scheme *scheme) {
    bool doubles = false;
    for (size_t i = 0; i < SCHEME_ARRAYS; i++)
        for (size_t k = 0; k < scheme->arrays[i].count; k++)
            doubles |= scheme->arrays[i].at[k].form == NUMBER_DOUBLE;
    /* Evolved weights can still sit on offsets, such as 1/3, that no double holds. */
    for (size_t k = 0; k < scheme->offsets.count; k++)
        if (mpz_popcount(mpq_denref(scheme->offsets.at[k].value)) != 1)
            return true;
    return !doubles;
}

static void format_plain(text *out, const json_t *value) {
    if (json_is_real(value)) {
        /* Without a point, a reader may take a large whole number for an integer that overflows. */
        if (fabs(json_real_value(value)) >= 1e15)
            text_printf(out, "%.16e", json_real_value(value));
        else
            text_add_double(out, json_real_value(value));
        return;
    }
    char *dumped = json_dumps(value, JSON_ENCODE_ANY);
    if (dumped)
        text_add(out, dumped);
    else
        out->failed = true;
    free(dumped);
}

static bool is_container(const json_t *value) {
    return json_is_array(value) || json_is_object(value);
}

static bool is_flat(const json_t *value) {
    bool flat = true;
    for (size_t i = 0; i < json_array_size(value); i++)
        flat &= !is_container(json_array_get(value, i));
    for (void *at = json_object_iter((json_t *)value); at; at = json_object_iter_next((json_t *)value, at))
        flat &= !is_container(json_object_iter_value(at));
    return flat;
}

static void start_line(text *out, size_t depth) {
    text_add(out, "\n");
    text_repeat(out, ' ', 2 * depth);
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as our own documents are nested */
static void format_value(text *out, const json_t *value, size_t depth, bool in_array) {
    if (!is_container(value)) {
        format_plain(out, value);
        return;
    }
    const bool array = json_is_array(value);
    const size_t count = array ? json_array_size(value) : json_object_size(value);
    const bool one_line = is_flat(value) && (array || in_array || !count);
    void *member = json_object_iter((json_t *)value);
    text_add(out, array ? "[" : "{");
    for (size_t i = 0; i < count; i++) {
        if (i)
            text_add(out, one_line ? ", " : ",");
        if (!one_line)
            start_line(out, depth + 1);
        if (!array) {
            json_t *key = json_string(json_object_iter_key(member));
            format_plain(out, key);
            json_decref(key);
            text_add(out, ": ");
        }
        format_value(out, array ? json_array_get(value, i) : json_object_iter_value(member), depth + 1,
                     array);
        member = json_object_iter_next((json_t *)value, member);
    }
    if (!one_line)
        start_line(out, depth);
    text_add(out, array ? "]" : "}");
}

void json_format(text *out, const json_t *value) {
    format_value(out, value, 0, false);
    text_add(out, "\n");
}
