/* A header of constants, for C and C++. */
#include "io/export/facts.h"
#include "io/export/identifier.h"
#include "io/export/literals.h"

static void write_c(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    const char *id = job->identifier;
    literal_comment(out, "// ", job->summary);
    text_printf(out, "#ifndef SCHEME_%s_H\n#define SCHEME_%s_H\n\nenum {\n", id, id);
    fact facts[MOST_FACTS];
    for (size_t i = 0, count = facts_of(job, facts); i < count; i++)
        text_printf(out, "    %s_%s = %zu,\n", id, facts[i].name, facts[i].value);
    text_add(out, "};\n\n");

    for (size_t i = 0; i < SCHEME_ARRAYS; i++) {
        const numbers *array = &scheme->arrays[i];
        if (!array->count)
            continue;
        const bool whole = literal_is_index_array(scheme, array);
        const list_style style = {whole ? literal_integer : literal_double, "{", "}", .indent = 0};
        text_printf(out, "static const %s %s_%s", whole ? "int" : "double", id, scheme_array_name(i));
        if (array == &scheme->a) {
            text_printf(out, "[%zu][%zu] = ", scheme->b.count, scheme->b.count);
            literal_matrix(out, scheme, scheme->b.count, style);
        } else {
            text_printf(out, "[%zu] = ", array->count);
            literal_list(out, array->at, array->count, style);
        }
        text_add(out, ";\n");
    }
    text_add(out, "\n#endif\n");
}

const export_format c_format = {"c", HOLDS_ALL, c_keywords, .write = write_c};
