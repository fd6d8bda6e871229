/* A table for ARKODE, which takes A by rows and the embedded weights themselves. */
#include "io/export/identifier.h"
#include "io/export/literals.h"

static void literal_sunreal(text *out, const number *n) {
    text_add(out, "SUN_RCONST(");
    literal_quadruple(out, n);
    text_add(out, ")");
}

static void write_sundials(text *out, const export_job *job) {
    const evs_scheme *tableau = job->scheme;
    const char *id = job->identifier;
    literal_comment(out, "// ", job->summary);
    text_printf(
        out,
        "#ifndef SCHEME_%s_SUNDIALS_H\n#define SCHEME_%s_SUNDIALS_H\n\n"
        "#include <stdio.h> // first, as the next header needs it\n\n#include <arkode/arkode_butcher.h>\n\n"
        "// Pass the table to ERKStepSetTable, then release it with ARKodeButcherTable_Free.\n%s"
        "static inline ARKodeButcherTable %s_table(void) {\n",
        id, id, tableau->bhat.count ? "" : "// It has no error estimate, so set a fixed step.\n", id);
    literal_local_arrays(out, tableau, "sunrealtype", literal_sunreal);
    text_printf(out, "    return ARKodeButcherTable_Create(%zu, %zu, %zu, c, A, b, %s);\n}\n\n#endif\n",
                tableau->b.count, job->order, job->embedded_order, tableau->bhat.count ? "bhat" : "NULL");
}

const export_format sundials_format = {"sundials", HOLDS_RK, c_keywords, .write = write_sundials};
