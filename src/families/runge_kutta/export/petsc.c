/* A type for TSRK or TSARKIMEX, which take A by rows and the embedded weights themselves. */
#include "base/error.h"
#include "families/runge_kutta/dense/solvers.h"
#include "families/runge_kutta/export/formats.h"
#include "families/runge_kutta/export/halves.h"
#include "formats/export/identifier.h"

static void literal_petsc_real(text *out, const number *n) {
    text_add(out, "PetscRealConstant(");
    literal_quadruple(out, n);
    text_add(out, ")");
}

static bool is_slope_used(const solver_halves *h, size_t stage) {
    bool used = !number_is_zero(&h->stiff[RK_B].at[stage]) ||
                (h->has_estimate && !number_is_zero(&h->stiff[RK_BHAT].at[stage]));
    for (size_t i = stage + 1; i < h->stages; i++)
        used |= !number_is_zero(half_entry(h->stiff, i, stage));
    return used;
}

/* TSARKIMEX 3.18 gets the stiff slope of every stage but the first from that stage's solve. If there was
 * none, it goes on with a wrong one. */
static evs_status accepts(const export_job *job, evs_error *error) {
    const solver_halves h = halves_of(job);
    TRY(halves_require_diagonal(&h, "petsc", error));
    for (size_t i = 1; h.stiff && i < h.stages; i++)
        if (number_is_zero(half_entry(h.stiff, i, i)) && is_slope_used(&h, i))
            return REFUSE(
                error,
                "petsc cannot hold this method: in TSARKIMEX 3.18 only the first stage of an implicit "
                "tableau may be explicit, and a[%zu,%zu] is 0",
                i + 1, i + 1);
    return EVS_OK;
}

/* TSARKIMEX is given no interpolant, and then says so itself when it is asked for one. */
static completed adapt(evs_result *result, description *about) {
    return dense_adapt_to_every_step(result, about, 0);
}

/* TSRK interpolates from the stages of its tableau. It reuses the last if that is the slope at the solution.
 */
static void add_explicit(text *out, const export_job *job, const solver_halves *h) {
    const char *id = job->identifier;
    evs_scheme *tableau = dense_whole_tableau(job->scheme);
    if (!tableau) {
        out->failed = true;
        return;
    }
    const bool dense = tableau_has_interpolant(tableau);
    if (dense)
        text_printf(out, "// Dense output has order %zu.%s\n", job->about.dense_order,
                    tableau_stages(tableau) > h->stages ? " Stages of weight 0 are added for it." : "");
    text_printf(out,
                "// Call this after PetscInitialize, then TSRKSetType(ts, \"%s\").\n"
                "static inline PetscErrorCode %s_register(void) {\n",
                id, id);
    half_declare(out, tableau->array, "const PetscReal", "", literal_petsc_real);
    if (dense)
        literal_line(out, "    static const PetscReal b_theta[] = ", &tableau->array[RK_B_THETA],
                     (list_style){.literal = literal_petsc_real, .open = "{", .close = "}", .indent = 4},
                     ";\n");
    text_printf(out, "    return TSRKRegister(\"%s\", %zu, %zu, A, b, c, %s, %zu, %s);\n}\n", id,
                job->about.order, tableau_stages(tableau), h->has_estimate ? "bhat" : "NULL",
                dense_degree(tableau), dense ? "b_theta" : "NULL");
    evs_scheme_free(tableau);
}

/* A tableau alone is a pair whose explicit half is never used. */
static void add_stiff(text *out, const export_job *job, const solver_halves *h) {
    const char *id = job->identifier;
    text_printf(out,
                "// Call this after PetscInitialize, then %s_use(ts).\n"
                "static inline PetscErrorCode %s_register(void) {\n",
                id, id);
    half_declare(out, h->stiff, "const PetscReal", "t", literal_petsc_real);
    if (h->nonstiff)
        half_declare(out, h->nonstiff, "const PetscReal", "", literal_petsc_real);
    else
        text_printf(out, "    static const PetscReal A[%zu] = {0};\n", h->stages * h->stages);
    text_printf(
        out,
        "    return TSARKIMEXRegister(\"%s\", %zu, %zu, At, bt, ct, A, %s, %s, %s, 0, NULL, NULL);\n}\n\n",
        id, job->about.order, h->stages, h->nonstiff ? "b, c" : "bt, ct", h->has_estimate ? "bhatt" : "NULL",
        h->has_estimate && h->nonstiff ? "bhat" : "NULL");
    text_printf(out,
                "// %s\n"
                "static inline PetscErrorCode %s_use(TS ts) {\n"
                "    PetscCall(TSSetType(ts, TSARKIMEX));\n"
                "    PetscCall(TSARKIMEXSetFullyImplicit(ts, %s));\n"
                "    return TSARKIMEXSetType(ts, \"%s\");\n}\n",
                h->nonstiff ? "The IFunction is taken implicitly, and the RHSFunction explicitly."
                            : "The IFunction and the RHSFunction are both taken implicitly.",
                id, h->nonstiff ? "PETSC_FALSE" : "PETSC_TRUE", id);
}

static void write_petsc(text *out, const export_job *job) {
    const solver_halves h = halves_of(job);
    literal_summary(out, "// ", job);
    text_printf(out, "#ifndef SCHEME_%s_PETSC_H\n#define SCHEME_%s_PETSC_H\n\n#include <petscts.h>\n\n",
                job->identifier, job->identifier);
    (h.stiff ? add_stiff : add_explicit)(out, job, &h);
    text_add(out, "\n#endif\n");
}

const export_format tableau_petsc_format = {.name = "petsc",
                                            .keywords = c_keywords,
                                            .holds_accessories = true,
                                            .accepts = accepts,
                                            .adapt = adapt,
                                            .write = write_petsc};
