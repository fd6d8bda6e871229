/* A dictionary with the keys of the JSON document. It imports nothing. */
#include "formats/export/identifier.h"
#include "formats/export/literals.h"

#include <string.h>

/* Closes and opens inner dictionaries as needed, writes the array's key, and returns its indent. */
static size_t add_key(text *out, const array_spec *spec, const array_spec *previous) {
    const char *dot = strchr(spec->name, '.');
    const int outer = dot ? (int)(dot + 1 - spec->name) : 0;
    const bool same = dot && previous && strncmp(spec->name, previous->name, (size_t)outer) == 0;
    if (!same && previous && strchr(previous->name, '.'))
        text_add(out, "    },\n");
    if (!same && dot)
        text_printf(out, "    \"%.*s\": {\n", outer - 1, spec->name);
    if (!same && dot && spec->form)
        text_printf(out, "        \"form\": \"%s\",\n", spec->form);
    text_printf(out, "%*s\"%s\": ", dot ? 8 : 4, "", spec->name + outer);
    return dot ? 8 : 4;
}

static void write_python(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    literal_summary(out, "# ", job);
    text_printf(out, "%s = {\n    \"kind\": \"%s\",\n", job->identifier, scheme->family->kind);
    const struct fact *facts = job->about.facts;
    for (size_t i = 0; i < MOST_FACTS && facts[i].name; i++)
        text_printf(out, "    \"%s\": %zu,\n", facts[i].name, facts[i].value);
    const array_spec *previous = NULL;
    for (size_t i = 0; i < scheme->family->array_count; i++) {
        const numbers *array = &scheme->array[i];
        if (!literal_is_exported(scheme, i))
            continue;
        const list_style style = {literal_is_index_array(scheme, i) ? literal_integer : literal_double, "[",
                                  "]", .indent = add_key(out, &scheme->family->arrays[i], previous)};
        previous = &scheme->family->arrays[i];
        if (array->columns)
            literal_matrix(out, array, numbers_rows(array), array->columns, style);
        else
            literal_list(out, array->at, array->count, style);
        text_add(out, ",\n");
    }
    text_add(out, previous && strchr(previous->name, '.') ? "    },\n}\n" : "}\n");
    if (job->about.write_code)
        job->about.write_code(out, job, LANGUAGE_PYTHON);
}

const export_format python_format = {
    .name = "python", .keywords = python_keywords, .holds_accessories = true, .write = write_python};
