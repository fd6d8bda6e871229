#include "families/runge_kutta/design/rival.h"

#include "base/error.h"
#include "formats/catalogue.h"

#include <string.h>

static size_t stages_of(const json_t *entry) {
    return json_array_size(json_object_get(json_object_get(entry, "scheme"), "b"));
}

static bool is_better(const json_t *entry, const json_t *rival, size_t stages, bool embedded) {
    const bool is_pair = json_object_get(entry, "embedded_order");
    if (embedded && is_pair != (json_object_get(rival, "embedded_order") != NULL))
        return is_pair;
    const size_t ours = stages_of(entry);
    const size_t theirs = stages_of(rival);
    if (ours != theirs && (ours > stages || theirs > stages))
        return ours < theirs;
    return json_number_value(json_object_get(entry, "error_norm")) <
           json_number_value(json_object_get(rival, "error_norm"));
}

evs_status rk_published_rival(size_t order, size_t stages, bool embedded, evs_scheme **scheme,
                              evs_error *error) {
    *scheme = NULL;
    json_t *entries = catalogue_entries();
    if (!entries)
        return OUT_OF_MEMORY(error);
    const json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        const char *kind = json_string_value(json_object_get(json_object_get(entry, "scheme"), "kind"));
        /* Only implicit tableaux have a structure, and only this program's own designs a command. A storage
         * form has no b of its own, and gives up accuracy that a plain design need not. */
        if (strcmp(kind, "rk") == 0 && stages_of(entry) && !json_object_get(entry, "structure") &&
            !json_object_get(entry, "command") &&
            json_integer_value(json_object_get(entry, "order")) == (json_int_t)order &&
            (!best || is_better(entry, best, stages, embedded)))
            best = entry;
    }
    const evs_status status = best ? catalogue_read(best, scheme, error) : EVS_OK;
    json_decref(entries);
    return status;
}
