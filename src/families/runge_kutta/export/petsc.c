/* A type for TSRK, which takes A by rows and the embedded weights themselves. */
#include "families/runge_kutta/export/formats.h"
#include "formats/export/identifier.h"
#include "formats/export/literals.h"

static void literal_petsc_real(text *out, const number *n) {
    text_add(out, "PetscRealConstant(");
    literal_quadruple(out, n);
    text_add(out, ")");
}

static evs_status accepts(const export_job *job, evs_error *error) {
    return tableau_require_explicit(job->scheme, "petsc", error);
}

static void write_petsc(text *out, const export_job *job) {
    const evs_scheme *tableau = job->scheme;
    const char *id = job->identifier;
    literal_summary(out, "// ", job);
    text_printf(out,
                "#ifndef SCHEME_%s_PETSC_H\n#define SCHEME_%s_PETSC_H\n\n#include <petscts.h>\n\n"
                "// Call this after PetscInitialize, then TSRKSetType(ts, \"%s\").\n"
                "static inline PetscErrorCode %s_register(void) {\n",
                id, id, id, id);
    literal_local_arrays(out, tableau, "const PetscReal", literal_petsc_real);
    text_printf(out, "    return TSRKRegister(\"%s\", %zu, %zu, A, b, c, %s, 0, NULL);\n}\n\n#endif\n", id,
                job->about.order, tableau_stages(tableau), tableau_is_pair(tableau) ? "bhat" : "NULL");
}

const export_format tableau_petsc_format = {
    .name = "petsc", .keywords = c_keywords, .accepts = accepts, .write = write_petsc};
