/* Tables for ARKODE, which takes A by rows and the embedded weights themselves. */
#include "base/error.h"
#include "families/runge_kutta/dense/solvers.h"
#include "families/runge_kutta/export/closed.h"
#include "families/runge_kutta/export/formats.h"
#include "families/runge_kutta/export/halves.h"
#include "formats/export/identifier.h"

#include <math.h>

static void literal_sunreal(text *out, const number *n) {
    text_add(out, "SUN_RCONST(");
    literal_quadruple(out, n);
    text_add(out, ")");
}

static evs_status accepts(const export_job *job, evs_error *error) {
    const solver_halves h = halves_of(job);
    if (h.stiff && matrix_structure(&h.stiff[RK_A]) == RK_EXPLICIT)
        return REFUSE(
            error, "sundials cannot hold this pair: ARKStep wants an implicit half, and both are explicit");
    return halves_require_diagonal(&h, "sundials", error);
}

static void add_table(text *out, const export_job *job, const char *name, const numbers *half) {
    text_printf(out, "static inline ARKodeButcherTable %s_%s(void) {\n", job->identifier, name);
    half_declare(out, half, "sunrealtype", "", literal_sunreal);
    text_printf(out, "    return ARKodeButcherTable_Create(%zu, %zu, %zu, c, A, b, %s);\n}\n\n",
                half[RK_B].count, job->about.order, job->about.embedded_order,
                half[RK_BHAT].count ? "bhat" : "NULL");
}

/* ERKStep 6.4 takes any last stage at c = 1 for the slope at the new solution, which leaves RK4 with order 3.
 * A stage that really is that slope puts it right, and the next step reuses it. ARKStep does not reuse it. */
static void add_explicit(text *out, const export_job *job) {
    const size_t stages = tableau_stages(job->scheme);
    const bool ends_at_one = fabs(number_to_double(&job->scheme->array[RK_C].at[stages - 1]) - 1) < 1e-9;
    evs_scheme *tableau = ends_at_one ? closed_tableau(job->scheme) : scheme_copy(job->scheme);
    if (!tableau) {
        out->failed = true;
        return;
    }
    if (tableau_stages(tableau) > stages)
        text_add(out, "// A last stage of weight 0 is added, without which ERKStep 6.4 would lose order.\n");
    text_add(out, "// Pass the table to ERKStepSetTable, then release it with ARKodeButcherTable_Free.\n");
    add_table(out, job, "table", tableau->array);
    evs_scheme_free(tableau);
}

static void write_sundials(text *out, const export_job *job) {
    const solver_halves h = halves_of(job);
    const char *id = job->identifier;
    literal_summary(out, "// ", job);
    text_printf(out,
                "#ifndef SCHEME_%s_SUNDIALS_H\n#define SCHEME_%s_SUNDIALS_H\n\n"
                "#include <stdio.h> // first, as the next header needs it\n\n#include "
                "<arkode/arkode_butcher.h>\n\n%s",
                id, id, h.has_estimate ? "" : "// It has no error estimate, so set a fixed step.\n");
    if (h.stiff)
        text_printf(out,
                    "// Call ARKStepSetTables(solver, %zu, %zu, implicit_table, %s),\n"
                    "// then release %s with ARKodeButcherTable_Free.\n",
                    job->about.order, job->about.embedded_order, h.nonstiff ? "explicit_table" : "NULL",
                    h.nonstiff ? "both" : "the table");
    if (h.stiff && h.nonstiff) {
        add_table(out, job, "implicit_table", h.stiff);
        add_table(out, job, "explicit_table", h.nonstiff);
    } else if (h.stiff) {
        add_table(out, job, "table", h.stiff);
    } else {
        add_explicit(out, job);
    }
    text_add(out, "#endif\n");
}

const export_format tableau_sundials_format = {.name = "sundials",
                                               .keywords = c_keywords,
                                               .accepts = accepts,
                                               .adapt = dense_adapt_to_sundials,
                                               .write = write_sundials};
