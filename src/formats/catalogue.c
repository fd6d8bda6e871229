#include "formats/catalogue.h"

#include "base/data.h"
#include "base/error.h"
#include "base/host.h"
#include "base/suggest.h"
#include "base/table.h"
#include "formats/read/json_scheme.h"
#include "scheme/family.h"
#include "scheme/result.h"

#include <evoscheme/catalogue.h>
#include <string.h>

static json_t *entries_of(const unsigned char *file) {
    json_t *document = json_loads((const char *)file, 0, NULL);
    json_t *entries = json_incref(json_object_get(document, "entries"));
    json_decref(document);
    return entries;
}

json_t *catalogue_entries(void) {
    json_t *all = json_array();
    for (const unsigned char *const *file = data_catalogue; all && *file; file++) {
        json_t *entries = entries_of(*file);
        if (json_array_extend(all, entries) != 0) {
            json_decref(all);
            all = NULL;
        }
        json_decref(entries);
    }
    return all;
}

static const char *string_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static size_t count_at(const json_t *object, const char *key) {
    return (size_t)json_integer_value(json_object_get(object, key));
}

evs_status catalogue_read(const json_t *entry, evs_scheme **scheme, evs_error *error) {
    return read_json_scheme(json_object_get(entry, "scheme"), string_at(entry, "name"), scheme, error);
}

/* The entry that goes by the suggestion's word. If there is none, every name has been offered. */
static const json_t *find(const json_t *entries, suggestion *near) {
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        const json_t *aliases = json_object_get(entry, "aliases");
        for (size_t k = 0; k <= json_array_size(aliases); k++) {
            const char *name =
                k ? json_string_value(json_array_get(aliases, k - 1)) : string_at(entry, "name");
            if (strcmp(name, near->word) == 0)
                return entry;
            suggestion_offer(near, name);
        }
    }
    return NULL;
}

evs_status catalogue_load(const char *name, evs_scheme **scheme, evs_error *error) {
    *scheme = NULL;
    char lower[SCHEME_NAME_BYTES] = {0}; /* by hand, as tolower follows the caller's locale */
    for (size_t i = 0; name[i] && i + 1 < sizeof lower; i++)
        lower[i] = (char)(name[i] >= 'A' && name[i] <= 'Z' ? name[i] - 'A' + 'a' : name[i]);
    suggestion near = {.word = lower, .length = strlen(lower)};
    /* Only the files up to the entry's are parsed. They are kept, since a suggestion points into one. */
    json_t *entries = json_array();
    const json_t *entry = NULL;
    bool failed = false;
    for (const unsigned char *const *file = data_catalogue; *file && !entry && !failed; file++) {
        json_t *more = entries_of(*file);
        failed = json_array_append_new(entries, more) != 0;
        entry = failed ? NULL : find(more, &near);
    }
    evs_status status;
    if (failed)
        status = OUT_OF_MEMORY(error);
    else if (entry)
        status = catalogue_read(entry, scheme, error);
    else if (near.best)
        status = REFUSE(error, "no file or catalogue scheme named '%s'; did you mean '%s'?", name, near.best);
    else
        status = REFUSE(error, "no file or catalogue scheme named '%s'; see 'evoscheme list'", name);
    json_decref(entries);
    return status;
}

static void add_row(table *rows, const json_t *entry, const evs_scheme *scheme) {
    const size_t size = scheme->family->size(scheme);
    text_add(table_left(rows), string_at(entry, "name"));
    text_add(table_left(rows), scheme->family->kind);
    text *order = table_left(rows);
    text_printf(order, "%zu", count_at(entry, "order"));
    if (json_object_get(entry, "embedded_order"))
        text_printf(order, "(%zu)", count_at(entry, "embedded_order"));
    text_printf(table_left(rows), "%2zu %s%s", size, scheme->family->unit, size == 1 ? "" : "s");
    text_add(table_left(rows), string_at(entry, "credit"));
    text *others = table_left(rows);
    const json_t *aliases = json_object_get(entry, "aliases");
    for (size_t k = 0; k < json_array_size(aliases); k++)
        text_printf(others, "%s%s", k ? ", " : "", json_string_value(json_array_get(aliases, k)));
    table_end_row(rows);
}

/* The keys are picked one by one, so that the data file's layout does not become public. */
static json_t *summary_of(const json_t *entry, const evs_scheme *scheme) {
    return json_pack("{sO sO sO sO sO sO? so sO sO*}", "name", json_object_get(entry, "name"), "aliases",
                     json_object_get(entry, "aliases"), "title", json_object_get(entry, "title"), "kind",
                     json_object_get(json_object_get(entry, "scheme"), "kind"), "order",
                     json_object_get(entry, "order"), "embedded_order",
                     json_object_get(entry, "embedded_order"), "size",
                     json_count(scheme->family->size(scheme)), "credit", json_object_get(entry, "credit"),
                     "command", json_object_get(entry, "command"));
}

evs_status evs_list(evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_result *list = result_new(NULL);
    if (!list)
        return OUT_OF_MEMORY(error);
    json_t *entries = catalogue_entries();
    json_t *summaries = json_array();
    list->failed |= !entries;
    table rows = {0};
    static const char *const headings[] = {"name", "kind", "order", "size", "credit", "also called"};
    for (size_t i = 0; i < sizeof headings / sizeof *headings; i++)
        text_add(table_left(&rows), headings[i]);
    table_end_row(&rows);
    table_rule(&rows);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        const json_t *entry = json_array_get(entries, i);
        evs_scheme *scheme = NULL;
        list->failed |= catalogue_read(entry, &scheme, NULL) != EVS_OK ||
                        json_array_append_new(summaries, summary_of(entry, scheme)) != 0;
        if (scheme)
            add_row(&rows, entry, scheme);
        evs_scheme_free(scheme);
    }
    table_finish(&rows, &list->report);
    result_set(list, NULL, "schemes", summaries);
    json_decref(entries);
    return result_finish(list, EVS_OK, result, error);
}
