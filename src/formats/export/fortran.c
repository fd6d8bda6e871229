/* A Fortran 2008 module of parameters. */
#include "formats/export/literals.h"

/* Without the kind, Fortran would round the literal to single precision. */
static void literal_real64(text *out, const number *n) {
    literal_double(out, n);
    text_add(out, "_real64");
}

static const list_style reals = {
    .literal = literal_real64, .open = "[", .close = "]", .indent = 2, .continuation = " &"};
static const list_style integers = {
    .literal = literal_integer, .open = "[", .close = "]", .indent = 2, .continuation = " &"};

/* A statement may have 255 continuation lines, too few for a large A, so each row gets its own. Their
 * names are cut to stay within 63 characters. */
static void add_matrix(text *out, const numbers *matrix, const char *id, const char *name) {
    const size_t rows = numbers_rows(matrix), columns = matrix->columns;
    for (size_t i = 0; i < rows; i++) {
        text_printf(out, "  real(real64), parameter, private :: %.44s_%s%zu(%zu) = ", id, name, i + 1,
                    columns);
        literal_list(out, numbers_row(matrix, i), columns, reals);
        text_add(out, "\n");
    }
    text_printf(out, "  real(real64), parameter :: %s_%s(%zu, %zu) = reshape([ &\n", id, name, rows, columns);
    for (size_t i = 0; i < rows; i++)
        text_printf(out, "      %.44s_%s%zu%s &\n", id, name, i + 1, i + 1 < rows ? "," : "");
    text_printf(out, "  ], [%zu, %zu], order=[2, 1])\n", rows, columns);
}

static void write_fortran(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    const char *id = job->identifier;
    literal_summary(out, "! ", job);
    text_printf(out,
                "module %s\n"
                "  use, intrinsic :: iso_fortran_env, only: real64\n"
                "  implicit none\n"
                "  private :: real64\n\n",
                id);
    const struct fact *facts = job->about.facts;
    for (size_t i = 0; i < MOST_FACTS && facts[i].name; i++)
        text_printf(out, "  integer, parameter :: %s_%s = %zu\n", id, facts[i].name, facts[i].value);
    for (size_t i = 0; i < scheme->family->array_count; i++) {
        const numbers *array = &scheme->array[i];
        char name[LABEL_BYTES];
        array_identifier(&scheme->family->arrays[i], name);
        if (array->columns)
            add_matrix(out, array, id, name);
        if (array->columns || !literal_is_exported(scheme, i))
            continue;
        const bool whole = literal_is_index_array(scheme, i);
        text_printf(out, "  %s, parameter :: %s_%s(%zu)", whole ? "integer" : "real(real64)", id, name,
                    array->count);
        literal_line(out, " = ", array, whole ? integers : reals, "\n");
    }
    if (job->about.write_code)
        job->about.write_code(out, job, LANGUAGE_FORTRAN);
    text_printf(out, "end module %s\n", id);
}

/* Fortran reserves no keywords. */
const export_format fortran_format = {.name = "fortran",
                                      .taken = "iso_fortran_env real64 reshape ubound",
                                      .ignores_case = true,
                                      .holds_accessories = true,
                                      .write = write_fortran};
