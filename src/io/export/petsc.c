/* A type for TSRK, which takes A by rows and the embedded weights themselves. */
#include "io/export/identifier.h"
#include "io/export/literals.h"

static void literal_petsc_real(text *out, const number *n) {
    text_add(out, "PetscRealConstant(");
    literal_quadruple(out, n);
    text_add(out, ")");
}

static void write_petsc(text *out, const export_job *job) {
    const evs_scheme *tableau = job->scheme;
    const char *id = job->identifier;
    literal_comment(out, "// ", job->summary);
    text_printf(out,
                "#ifndef SCHEME_%s_PETSC_H\n#define SCHEME_%s_PETSC_H\n\n#include <petscts.h>\n\n"
                "// Call this after PetscInitialize, then TSRKSetType(ts, \"%s\").\n"
                "static inline PetscErrorCode %s_register(void) {\n",
                id, id, id, id);
    literal_local_arrays(out, tableau, "const PetscReal", literal_petsc_real);
    text_printf(out, "    return TSRKRegister(\"%s\", %zu, %zu, A, b, c, %s, 0, NULL);\n}\n\n#endif\n", id,
                job->order, tableau->b.count, tableau->bhat.count ? "bhat" : "NULL");
}

const export_format petsc_format = {"petsc", HOLDS_RK, c_keywords, .write = write_petsc};
