/* A dictionary with the keys of the JSON document. It imports nothing. */
#include "io/export/facts.h"
#include "io/export/identifier.h"
#include "io/export/literals.h"

static void write_python(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    literal_comment(out, "# ", job->summary);
    text_printf(out, "%s = {\n    \"kind\": \"%s\",\n", job->identifier, scheme_kind_name(scheme->kind));
    fact facts[MOST_FACTS];
    for (size_t i = 0, count = facts_of(job, facts); i < count; i++)
        text_printf(out, "    \"%s\": %zu,\n", facts[i].name, facts[i].value);
    for (size_t i = 0; i < SCHEME_ARRAYS; i++) {
        const numbers *array = &scheme->arrays[i];
        if (!array->count)
            continue;
        const list_style style = {literal_is_index_array(scheme, array) ? literal_integer : literal_double,
                                  "[", "]", .indent = 4};
        text_printf(out, "    \"%s\": ", scheme_array_name(i));
        if (array == &scheme->a)
            literal_matrix(out, scheme, scheme->b.count, style);
        else
            literal_list(out, array->at, array->count, style);
        text_add(out, ",\n");
    }
    text_add(out, "}\n");
}

const export_format python_format = {"python", HOLDS_ALL, python_keywords, .write = write_python};
