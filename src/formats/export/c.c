/* A header of constants, for C and C++. */
#include "formats/export/identifier.h"
#include "formats/export/literals.h"

static void write_c(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    const char *id = job->identifier;
    literal_summary(out, "// ", job);
    text_printf(out, "#ifndef SCHEME_%s_H\n#define SCHEME_%s_H\n\nenum {\n", id, id);
    const struct fact *facts = job->about.facts;
    for (size_t i = 0; i < MOST_FACTS && facts[i].name; i++)
        text_printf(out, "    %s_%s = %zu,\n", id, facts[i].name, facts[i].value);
    text_add(out, "};\n\n");

    for (size_t i = 0; i < scheme->family->array_count; i++) {
        const numbers *array = &scheme->array[i];
        if (!literal_is_exported(scheme, i))
            continue;
        const bool whole = literal_is_index_array(scheme, i);
        const list_style style = {
            .literal = whole ? literal_integer : literal_double, .open = "{", .close = "}", .indent = 0};
        text_printf(out, "static const %s %s_%s", whole ? "int" : "double", id,
                    array_identifier(&scheme->family->arrays[i], (char[LABEL_BYTES]){0}));
        if (array->columns) {
            text_printf(out, "[%zu][%zu] = ", numbers_rows(array), array->columns);
            literal_matrix(out, array, numbers_rows(array), array->columns, style);
        } else {
            text_printf(out, "[%zu] = ", array->count);
            literal_list(out, array->at, array->count, style);
        }
        text_add(out, ";\n");
    }
    if (job->about.write_code)
        job->about.write_code(out, job, LANGUAGE_C);
    text_add(out, "\n#endif\n");
}

const export_format c_format = {
    .name = "c", .keywords = c_keywords, .holds_accessories = true, .write = write_c};
