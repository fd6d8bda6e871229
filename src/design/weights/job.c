#include "design/weights/job.h"

#include "base/error.h"
#include "base/system.h"
#include "check/findings.h"
#include "io/layout.h"
#include "problems/outcome.h"

#include <math.h>

enum { MOST_POINTS = 2000, MOST_BITS = 40000 };

void weights_job_free(weights_job *job) {
    evs_scheme_free(job->classical);
    evs_scheme_free(job->designed);
    family_free(&job->family);
    band_fit_free(&job->fit);
    evolution_free(&job->evolution);
}

evs_status weights_job_set_classical(weights_job *job, evs_scheme *classical, evs_error *error) {
    job->classical = classical;
    if (!classical)
        return OUT_OF_MEMORY(error);
    for (size_t j = 0; j < classical->weights.count; j++)
        if (!isfinite(number_to_double(&classical->weights.at[j])))
            return REFUSE(error, "the weights on these offsets are too large for double precision: scale the "
                                 "offsets towards 1");
    session_describe(&job->session, "command", "design %s", scheme_kind_name(classical->kind));
    outcome_describe_scheme(&job->session, classical);
    session_describe(&job->session, "order", "%zu", job->order);
    TRY(scheme_orders(classical, &job->classical_order, &(size_t){0}, error));
    if (job->order > job->classical_order)
        return REFUSE(error, "%s order %zu at most, not %zu",
                      classical->kind == SCHEME_AB ? "these steps give" : "these offsets give",
                      job->classical_order, job->order);
    return EVS_OK;
}

evs_status weights_job_start_family(weights_job *job, double narrowest, evs_error *error) {
    const evs_scheme *s = job->classical;
    double closest = 1;
    for (size_t j = 0; j < s->offsets.count; j++)
        for (size_t k = 0; k < j; k++)
            closest = fmin(closest,
                           fabs(number_to_double(&s->offsets.at[j]) - number_to_double(&s->offsets.at[k])));
    /* Each entry costs the digits by which the band is short of telling two neighbours apart. */
    const double bits = 128 + (double)(s->weights.count + s->lhs_weights.count) *
                                  (2.5 + log2(fmax(4 / (narrowest * closest), 2)));
    if (!(bits < MOST_BITS))
        return REFUSE(error, "the band is too narrow for offsets so close together: the scheme of highest "
                             "order is the answer there");
    return family_start(&job->family, s, job->order, (mpfr_prec_t)bits) ? EVS_OK : OUT_OF_MEMORY(error);
}

evs_status weights_job_start_fit(weights_job *job, double band, double widest, evs_error *error) {
    const family *f = &job->family;
    const size_t points = waves_points(f, widest);
    if (points > MOST_POINTS)
        return REFUSE(error,
                      "the offsets reach too far for a band design: give them in units of the grid's step");
    TRY(system_check_memory(8 * (double)(points * (f->freedom + 2)) * (40 + (double)f->precision / 8),
                            error));
    if (!band_fit_start(&job->fit, f, &job->session, widest))
        return OUT_OF_MEMORY(error);
    session_describe(&job->session, "band", "%.12g of %.12g", band, widest);
    waves_set_band(&job->fit.waves, band);
    return f->freedom == f->right_freedom ? EVS_OK
                                          : left_search(&job->fit, &job->evolution, &job->problem, error);
}

evs_status weights_job_take(weights_job *job, mpfr_srcptr multiples, evs_error *error) {
    evs_scheme_free(job->designed);
    job->designed =
        job->fit.failed ? NULL : family_scheme(&job->family, job->order, multiples, job->settings.digits);
    return job->designed ? EVS_OK : OUT_OF_MEMORY(error);
}

static evs_status analyse(analysis *found, const evs_scheme *scheme, analysis_rules rules, evs_error *error) {
    const evs_status status = analysis_run(found, scheme, &rules, error);
    analysis_free(found);
    return status;
}

evs_status weights_job_report(weights_job *job, const char *title, double max_error, analysis found[2],
                              evs_result **out, evs_error *error) {
    const evs_scheme *scheme = job->designed ? job->designed : job->classical;
    TRY(analyse(&found[1], job->classical, (analysis_rules){.max_error = max_error}, error));
    found[0] = found[1];
    if (job->designed)
        TRY(analyse(found, scheme,
                    (analysis_rules){.certified_digits = job->settings.digits, .max_error = max_error},
                    error));
    if (found->main.order < job->order || !isfinite(found->max_coefficient))
        return FAIL(error, EVS_GOAL_NOT_MET, "the design does not have order %zu at %zu digits", job->order,
                    job->settings.digits);
    if (scheme->kind == SCHEME_FD && !(found->least_left_side > 1e-9))
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "the left side of this scheme vanishes at some wavenumber, so it cannot be inverted: "
                    "try other offsets, or a lower --order with --band or --max-error");
    evs_scheme *copy = scheme_copy(scheme);
    evs_result *result = *out = copy ? result_new(copy) : NULL;
    if (!result)
        return OUT_OF_MEMORY(error);
    /* A fit is near a higher order by its nature, which is no cause for a warning. */
    found->main.near_order = found->main.order;
    findings_set(result, found);
    text_printf(&result->report, "%s\n\n", title);
    layout_scheme(&result->report, scheme);
    text_add(&result->report, "\n");
    const findings_column columns[] = {
        {"this design", scheme, found},
        {scheme->kind == SCHEME_FD ? "Taylor" : "classical", job->classical, &found[1]}};
    findings_table(&result->report, columns, job->designed ? 2 : 1);
    text_add(&result->report, "\n");
    if (job->designed) {
        result_set(result, "analysis", "certified_digits", json_count(job->settings.digits));
        text_printf(outcome_line(result, "Digits"), "the order holds to the %zu that --json and --out give\n",
                    job->settings.digits);
    }
    return EVS_OK;
}

evs_status weights_job_finish(weights_job *job, evs_result *result, const char *command, evs_result **out,
                              evs_error *error) {
    const evolution *e = &job->evolution;
    json_t *runs = json_array();
    for (size_t run = 0; e->records && run < e->runs; run++) {
        const run_record *r = evolution_record(e, run);
        job->evaluations += (double)r->evaluations;
        if (r->stop != STOP_NOT_STARTED)
            result->failed |=
                json_array_append_new(runs, outcome_run(run, r->residual, r->generations, r->evaluations,
                                                        (stop_reason)r->stop)) != 0;
    }
    result_set(result, NULL, "runs", runs);
    if (!json_object_get(result->document, "residual"))
        result_set(result, NULL, "residual", json_double(0));
    design_set_command(result, command, &job->session, &job->settings);
    result_set(result, "settings", "order", json_count(job->order));
    return design_finish(result, &job->session, job->evaluations + (double)job->fit.evaluations,
                         (double)(e->records ? job->problem.points : job->fit.waves.points), EVS_OK, out,
                         error);
}
