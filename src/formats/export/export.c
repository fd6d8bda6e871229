/* Checks a request, judges the scheme, and hands it to a format. */
#include "base/error.h"
#include "base/host.h"
#include "base/suggest.h"
#include "formats/export/identifier.h"
#include "scheme/result.h"

#include <evoscheme/export.h>
#include <string.h>

static const export_format *format_named(const family *f, const char *name) {
    const export_format *const *format = f->formats;
    while (*format && strcmp((*format)->name, name) != 0)
        format++;
    return *format;
}

static evs_status refuse_format(const family *f, const char *name, evs_error *error) {
    suggestion near = {.word = name, .length = strlen(name)};
    bool known = false;
    for (const family *const *other = families; *other; other++) {
        known |= format_named(*other, name) != NULL;
        for (const export_format *const *format = (*other)->formats; *format; format++)
            suggestion_offer(&near, (*format)->name);
    }
    text able = {0};
    for (const export_format *const *format = f->formats; *format; format++)
        text_printf(&able, "%s%s", able.length ? ", " : "", (*format)->name);
    if (known)
        error_format(error, "%s cannot hold %s; choose from %s", name, f->noun, text_string(&able));
    else if (near.best)
        error_format(error, "unknown format '%s'; did you mean '%s'?", name, near.best);
    else
        error_format(error, "unknown format '%.60s'; choose from %s", name, text_string(&able));
    text_free(&able);
    return EVS_BAD_INPUT;
}

static void drop_accessories(evs_result *result, const export_format *format) {
    const family *f = result->scheme->family;
    text names = {0};
    for (size_t i = 0; !format->holds_accessories && i < f->array_count; i++)
        if (role_is_accessory(f->arrays[i].role) && result->scheme->array[i].count) {
            text_printf(&names, "%s%s", names.length ? ", " : "", f->arrays[i].name);
            numbers_free(&result->scheme->array[i]);
        }
    if (names.length)
        result_warn(result, "The %s export leaves out what it cannot hold: %s.", format->name, names.data);
    result->failed |= names.failed;
    text_free(&names);
}

static evs_status fill(evs_result *result, const export_format *format, export_job *job, evs_error *error) {
    text_printf(&job->about.summary, "%s, exported by evoscheme.\n", job->identifier);
    drop_accessories(result, format);
    if (!job->scheme->family->describe(result, &job->about) || job->about.summary.failed)
        return OUT_OF_MEMORY(error);
    if (format->accepts)
        TRY(format->accepts(job, error));
    if (format->adapt && !format->adapt(result, &job->about))
        return OUT_OF_MEMORY(error);
    format->write(&result->report, job);
    result_set(result, "export", "to", json_string(format->name));
    result_set(result, "export", "name", json_string(job->identifier));
    result_set(result, "export", "text", json_string(text_string(&result->report)));
    return EVS_OK;
}

evs_status evs_export(const evs_scheme *scheme, const char *format, const char *identifier,
                      evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    if (!scheme || !format)
        return REFUSE(error, "an export needs a scheme and a format");
    const export_format *chosen = format_named(scheme->family, format);
    if (!chosen)
        return refuse_format(scheme->family, format, error);
    char made[IDENTIFIER_LENGTH + 1];
    identifier_from_name(made, scheme->name, chosen);
    if (identifier)
        TRY(identifier_check(identifier, chosen, error));

    evs_scheme *copy = NULL;
    TRY(scheme_recovered(scheme, &copy, error));
    const char *remark = scheme_normalise(copy);
    evs_result *exported = result_new(copy);
    if (!exported)
        return OUT_OF_MEMORY(error);
    result_set(exported, "analysis", "warnings", json_array());
    if (copy->passed_over.length)
        result_warn(exported, "%s", copy->passed_over.data);
    if (remark)
        result_warn(exported, "%s", remark);
    export_job job = {.scheme = copy, .identifier = identifier ? identifier : made};
    const evs_status status = fill(exported, chosen, &job, error);
    text_free(&job.about.summary);
    if (status == EVS_OK)
        return result_finish(exported, status, result, error);
    evs_result_free(exported);
    return status;
}
