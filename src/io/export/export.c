/* Checks a request, judges the scheme, and hands it to a format. */
#include "analysis/analysis.h"
#include "base/error.h"
#include "base/host.h"
#include "base/suggest.h"
#include "io/export/identifier.h"
#include "io/result.h"
#include "schemes/tableau.h"

#include <evoscheme/export.h>
#include <string.h>

/* One row a format. */
#define FORMATS(ROW)                                                                                         \
    ROW(c)                                                                                                   \
    ROW(fortran)                                                                                             \
    ROW(python)                                                                                              \
    ROW(latex)                                                                                               \
    ROW(csv)                                                                                                 \
    ROW(sundials)                                                                                            \
    ROW(petsc)                                                                                               \
    ROW(scipy)                                                                                               \
    ROW(nodepy)                                                                                              \
    ROW(diffrax)

#define DECLARE(name) extern const export_format name##_format;
#define ADDRESS(name) &name##_format,
FORMATS(DECLARE)
static const export_format *const formats[] = {FORMATS(ADDRESS) NULL};

static evs_status find_format(const char *name, scheme_kind kind, const export_format **found,
                              evs_error *error) {
    static const char *const kinds[SCHEME_KINDS] = {"a tableau", "a stencil", "Adams-Bashforth weights"};
    suggestion near = {.word = name, .length = strlen(name)};
    text able = {0};
    *found = NULL;
    for (const export_format *const *each = formats; *each; each++) {
        if (strcmp((*each)->name, name) == 0)
            *found = *each;
        if ((*each)->holds & (1U << kind))
            text_printf(&able, "%s%s", able.length ? ", " : "", (*each)->name);
        suggestion_offer(&near, (*each)->name);
    }
    evs_status status = EVS_OK;
    if (!*found && near.best)
        status = REFUSE(error, "unknown format '%s'; did you mean '%s'?", name, near.best);
    else if (!*found)
        status = REFUSE(error, "unknown format '%.60s'; choose from %s", name, text_string(&able));
    else if (!((*found)->holds & (1U << kind)))
        status = REFUSE(error, "%s cannot hold %s; choose from %s", name, kinds[kind], text_string(&able));
    text_free(&able);
    return status;
}

static evs_status judge_tableau(export_job *job, evs_result *result, evs_error *error) {
    const bool pair = job->scheme->bhat.count;
    TRY(scheme_orders(job->scheme, &job->order, &job->embedded_order, error));
    if (!pair)
        job->embedded_order = 0;
    result_set(result, "analysis", "order", json_count(job->order));
    if (pair)
        result_set(result, "analysis", "embedded_order", json_count(job->embedded_order));
    const size_t node = tableau_wrong_node(job->scheme);
    if (node)
        result_warn(result, "c[%zu] is not the sum of its row of A; 'check' says more.", node);
    if (!job->order)
        result_warn(result, "The tableau has order 0, so it does not converge; 'check' says more.");
    if (pair && !job->embedded_order)
        result_warn(result, "bhat has order 0, so it gives no error estimate; 'check' says more.");
    return EVS_OK;
}

static void summarise(text *out, const export_job *job) {
    const evs_scheme *scheme = job->scheme;
    text_printf(out, "%s, exported by evoscheme.\n", job->identifier);
    if (scheme->kind == SCHEME_RK) {
        text_printf(out, "An explicit Runge-Kutta method of order %zu", job->order);
        if (scheme->bhat.count)
            text_printf(out, ", with embedded weights of order %zu", job->embedded_order);
        text_add(out, ".");
    } else if (scheme->kind == SCHEME_AB) {
        text_add(out,
                 "An Adams-Bashforth method: y[n+1] = y[n] + h * (a weighted sum of f[n], f[n-1], ...).");
    } else {
        text_printf(out, "The sum of weights * f(x + offsets * h), divided by h^%zu, approximates\n",
                    scheme->derivative);
        text_printf(out,
                    scheme->lhs_weights.count ? "the sum of lhs_weights * f^(%zu)(x + lhs_offsets * h)."
                                              : "f^(%zu)(x).",
                    scheme->derivative);
    }
}

static evs_status fill(evs_result *result, const export_format *format, const char *identifier,
                       evs_error *error) {
    export_job job = {.scheme = result->scheme, .identifier = identifier};
    if (job.scheme->kind == SCHEME_RK)
        TRY(judge_tableau(&job, result, error));
    if (format->accepts)
        TRY(format->accepts(&job, error));
    text summary = {0};
    summarise(&summary, &job);
    job.summary = text_string(&summary);
    format->write(&result->report, &job);
    result->failed |= summary.failed;
    text_free(&summary);
    result_set(result, "export", "to", json_string(format->name));
    result_set(result, "export", "name", json_string(identifier));
    result_set(result, "export", "text", json_string(text_string(&result->report)));
    return EVS_OK;
}

evs_status evs_export(const evs_scheme *scheme, const char *format, const char *identifier,
                      evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    if (!scheme || !format)
        return REFUSE(error, "an export needs a scheme and a format");
    const export_format *chosen = NULL;
    TRY(find_format(format, scheme->kind, &chosen, error));
    char made[IDENTIFIER_LENGTH + 1];
    identifier_from_name(made, scheme->name, chosen);
    if (identifier)
        TRY(identifier_check(identifier, chosen, error));

    evs_scheme *copy = scheme_copy(scheme);
    const bool had_differences = copy && tableau_undo_differences(copy);
    evs_result *exported = copy ? result_new(copy) : NULL;
    if (!exported)
        return OUT_OF_MEMORY(error);
    result_set(exported, "analysis", "warnings", json_array());
    if (scheme->passed_over.length)
        result_warn(exported, "%s", scheme->passed_over.data);
    if (had_differences)
        result_warn(exported, "The second row of weights sums to 0, so it was read as b - bhat.");
    const evs_status status = fill(exported, chosen, identifier ? identifier : made, error);
    if (status == EVS_OK)
        return result_finish(exported, status, result, error);
    evs_result_free(exported);
    return status;
}
