#include "bench/report.h"

#include "base/error.h"
#include "base/file.h"
#include "base/json.h"

#include <stdlib.h>
#include <string.h>

const figure *report_find(const report *r, const char *name) {
    for (size_t i = 0; i < r->count; i++)
        if (strcmp(r->figures[i].name, name) == 0)
            return &r->figures[i];
    return NULL;
}

evs_status report_add(report *r, const figure *f, evs_error *error) {
    figure *grown = realloc(r->figures, (r->count + 1) * sizeof *grown);
    if (!grown)
        return OUT_OF_MEMORY(error);
    r->figures = grown;
    r->figures[r->count++] = *f;
    return EVS_OK;
}

static json_t *figure_to_json(const figure *f) {
    const bool paired = f->yardstick[0], has_interval = f->ratio_high > 0;
    return json_pack("{ss ss so so so ss* so* so* so* so* so* so so* so*}", "name", f->name, "unit", f->unit,
                     "median", json_double(f->median), "spread", json_double(f->spread), "ratio",
                     json_double(f->ratio), "yardstick", paired ? f->yardstick : NULL, "ratio_error",
                     paired && !has_interval ? json_double(f->ratio_error) : NULL, "ratio_low",
                     has_interval ? json_double(f->ratio_low) : NULL, "ratio_high",
                     has_interval ? json_double(f->ratio_high) : NULL, "target",
                     f->target > 0 ? json_double(f->target) : NULL, "met",
                     f->target > 0 ? json_boolean(figure_meets_target(f)) : NULL, "samples",
                     json_count(f->samples), "gave_up", f->gave_up ? json_count(f->gave_up) : NULL,
                     "disturbed", f->disturbed ? json_true() : NULL);
}

json_t *report_to_json(const report *r) {
    json_t *results = json_array();
    for (size_t i = 0; i < r->count; i++)
        if (json_array_append_new(results, figure_to_json(&r->figures[i])) != 0) {
            json_decref(results);
            return NULL;
        }
    const machine *m = &r->machine;
    return json_pack("{ss s{ss sb ss ss ss so so} so}", "format", REPORT_FORMAT, "machine", "commit",
                     m->commit, "dirty", m->dirty, "cpu", m->cpu, "compiler", m->compiler, "kernels",
                     m->kernels, "threads", json_count(m->threads), "core_gauge", json_double(m->core_gauge),
                     "results", results);
}

/* Names go to terminals, so control characters are left behind. */
static void read_name(char to[NAME_BYTES], const json_t *object, const char *key) {
    const char *name = json_string_value(json_object_get(object, key));
    snprintf(to, NAME_BYTES, "%s", name ? name : "");
    for (char *c = to; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
}

static size_t read_count(const json_t *object, const char *key) {
    const json_int_t count = json_integer_value(json_object_get(object, key));
    return count > 0 ? (size_t)count : 0;
}

static evs_status read_figure(figure *f, const json_t *entry, size_t place, const char *source,
                              evs_error *error) {
    read_name(f->name, entry, "name");
    read_name(f->unit, entry, "unit");
    read_name(f->yardstick, entry, "yardstick");
    if (!f->name[0])
        return REFUSE(error, "%s: result %zu has no \"name\"", source, place);
    const struct {
        const char *key;
        double *value;
        bool needed;
    } fields[] = {{"ratio", &f->ratio, true},          {"median", &f->median, false},
                  {"spread", &f->spread, false},       {"ratio_error", &f->ratio_error, false},
                  {"ratio_low", &f->ratio_low, false}, {"ratio_high", &f->ratio_high, false},
                  {"target", &f->target, false}};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        const json_t *value = json_object_get(entry, fields[i].key);
        *fields[i].value = json_number_value(value);
        if ((value || fields[i].needed) && (!json_is_number(value) || *fields[i].value < 0))
            return REFUSE(error, "%s: \"%s\" of %s must be a number that is not negative", source,
                          fields[i].key, f->name);
    }
    if (f->ratio == 0)
        return REFUSE(error, "%s: \"ratio\" of %s must be above 0", source, f->name);
    f->samples = read_count(entry, "samples");
    f->gave_up = read_count(entry, "gave_up");
    f->disturbed = json_is_true(json_object_get(entry, "disturbed"));
    return EVS_OK;
}

static evs_status read_document(report *r, const json_t *document, const char *source, evs_error *error) {
    const char *format = json_string_value(json_object_get(document, "format"));
    if (!format || strcmp(format, REPORT_FORMAT) != 0)
        return REFUSE(error, "%s: \"format\" must be \"" REPORT_FORMAT "\"", source);
    const json_t *results = json_object_get(document, "results");
    if (json_array_size(results) == 0)
        return REFUSE(error, "%s: \"results\" must be an array of at least one figure", source);

    const json_t *m = json_object_get(document, "machine");
    read_name(r->machine.commit, m, "commit");
    read_name(r->machine.cpu, m, "cpu");
    read_name(r->machine.compiler, m, "compiler");
    read_name(r->machine.kernels, m, "kernels");
    r->machine.threads = read_count(m, "threads");
    r->machine.core_gauge = json_number_value(json_object_get(m, "core_gauge"));
    r->machine.dirty = json_is_true(json_object_get(m, "dirty"));

    r->figures = calloc(json_array_size(results), sizeof *r->figures);
    if (!r->figures)
        return OUT_OF_MEMORY(error);
    for (; r->count < json_array_size(results); r->count++) {
        figure *f = &r->figures[r->count];
        TRY(read_figure(f, json_array_get(results, r->count), r->count + 1, source, error));
        if (report_find(r, f->name))
            return REFUSE(error, "%s: %s appears twice", source, f->name);
    }
    return EVS_OK;
}

evs_status report_parse(report *r, const char *bytes, size_t count, const char *source, evs_error *error) {
    json_error_t fault;
    json_t *document = json_loadb(bytes, count, JSON_REJECT_DUPLICATES, &fault);
    if (!document)
        return REFUSE(error, "%s:%d: %s", source, fault.line, fault.text);
    const evs_status status = read_document(r, document, source, error);
    json_decref(document);
    return status;
}

evs_status report_read(report *r, const char *path, evs_error *error) {
    text contents = {0};
    TRY(file_read(path, MOST_REPORT_BYTES, &contents, error));
    const evs_status status = report_parse(r, text_string(&contents), contents.length, path, error);
    text_free(&contents);
    return status;
}

void report_free(report *r) {
    free(r->figures);
    *r = (report){0};
}
