/* A table for ARKODE, which takes A by rows and the embedded weights themselves. */
#include "families/runge_kutta/export/closed.h"
#include "families/runge_kutta/export/formats.h"
#include "formats/export/identifier.h"
#include "formats/export/literals.h"

#include <math.h>

static void literal_sunreal(text *out, const number *n) {
    text_add(out, "SUN_RCONST(");
    literal_quadruple(out, n);
    text_add(out, ")");
}

static evs_status accepts(const export_job *job, evs_error *error) {
    return tableau_require_explicit(job->scheme, "sundials", error);
}

static void write_sundials(text *out, const export_job *job) {
    /* ERKStep 6.4 takes any last stage at c = 1 for the slope at the new solution, which leaves RK4 with
     * order
     * 3. A stage that really is that slope puts it right, and the next step reuses it. */
    const size_t stages = tableau_stages(job->scheme);
    const bool ends_at_one = fabs(number_to_double(&job->scheme->array[RK_C].at[stages - 1]) - 1) < 1e-9;
    evs_scheme *tableau = ends_at_one ? closed_tableau(job->scheme) : scheme_copy(job->scheme);
    if (!tableau) {
        out->failed = true;
        return;
    }
    const char *id = job->identifier;
    literal_summary(out, "// ", job);
    if (tableau_stages(tableau) > stages)
        text_add(out, "// A last stage of weight 0 is added, without which ERKStep 6.4 would lose order.\n");
    text_printf(
        out,
        "#ifndef SCHEME_%s_SUNDIALS_H\n#define SCHEME_%s_SUNDIALS_H\n\n"
        "#include <stdio.h> // first, as the next header needs it\n\n#include <arkode/arkode_butcher.h>\n\n"
        "// Pass the table to ERKStepSetTable, then release it with ARKodeButcherTable_Free.\n%s"
        "static inline ARKodeButcherTable %s_table(void) {\n",
        id, id, tableau_is_pair(tableau) ? "" : "// It has no error estimate, so set a fixed step.\n", id);
    literal_local_arrays(out, tableau, "sunrealtype", literal_sunreal);
    text_printf(out, "    return ARKodeButcherTable_Create(%zu, %zu, %zu, c, A, b, %s);\n}\n\n#endif\n",
                tableau_stages(tableau), job->about.order, job->about.embedded_order,
                tableau_is_pair(tableau) ? "bhat" : "NULL");
    evs_scheme_free(tableau);
}

const export_format tableau_sundials_format = {
    .name = "sundials", .keywords = c_keywords, .accepts = accepts, .write = write_sundials};
