#include "families/weights/design/job.h"

#include "base/error.h"
#include "base/system.h"
#include "scheme/findings.h"
#include "search/outcome.h"

#include <float.h>
#include <math.h>

/* Beyond these a fit would take hours. */
enum { MOST_POINTS = 2000, MOST_BITS = 40000 };

/* What the many-digit Gram-Schmidt loses for each weight, even on the widest band. */
static const double bits_per_weight = 2.5;

/* Rounding that is this share of the fit's error has held the weights back, and so has a solver that stalled
 * so far from the optimum. */
static const double telling_share = 0.1;

evs_status weights_job_start(weights_job *job, const evs_design *design, const evs_search *search,
                             evs_error *error) {
    TRY(design_start(&job->settings, &job->session, design, search, WEIGHT_RUNS, error));
    deadlines_start(&job->deadlines, &job->session);
    return EVS_OK;
}

void weights_job_free(weights_job *job) {
    evs_scheme_free(job->classical);
    evs_scheme_free(job->designed);
    analysis_free(&job->found[0]);
    analysis_free(&job->found[1]);
    space_free(&job->space);
    band_fit_free(&job->fit);
    scouts_free(&job->scouts);
}

/* For a step that failed under the last deadline. */
static evs_status no_result(weights_job *job, evs_error *error) {
    if (!stop_happened(&job->deadlines.any_result.hook))
        return OUT_OF_MEMORY(error);
    TRY(session_status(&job->session, error));
    return FAIL(error, EVS_GOAL_NOT_MET, "the time limit passed before any scheme was certified");
}

static completed analyse(analysis *found, const evs_scheme *scheme, analysis_rules rules) {
    analysis_free(found);
    rules.is_fitted = true;
    return analysis_run(found, scheme, &rules, NULL) == EVS_OK;
}

evs_status weights_job_set_classical(weights_job *job, evs_scheme *classical, double max_error,
                                     evs_error *error) {
    job->classical = classical;
    if (!classical)
        return no_result(job, error);
    for (size_t j = 0; j < weights_of(classical)->count; j++)
        if (!isfinite(number_to_double(&weights_of(classical)->at[j])))
            return REFUSE(error, "the weights on these offsets are too large for double precision: scale the "
                                 "offsets towards 1");
    session_describe(&job->session, "command", "design %s", classical->family->kind);
    job->kind->describe(&job->session, classical);
    session_describe(&job->session, "order", "%zu", job->order);
    if (!analyse(&job->found[1], classical,
                 (analysis_rules){.max_error = max_error, .stop = &job->deadlines.any_result.hook}))
        return no_result(job, error);
    if (job->order > job->found[1].main.order)
        return REFUSE(error, "these %s give order %zu at most, not %zu", job->kind->points,
                      job->found[1].main.order, job->order);
    return EVS_OK;
}

evs_status weights_job_start_space(weights_job *job, double narrowest, evs_error *error) {
    const relation r = job->kind->relate(job->classical);
    double closest = 1, weights = 0;
    for (size_t j = 0; j < r.count; j++) {
        weights += r.terms[j].weight != NULL;
        for (size_t k = 0; k < j && j < r.right; k++)
            closest = fmin(closest, fabs(term_offset(&r.terms[j]) - term_offset(&r.terms[k])));
    }
    const double bits = SPACE_BITS + weights * (bits_per_weight + space_bits_to_resolve(narrowest * closest));
    if (!(bits < MOST_BITS))
        return REFUSE(error, "the band is too narrow for offsets so close together: the scheme of highest "
                             "order is the answer there");
    stop_hook *stop = &job->deadlines.step.hook;
    if (space_start(&job->space, job->kind, job->classical, job->order, (mpfr_prec_t)bits, stop))
        return EVS_OK;
    job->space.freedom = 0;
    return stop_happened(stop) ? EVS_OK : OUT_OF_MEMORY(error);
}

evs_status weights_job_start_fit(weights_job *job, double widest, double share, evs_error *error) {
    const weight_space *f = &job->space;
    const size_t points = waves_points(f, widest);
    if (points > MOST_POINTS)
        return REFUSE(error,
                      "the offsets reach too far for a band design: give them in units of the grid's step");
    TRY(system_check_memory(8 * (double)(points * (f->freedom + 2)) * (40 + (double)f->precision / 8),
                            error));
    if (!band_fit_start(&job->fit, f, &job->deadlines, widest,
                        (charging){.digits = job->settings.digits, .share = share}))
        return OUT_OF_MEMORY(error);
    return EVS_OK;
}

evs_status weights_job_search_left(weights_job *job, double band, double widest, evs_error *error) {
    const weight_space *f = &job->space;
    session_describe(&job->session, "band", "%.12g of %.12g", band, widest);
    waves_set_band(&job->fit.waves, band);
    job->fit.error.fit = INFINITY;
    return f->freedom == f->right_freedom ? EVS_OK : left_search(&job->fit, &job->scouts, error);
}

static completed certify(weights_job *job, mpfr_srcptr multiples, size_t digits, stop_hook *stop) {
    evs_scheme_free(job->designed);
    job->digits = digits;
    job->designed = space_scheme(&job->space, multiples, digits, stop);
    return job->designed &&
           analyse(job->found, job->designed,
                   (analysis_rules){.certified_digits = digits,
                                    .max_error = analysis_number(&job->found[1], "max_error"),
                                    .stop = stop});
}

evs_status weights_job_certify(weights_job *job, mpfr_srcptr multiples, evs_error *error) {
    if (job->fit.failed)
        return OUT_OF_MEMORY(error);
    const size_t digits = job->settings.digits;
    stop_hook *first = &job->deadlines.all_digits.hook, *last = &job->deadlines.any_result.hook;
    const completed done = digits <= SPACE_DIGITS
                               ? certify(job, multiples, digits, last)
                               : certify(job, multiples, digits, first) ||
                                     (stop_happened(first) && certify(job, multiples, SPACE_DIGITS, last));
    return done ? EVS_OK : no_result(job, error);
}

bool weights_job_warn_of_stop(weights_job *job, evs_result *result) {
    const bool stopped = session_stopped(&job->session) && job->order < job->found[1].main.order;
    if (stopped)
        result_warn(result,
                    "The search stopped before it had anything better than the scheme of highest order.");
    return stopped;
}

evs_status weights_job_report(weights_job *job, const char *title, evs_result **out, evs_error *error) {
    const evs_scheme *scheme = job->designed ? job->designed : job->classical;
    const analysis *found = weights_job_answer(job);
    const relation r = job->kind->relate(scheme);
    const symbol s = symbol_of(&r);
    const bool singular = r.inverts_left && !symbol_is_invertible(&s);
    if (found->main.order < job->order || !isfinite(analysis_number(found, "max_coefficient")))
        return FAIL(error, EVS_GOAL_NOT_MET, "the design does not have order %zu at %zu digits", job->order,
                    job->digits);
    if (singular && session_stopped(&job->session)) {
        TRY(session_status(&job->session, error));
        return FAIL(error, EVS_GOAL_NOT_MET, "the time limit passed before any left side could be inverted");
    }
    if (singular)
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "the left side of this scheme vanishes at some wavenumber, so it cannot be inverted: "
                    "try other offsets, or a lower --order with --band or --max-error");
    evs_scheme *copy = scheme_copy(scheme);
    evs_result *result = *out = copy ? result_new(copy) : NULL;
    if (!result)
        return OUT_OF_MEMORY(error);
    findings_set(result, found);
    text_printf(&result->report, "%s\n\n", title);
    scheme->family->print(&result->report, scheme);
    text_add(&result->report, "\n");
    const findings_column columns[] = {{.name = "this design", .found = found},
                                       {.name = job->kind->classical, .found = &job->found[1]}};
    findings_table(&result->report, columns, job->designed ? 2 : 1);
    text_add(&result->report, "\n");
    if (job->designed) {
        result_set(result, "analysis", "certified_digits", json_count(job->digits));
        text_printf(outcome_line(result, "Digits"), "the order holds to the %zu that --json and --out give\n",
                    job->digits);
        if (job->fit.error.rounding > telling_share * job->fit.error.fit)
            result_warn(result, "Rounding to %s limits this design, so more weights gain little.",
                        job->settings.digits <= DBL_DIG ? "so few digits" : "doubles");
        if (job->fit.gap > telling_share && !session_stopped(&job->session))
            result_warn(result, "The convex solver did not converge, so better weights may exist.");
        if (job->digits < job->settings.digits)
            result_warn(result, "There was time to certify only %zu of the %zu digits.", job->digits,
                        job->settings.digits);
    }
    return EVS_OK;
}

evs_status weights_job_finish(weights_job *job, evs_result *result, const char *command, evs_result **out,
                              evs_error *error) {
    const evolution *e = &job->scouts.parties[SCOUTS_PUBLISHED];
    json_t *runs = json_array();
    const run_record *r;
    for (size_t run = 0; (r = scouts_record(&job->scouts, run)); run++) {
        job->evaluations += (double)r->evaluations;
        if (run < e->runs && r->stop != STOP_NOT_STARTED)
            result->failed |=
                json_array_append_new(runs, outcome_run(run, r->residual, r->generations, r->evaluations,
                                                        (stop_reason)r->stop)) != 0;
    }
    result_set(result, NULL, "runs", runs);
    const relation answer = job->kind->relate(result->scheme);
    if (!json_object_get(result->document, "residual"))
        result_set(
            result, NULL, "residual",
            json_double(relation_residual(&answer, job->designed ? job->order : job->found[1].main.order,
                                          &job->deadlines.any_result.hook)));
    job->kind->set_settings(result, result->scheme);
    design_set_command(result, command, &job->session, &job->settings);
    result_set(result, "settings", "order", json_count(job->order));
    return design_finish(result, &job->session, job->evaluations + (double)job->fit.evaluations,
                         (double)(e->records ? job->scouts.problem.points : job->fit.waves.points), EVS_OK,
                         out, error);
}
