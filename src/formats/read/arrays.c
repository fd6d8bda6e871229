/* A scheme from a caller's arrays, which are read as the same arrays in JSON would be. */
#include <evoscheme/read.h>

#include "base/bounds.h"
#include "base/host.h"
#include "base/json.h"
#include "formats/read/json_scheme.h"
#include "scheme/draft.h"

#include <math.h>
#include <string.h>

static evs_status check_array(const source *from, const evs_array *array) {
    if (!array->name || !array->values == !array->exact)
        return REFUSE_AT(from, 0, "each array needs a name, and either its values or its exact entries");
    if (array->rows > MAX_OFFSETS || array->columns > MAX_OFFSETS)
        return REFUSE_AT(from, 0, TOO_MANY_NUMBERS);
    if (!array->columns)
        return REFUSE_AT(from, 0, "%.40s is empty", array->name);
    for (size_t k = 0; k < (array->rows ? array->rows : 1) * array->columns; k++)
        if (array->values ? !isfinite(array->values[k]) : !array->exact[k])
            return REFUSE_AT(from, 0, "entry %zu of %.40s is not a finite number", k + 1, array->name);
    return EVS_OK;
}

/* What is not UTF-8 becomes null, which the reader refuses by the entry's name. */
static json_t *entry_of(const evs_array *array, size_t k) {
    json_t *entry = array->values ? json_real(array->values[k]) : json_string(array->exact[k]);
    return entry ? entry : json_null();
}

/* NULL when memory ran out. */
static json_t *rows_of(const evs_array *array) {
    json_t *rows = json_array();
    int failed = 0;
    for (size_t i = 0; i == 0 || i < array->rows; i++) {
        json_t *row = array->rows ? json_array() : rows;
        for (size_t k = 0; k < array->columns; k++)
            failed |= json_array_append_new(row, entry_of(array, i * array->columns + k));
        if (array->rows)
            failed |= json_array_append_new(rows, row);
    }
    if (!failed)
        return rows;
    json_decref(rows);
    return NULL;
}

static evs_status add_array(const source *from, json_t *object, const evs_array *array) {
    TRY(check_array(from, array));
    const char *key = array->name, *dot = strchr(key, '.');
    if (dot) {
        char outer[LABEL_BYTES];
        snprintf(outer, sizeof outer, "%.*s", (int)(dot - key), key);
        if (!json_object_get(object, outer))
            json_object_set_new_nocheck(object, outer, json_object());
        object = json_object_get(object, outer);
        key = dot + 1;
    }
    if (json_is_array(object) || json_object_get(object, key))
        return REFUSE_AT(from, 0, "%.40s is given twice", array->name);
    return json_object_set_new_nocheck(object, key, rows_of(array)) ? OUT_OF_MEMORY(from->error) : EVS_OK;
}

evs_status evs_scheme_from_arrays(const evs_array *arrays, size_t count, const char *name, const char *kind,
                                  evs_scheme **scheme, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(scheme, error);
    evs_error unheard;
    const source from = source_named(name, error ? error : &unheard);
    if (!arrays || !count)
        return REFUSE_AT(&from, 0, "there are no arrays");
    json_t *object = json_object();
    evs_status status = EVS_OK;
    if (!object || (kind && json_object_set_new(object, "kind", json_string_nocheck(kind))))
        status = OUT_OF_MEMORY(error);
    for (size_t i = 0; status == EVS_OK && i < count; i++)
        status = add_array(&from, object, &arrays[i]);
    if (status == EVS_OK)
        status = read_json_scheme(object, name, scheme, error);
    json_decref(object);
    for (size_t i = 0; status == EVS_OK && i < count; i++)
        if (!scheme_array(*scheme, arrays[i].name)->count) {
            status = REFUSE_AT(&from, 0, "a scheme of kind %s has no array named '%.40s'",
                               evs_scheme_kind(*scheme), arrays[i].name);
            evs_scheme_free(*scheme);
            *scheme = NULL;
        }
    return status;
}
