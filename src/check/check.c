#include <evoscheme/check.h>

#include "base/error.h"
#include "base/host.h"
#include "base/settings.h"
#include "base/system.h"
#include "scheme/family.h"
#include "scheme/findings.h"
#include "scheme/spectrum/spectrum.h"

#include <math.h>
#include <stdlib.h>

typedef struct checked {
    evs_result *result;
    analysis found;
} checked;

/* Tells the caller how far the check is, at the pace of a search, and passes on a wish to stop. */
typedef struct reporter {
    const evs_check_rules *asked;
    evs_progress progress;
    double started, next_report;
} reporter;

static bool report_progress(void *context) {
    reporter *r = context;
    r->progress.seconds = system_seconds() - r->started;
    if (r->progress.seconds < r->next_report)
        return false;
    r->next_report = r->progress.seconds + PROGRESS_INTERVAL;
    return r->asked->progress(&r->progress, r->asked->progress_user) != 0;
}

static const char *name_of(const evs_scheme *scheme) {
    return scheme->name[0] ? scheme->name : "the scheme";
}

/* The scheme is analysed as it was typed, so that suspects speak of the file's own numbers. */
static evs_status analyse(checked *c, const evs_scheme *given, const evs_check_rules *asked, stop_hook *stop,
                          evs_scheme **scheme, evs_error *error) {
    const analysis_rules rules = {.tolerance = asked->tolerance,
                                  .max_error = asked->max_error,
                                  .find_suspects = true,
                                  .expected_order = asked->expect_order,
                                  .expected_embedded_order = asked->expect_embedded_order,
                                  .stop = stop,
                                  .spectrum = asked->spectrum};
    analysis recovered;
    evs_status status = analysis_recover(given, stop, scheme, &recovered, error);
    if (status == EVS_OK)
        status = analysis_run(&c->found, *scheme, &rules, error);
    for (size_t k = 0; status == EVS_OK && k < recovered.suspect_count; k++) {
        recovered.suspects[k].order = c->found.main.order;
        recovered.suspects[k].embedded_order = c->found.embedded.order;
        recovered.suspects[k].jointly = recovered.suspect_count > 1;
        suspects_take(&c->found, &recovered.suspects[k]);
        suspects_promote(&c->found, k);
    }
    analysis_free(&recovered);
    return status;
}

static evs_status check_one(checked *c, const evs_scheme *given, const evs_check_rules *asked,
                            stop_hook *stop, evs_error *error) {
    evs_scheme *scheme = NULL;
    const evs_status status = analyse(c, given, asked, stop, &scheme, error);
    if (status != EVS_OK) {
        evs_scheme_free(scheme);
        return status;
    }
    const char *remark = scheme_normalise(scheme);
    c->result = result_new(scheme);
    if (!c->result)
        return OUT_OF_MEMORY(error);
    result_set(c->result, NULL, "name", json_string(scheme->name));
    findings_set(c->result, &c->found);
    if (remark)
        result_warn(c->result, "%s", remark);
    result_set(c->result, "settings", "command", json_string("check"));
    result_set(c->result, "settings", "version", json_string(evs_version()));
    result_set(c->result, "settings", "tolerance",
               json_double(asked->tolerance > 0 ? asked->tolerance : NAN));
    if (asked->spectrum)
        result_set(c->result, "settings", "spectrum", json_string(asked->spectrum->name));
    findings_suspects(&c->result->report, &c->found);
    result_report_warnings(c->result);
    return c->result->failed || c->result->report.failed ? OUT_OF_MEMORY(error) : EVS_OK;
}

static void report(text *out, const checked *all, size_t count) {
    findings_column *columns = calloc(count, sizeof *columns);
    out->failed |= !columns;
    for (size_t i = 0; columns && i < count; i++)
        columns[i] = (findings_column){.name = name_of(all[i].result->scheme), .found = &all[i].found};
    if (count == 1)
        text_printf(out, "%s\n\n", name_of(all->result->scheme));
    if (columns)
        findings_table(out, columns, count);
    free(columns);
    if (count == 1)
        text_add(out, text_string(&all->found.details));
    for (size_t i = 0; i < count; i++) {
        if (count > 1 && all[i].result->report.length)
            text_printf(out, "\n%s:", name_of(all[i].result->scheme));
        text_add(out, text_string(&all[i].result->report));
    }
}

static evs_status meet_expectations(const checked *c, const evs_check_rules *asked, evs_error *error) {
    const char *name = name_of(c->result->scheme);
    const size_t order = asked->expect_order, embedded = asked->expect_embedded_order;
    const bool pair = c->found.has_embedded;
    if (c->found.main.order < order)
        return FAIL(error, EVS_GOAL_NOT_MET, "%s has order %zu, not the expected %zu", name,
                    c->found.main.order, order);
    if (embedded && !pair)
        return FAIL(error, EVS_GOAL_NOT_MET, "%s has no second row of weights, so no embedded order %zu",
                    name, embedded);
    if (c->found.embedded.order < embedded)
        return FAIL(error, EVS_GOAL_NOT_MET, "%s has embedded order %zu, not the expected %zu", name,
                    c->found.embedded.order, embedded);
    if (order && pair && !c->found.embedded.order)
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "%s has order %zu, but its second row has order 0: it sums to neither 1 nor 0", name,
                    c->found.main.order);
    if (c->found.defect && order)
        return FAIL(error, EVS_GOAL_NOT_MET, "%s cannot be relied on for order %zu: %s", name, order,
                    c->found.defect);
    if (c->found.wrong_node && (order > 1 || embedded > 1))
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "%s cannot be relied on for order %zu: c[%zu] is not the sum of its row", name,
                    order > embedded ? order : embedded, c->found.wrong_node);
    return EVS_OK;
}

static evs_status gather(checked *all, size_t count, const evs_check_rules *asked, evs_result **out,
                         evs_error *error) {
    evs_result *result = result_new(NULL);
    if (!result)
        return OUT_OF_MEMORY(error);
    report(&result->report, all, count);
    evs_status status = EVS_OK;
    for (size_t i = 0; status == EVS_OK && i < count; i++)
        status = meet_expectations(&all[i], asked, error);
    json_decref(result->document);
    result->document = count == 1 ? json_incref(all->result->document) : json_array();
    for (size_t i = 0; count > 1 && i < count; i++)
        result->failed |= json_array_append(result->document, all[i].result->document) != 0;
    result->scheme = all->result->scheme;
    all->result->scheme = NULL;
    return result_finish(result, status, out, error);
}

evs_status evs_check(const evs_scheme *const *schemes, size_t count, const evs_check_rules *rules,
                     evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_check_rules asked = EVS_CHECK_RULES_DEFAULTS;
    TRY(settings_read(&asked, rules, error));
    if (!(asked.tolerance >= 0 && asked.max_error >= 0) || isinf(asked.tolerance + asked.max_error))
        return REFUSE(error, "the tolerance and the largest error must be positive numbers");
    for (size_t i = 0; i < count || !count; i++)
        if (!count || !schemes || !schemes[i])
            return REFUSE(error, "there is no scheme to check");
    for (size_t i = 0; asked.spectrum && i < count; i++)
        if (!schemes[i]->family->amplify)
            return REFUSE(error, "%s is %s, which has no largest step on a spectrum of y' = lambda y",
                          name_of(schemes[i]), schemes[i]->family->noun);
    checked *all = calloc(count, sizeof *all);
    if (!all)
        return OUT_OF_MEMORY(error);
    evs_status status = EVS_OK;
    reporter watch = {.asked = &asked,
                      .progress = {.runs_total = count, .best = INFINITY, .seconds_left = NAN},
                      .started = system_seconds()};
    stop_hook stop = {.ask = report_progress, .context = &watch};
    for (size_t i = 0; status == EVS_OK && i < count; watch.progress.runs_done = ++i)
        status = check_one(&all[i], schemes[i], &asked, asked.progress ? &stop : NULL, error);
    if (status == EVS_OK)
        status = gather(all, count, &asked, result, error);
    for (size_t i = 0; i < count; i++) {
        analysis_free(&all[i].found);
        evs_result_free(all[i].result);
    }
    free(all);
    return status;
}
