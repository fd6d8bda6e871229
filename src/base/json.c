#include "base/json.h"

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

json_t *json_vformat(const char *format, va_list arguments) {
    text words = {0};
    text_vprintf(&words, format, arguments);
    json_t *string = words.failed ? NULL : json_string(text_string(&words));
    text_free(&words);
    return string;
}

double json_as_double(const json_t *value) {
    if (json_is_boolean(value))
        return json_is_true(value);
    return json_is_number(value) ? json_number_value(value) : NAN;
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
