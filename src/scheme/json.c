#include "scheme/json.h"

#include "scheme/family.h"

#include <string.h>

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

static json_t *from_array(const numbers *array, array_shape shape, bool exact) {
    if (shape == SHAPE_WHOLE_NUMBER)
        return json_count(number_to_count(array->at));
    if (shape == SHAPE_LIST)
        return json_from_numbers(array->at, array->count, exact);
    json_t *rows = json_array();
    for (size_t i = 0; i < numbers_rows(array); i++)
        rows = appended(rows, json_from_numbers(numbers_row(array, i), array->columns, exact));
    return rows;
}

/* Puts the array under its name, in an object of its own if the name has a dot. Nonzero on failure. */
static int set_array(json_t *object, const array_spec *spec, json_t *array) {
    const char *dot = strchr(spec->name, '.');
    if (!dot)
        return json_object_set_new(object, spec->name, array);
    char key[LABEL_BYTES];
    snprintf(key, sizeof key, "%.*s", (int)(dot - spec->name), spec->name);
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_pack("{ss*}", "form", spec->form));
    return json_object_set_new(json_object_get(object, key), dot + 1, array);
}

json_t *json_from_scheme(const evs_scheme *scheme, bool exact) {
    const family *f = scheme->family;
    json_t *object = json_object();
    int failed = exact ? 0 : json_object_set_new(object, "kind", json_string(f->kind));
    for (size_t i = 0; i < f->array_count; i++) {
        const array_spec *spec = &f->arrays[i];
        if (scheme->array[i].count && !(exact && spec->shape == SHAPE_WHOLE_NUMBER))
            failed |= set_array(object, spec, from_array(&scheme->array[i], spec->shape, exact));
    }
    if (!failed)
        return object;
    json_decref(object);
    return NULL;
}

bool json_scheme_has_exact(const evs_scheme *scheme) {
    bool doubles = false;
    for (size_t i = 0; i < scheme->family->array_count; i++)
        for (size_t k = 0; k < scheme->array[i].count; k++) {
            const number *n = &scheme->array[i].at[k];
            /* Evolved weights can still sit on offsets, such as 1/3, that no double holds. */
            if (scheme->family->arrays[i].role == ROLE_POSITIONS && mpz_popcount(mpq_denref(n->value)) != 1)
                return true;
            doubles |= n->form == NUMBER_DOUBLE;
        }
    return !doubles;
}
