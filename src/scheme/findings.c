#include "scheme/findings.h"

#include "base/table.h"

#include <string.h>

static void set_suspects(evs_result *result, const analysis *found) {
    json_t *list = json_array();
    for (const suspect *s = found->suspects; s < found->suspects + found->suspect_count; s++) {
        text exact = {0};
        number_format(&exact, &s->suggested);
        json_t *entry = json_pack("{ss so so ss so}", "entry", s->entry, "value",
                                  s->value.illegible ? json_null() : json_double(number_to_double(&s->value)),
                                  "suggested", json_double(number_to_double(&s->suggested)),
                                  "suggested_exact", text_string(&exact), "order", json_count(s->order));
        if (found->has_embedded)
            result->failed |=
                json_object_set_new(entry, "embedded_order", json_count(s->embedded_order)) != 0;
        const number_origin *origin = &s->value.origin;
        result->failed |=
            json_object_set_new(entry, "line", origin->line ? json_count(origin->line) : json_null()) != 0 ||
            json_object_set_new(entry, "name", json_string(origin->name[0] ? origin->name : s->entry)) != 0 ||
            json_object_set_new(entry, "jointly", json_boolean(s->jointly)) != 0;
        result->failed |= json_array_append_new(list, entry) != 0 || exact.failed;
        text_free(&exact);
    }
    result_set(result, "analysis", "suspects", list);
}

void findings_set(evs_result *result, const analysis *found) {
    const char *key;
    json_t *value;
    json_object_foreach(found->properties, key, value) {
        result_set(result, "analysis", key, json_incref(value));
    }
    if (result->scheme->passed_over.length)
        result_warn(result, "%s", result->scheme->passed_over.data);
    for (size_t i = 0; i < json_array_size(found->warnings); i++)
        result_warn(result, "%s", json_string_value(json_array_get(found->warnings, i)));
    set_suspects(result, found);
}

static void add_suspect(text *out, const suspect *s, bool has_embedded) {
    const number_origin *origin = &s->value.origin;
    const bool renamed = origin->name[0] && strcmp(origin->name, s->entry) != 0;
    text_printf(out, "  %s is ", s->entry);
    if (s->value.illegible)
        text_add(out, "?");
    else
        number_format(out, &s->value);
    text_add(out, "; ");
    number_format(out, &s->suggested);
    if (s->reason[0])
        text_printf(out, " %s", s->reason);
    else
        text_printf(out, "%s gives order %zu", s->with_mirror ? ", with its mirror image," : "", s->order);
    if (!s->reason[0] && has_embedded)
        text_printf(out, "(%zu)", s->embedded_order);
    if (origin->line)
        text_printf(out, "  [line %zu%s%s]", origin->line, renamed ? ", " : "", renamed ? origin->name : "");
    text_add(out, "\n");
}

void findings_suspects(text *out, const analysis *found) {
    size_t joint = 0;
    for (size_t k = 0; k < found->suspect_count; k++)
        joint += found->suspects[k].jointly;
    if (found->suspect_count)
        text_printf(out, "\nLikely typo%s:\n",
                    joint > 1                  ? "s, to be mended together"
                    : found->suspect_count > 1 ? "s, best first"
                                               : "");
    for (size_t k = 0; k < found->suspect_count; k++)
        add_suspect(out, &found->suspects[k], found->has_embedded);
}

static size_t place_of(const json_t *labels, const char *label) {
    size_t place = 0;
    while (place < json_array_size(labels) &&
           strcmp(json_string_value(json_array_get(labels, place)), label) != 0)
        place++;
    return place;
}

/* The labels of all columns. One that is new goes after the label that precedes it in its own column. */
static completed merge_labels(json_t *labels, const findings_column *columns, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t next = 0;
        for (void *row = json_object_iter(columns[i].found->rows); row;
             row = json_object_iter_next(columns[i].found->rows, row)) {
            const char *label = json_object_iter_key(row);
            if (place_of(labels, label) == json_array_size(labels) &&
                json_array_insert_new(labels, next, json_string(label)) != 0)
                return false;
            next = place_of(labels, label) + 1;
        }
    }
    return true;
}

void findings_table(text *out, const findings_column *columns, size_t count) {
    table t = {0};
    if (count > 1) {
        table_left(&t);
        for (size_t i = 0; i < count; i++)
            text_add(table_left(&t), columns[i].name);
        table_end_row(&t);
        table_rule(&t);
    }
    json_t *labels = json_array();
    out->failed |= !merge_labels(labels, columns, count);
    for (size_t k = 0; k < json_array_size(labels); k++) {
        const char *label = json_string_value(json_array_get(labels, k));
        text_add(table_left(&t), label);
        for (size_t i = 0; i < count; i++) {
            const char *cell = json_string_value(json_object_get(columns[i].found->rows, label));
            text_add(table_left(&t), cell ? cell : "");
        }
        table_end_row(&t);
    }
    json_decref(labels);
    table_finish(&t, out);
}
