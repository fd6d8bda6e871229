/* A Fortran 2008 module of parameters. */
#include "io/export/facts.h"
#include "io/export/literals.h"

/* Without the kind, Fortran would round the literal to single precision. */
static void literal_real64(text *out, const number *n) {
    literal_double(out, n);
    text_add(out, "_real64");
}

static const list_style reals = {literal_real64, "[", "]", 2, " &"};
static const list_style integers = {literal_integer, "[", "]", 2, " &"};

/* A statement may have 255 continuation lines, too few for a large A, so each row gets its own. */
static void add_matrix(text *out, const evs_scheme *tableau, const char *id) {
    const size_t stages = tableau->b.count;
    for (size_t i = 0; i < stages; i++) {
        text_printf(out, "  real(real64), parameter, private :: %s_row%zu(%zu) = ", id, i + 1, stages);
        literal_list(out, &tableau->a.at[i * stages], stages, reals);
        text_add(out, "\n");
    }
    text_printf(out, "  real(real64), parameter :: %s_A(%zu, %zu) = reshape([ &\n", id, stages, stages);
    for (size_t i = 0; i < stages; i++)
        text_printf(out, "      %s_row%zu%s &\n", id, i + 1, i + 1 < stages ? "," : "");
    text_printf(out, "  ], [%zu, %zu], order=[2, 1])\n", stages, stages);
}

static void write_fortran(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    const char *id = job->identifier;
    literal_comment(out, "! ", job->summary);
    text_printf(out,
                "module %s\n"
                "  use, intrinsic :: iso_fortran_env, only: real64\n"
                "  implicit none\n"
                "  private :: real64\n\n",
                id);
    fact facts[MOST_FACTS];
    for (size_t i = 0, count = facts_of(job, facts); i < count; i++)
        text_printf(out, "  integer, parameter :: %s_%s = %zu\n", id, facts[i].name, facts[i].value);
    if (scheme->kind == SCHEME_RK)
        add_matrix(out, scheme, id);
    for (size_t i = 0; i < SCHEME_ARRAYS; i++) {
        const numbers *array = &scheme->arrays[i];
        if (!array->count || array == &scheme->a)
            continue;
        const bool whole = literal_is_index_array(scheme, array);
        text_printf(out, "  %s, parameter :: %s_%s(%zu)", whole ? "integer" : "real(real64)", id,
                    scheme_array_name(i), array->count);
        literal_line(out, " = ", array, whole ? integers : reals, "\n");
    }
    text_printf(out, "end module %s\n", id);
}

/* Fortran reserves no keywords. */
const export_format fortran_format = {"fortran", HOLDS_ALL, .taken = "iso_fortran_env real64 reshape",
                                      .ignores_case = true, .write = write_fortran};
