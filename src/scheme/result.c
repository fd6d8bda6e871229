#include "scheme/result.h"

#include "base/error.h"
#include "base/file.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

evs_result *result_new(evs_scheme *scheme) {
    evs_result *result = calloc(1, sizeof *result);
    if (!result) {
        evs_scheme_free(scheme);
        return NULL;
    }
    result->scheme = scheme;
    result->document = json_object();
    result_set(result, NULL, "format", json_string("evoscheme/1"));
    if (scheme)
        result_set(result, NULL, "scheme", json_from_scheme(scheme, false));
    if (scheme && json_scheme_has_exact(scheme))
        result_set(result, NULL, "exact", json_from_scheme(scheme, true));
    return result;
}

void result_set(evs_result *result, const char *section, const char *key, json_t *value) {
    if (section && !json_object_get(result->document, section))
        json_object_set_new(result->document, section, json_object());
    json_t *object = section ? json_object_get(result->document, section) : result->document;
    result->failed |= json_object_set_new(object, key, value) != 0;
}

static json_t *warnings_of(evs_result *result) {
    if (!json_object_get(json_object_get(result->document, "analysis"), "warnings"))
        result_set(result, "analysis", "warnings", json_array());
    return json_object_get(json_object_get(result->document, "analysis"), "warnings");
}

void result_warn(evs_result *result, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    result->failed |= json_array_append_new(warnings_of(result), json_vformat(format, arguments)) != 0;
    va_end(arguments);
}

void result_report_warnings(evs_result *result) {
    const json_t *warnings = warnings_of(result);
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        text_add(&result->report, i ? "" : "\n");
        text_add_paragraph(&result->report, "Warning: ", json_string_value(json_array_get(warnings, i)));
    }
}

evs_status result_finish(evs_result *result, evs_status status, evs_result **out, evs_error *error) {
    if (result)
        json_format(&result->json, result->document);
    if (!result || result->failed || result->json.failed || result->report.failed || result->history.failed) {
        evs_result_free(result);
        return OUT_OF_MEMORY(error);
    }
    *out = result;
    return status;
}

const evs_scheme *evs_result_scheme(const evs_result *result) {
    return result ? result->scheme : NULL;
}

const char *evs_result_json(const evs_result *result) {
    return result ? text_string(&result->json) : NULL;
}

const char *evs_result_text(const evs_result *result) {
    return result ? text_string(&result->report) : NULL;
}

const char *evs_result_history(const evs_result *result) {
    return result ? result->history.data : NULL;
}

static const json_t *value_at(const evs_result *result, const char *path) {
    const json_t *value = result && path ? result->document : NULL;
    while (value && *path) {
        const size_t length = strcspn(path, ".");
        if (json_is_array(value) && length && strspn(path, "0123456789") == length)
            value = json_array_get(value, strtoul(path, NULL, 10));
        else
            value = json_member(value, path, length);
        path += length + (path[length] == '.');
    }
    return value;
}

double evs_result_number(const evs_result *result, const char *path) {
    return json_as_double(value_at(result, path));
}

size_t evs_result_values(const evs_result *result, const char *path, double *values, size_t capacity) {
    const json_t *array = value_at(result, path);
    for (size_t i = 0; values && i < json_array_size(array) && i < capacity; i++)
        values[i] = json_as_double(json_array_get(array, i));
    return json_array_size(array);
}

const char *evs_result_string(const evs_result *result, const char *path) {
    return json_string_value(value_at(result, path));
}

evs_type evs_result_type(const evs_result *result, const char *path) {
    static const evs_type types[] = {
        [JSON_OBJECT] = EVS_OBJECT,  [JSON_ARRAY] = EVS_ARRAY, [JSON_STRING] = EVS_STRING,
        [JSON_INTEGER] = EVS_NUMBER, [JSON_REAL] = EVS_NUMBER, [JSON_TRUE] = EVS_BOOLEAN,
        [JSON_FALSE] = EVS_BOOLEAN,  [JSON_NULL] = EVS_NULL};
    const json_t *value = value_at(result, path);
    return value ? types[json_typeof(value)] : EVS_ABSENT;
}

const char *evs_result_key(const evs_result *result, const char *path, size_t index) {
    json_t *object = (json_t *)value_at(result, path);
    void *member = json_object_iter(object);
    for (; member && index; index--)
        member = json_object_iter_next(object, member);
    return json_object_iter_key(member);
}

evs_status evs_write_file(const char *path, const char *contents, evs_error *error) {
    if (!path || !contents)
        return REFUSE(error, "writing a file needs a path and a text");
    return file_write(path, contents, strlen(contents), error);
}

void evs_result_free(evs_result *result) {
    if (!result)
        return;
    json_decref(result->document);
    evs_scheme_free(result->scheme);
    text_free(&result->report);
    text_free(&result->history);
    text_free(&result->json);
    free(result);
}
