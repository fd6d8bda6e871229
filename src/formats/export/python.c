/* A dictionary with the keys of the JSON document. It imports nothing. */
#include "formats/export/identifier.h"
#include "formats/export/literals.h"

static void write_python(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    literal_summary(out, "# ", job);
    text_printf(out, "%s = {\n    \"kind\": \"%s\",\n", job->identifier, scheme->family->kind);
    const struct fact *facts = job->about.facts;
    for (size_t i = 0; i < MOST_FACTS && facts[i].name; i++)
        text_printf(out, "    \"%s\": %zu,\n", facts[i].name, facts[i].value);
    for (size_t i = 0; i < scheme->family->array_count; i++) {
        const numbers *array = &scheme->array[i];
        if (!literal_is_exported(scheme, i))
            continue;
        const list_style style = {literal_is_index_array(scheme, i) ? literal_integer : literal_double, "[",
                                  "]", .indent = 4};
        text_printf(out, "    \"%s\": ", scheme->family->arrays[i].name);
        if (array->columns)
            literal_matrix(out, array, numbers_rows(array), array->columns, style);
        else
            literal_list(out, array->at, array->count, style);
        text_add(out, ",\n");
    }
    text_add(out, "}\n");
}

const export_format python_format = {.name = "python", .keywords = python_keywords, .write = write_python};
