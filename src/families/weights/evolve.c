/* evolve fd and evolve ab: weights fitted to samples, beside the classical ones. */
#include <evoscheme/evolve.h>

#include "base/bounds.h"
#include "base/error.h"
#include "base/host.h"
#include "base/settings.h"
#include "base/system.h"
#include "base/table.h"
#include "families/weights/classical.h"
#include "families/weights/measured.h"
#include "families/weights/trust.h"
#include "scheme/layout.h"
#include "search/outcome.h"

#include <inttypes.h>
#include <math.h>

typedef struct fit {
    const evs_evolution *asked;
    session session;
    sampling sampling;
    samples samples; /* the user's, which replace the function; else empty */
    training training;
    evolution evolution;
    evs_scheme *classical;
} fit;

static evs_status fit_start(fit *f, const char *function, const evs_search *search, evs_error *error) {
    TRY(session_start(&f->session, search, TRAINING_RUNS, error));
    f->evolution = (evolution){.seed = f->session.settings.seed, .runs = f->session.settings.runs};
    TRY(settings_check("points", f->sampling.points, 1, MAX_POINTS, error));
    return target_find(function, &f->sampling.function, error);
}

static evs_status load_samples(fit *f, const char *path, bool function_described, evs_error *error) {
    if (!path)
        return EVS_OK;
    if (function_described)
        return REFUSE(error,
                      "--samples brings its own points, so it cannot go with --function, --points or --step");
    TRY(samples_load(path, &f->samples, error));
    f->sampling.points = f->samples.count;
    f->sampling.step = f->samples.step;
    return EVS_OK;
}

static evs_status plan_runs(fit *f, size_t weights, evs_error *error) {
    TRY(plan_read(&f->evolution.plan, &f->training.problem, training_sizes(weights), f->asked, error));
    const problem shape = training_problem(f->sampling.points, weights);
    evolution planned = f->evolution;
    planned.plan.problem = &shape;
    return system_check_memory(
        training_bytes(f->sampling.points, weights) + evolution_bytes(&f->session, &planned), error);
}

static void report_weights(evs_result *result, const evs_scheme *classical) {
    table t = {0};
    text_add(table_right(&t), classical->family == &stencil_family ? "offset" : "f at");
    text_add(table_left(&t), " evolved");
    text_add(table_right(&t), "classical");
    text_add(table_right(&t), "difference");
    table_end_row(&t);
    for (size_t j = 0; j < weights_of(classical)->count; j++) {
        const double evolved = number_to_double(&weights_of(result->scheme)->at[j]);
        weights_position(table_right(&t), classical, j);
        text_add(table_left(&t), signbit(evolved) ? "" : " ");
        text_add_double(&t.cells, evolved);
        layout_number(table_right(&t), &weights_of(classical)->at[j]);
        text_printf(table_right(&t), "%.2e", evolved - number_to_double(&weights_of(classical)->at[j]));
        table_end_row(&t);
    }
    table_finish(&t, &result->report);
}

static void add_trust(evs_result *result, const fit *f) {
    const trust found = trust_of_best_run(&f->training, &f->evolution, f->classical);
    const double residual = evolution_record(&f->evolution, evolution_best_run(&f->evolution))->residual;
    /* The classical weights are one candidate, so a run that they clearly beat has not found the minimum. */
    const bool converged = isfinite(residual) && residual <= 1.1 * found.classical_residual;
    const size_t digits = converged ? found.digits : 0;
    result->failed |= isnan(found.uncertainty);
    const numbers *classical = weights_of(f->classical);
    result_set(result, "analysis", "classical_weights",
               json_from_numbers(classical->at, classical->count, true));
    result_set(result, "analysis", "distance_from_classical", json_double(found.distance));
    result_set(result, "analysis", "weight_uncertainty", json_double(found.uncertainty));
    result_set(result, "analysis", "trusted_digits", json_count(digits));

    text_add(&result->report, "\n");
    text_printf(outcome_line(result, "Residual"), "%.6e (the classical weights give %.6e)\n", residual,
                found.classical_residual);
    text_printf(outcome_line(result, "Distance"),
                "%.4e from the classical weights, as a sum of absolute differences\n", found.distance);
    if (converged)
        text_printf(outcome_line(result, "Digits"),
                    "the samples fix this fit to %zu decimal place%s or more\n", digits,
                    digits == 1 ? "" : "s");
    if (!found.determined)
        result_warn(result,
                    "These samples do not determine the weights: they are so ill-conditioned that very "
                    "different weights "
                    "have the same residual in double precision. Trust %zu decimal place%s. Fewer points, a "
                    "rougher function or "
                    "fewer weights would determine more digits.",
                    digits, digits == 1 ? "" : "s");
    if (!converged)
        result_warn(
            result,
            "No run reached the minimum: the classical weights fit the samples better. Do not use these "
            "weights; more generations, runs or individuals may help.");
}

static void set_settings(evs_result *result, const fit *f) {
    const evs_scheme *classical = f->classical;
    outcome_set_command(result, classical->family == &stencil_family ? "evolve fd" : "evolve ab",
                        &f->session);
    if (classical->family == &stencil_family) {
        result_set(result, "settings", "offsets",
                   json_from_numbers(offsets_of(classical)->at, offsets_of(classical)->count, true));
        result_set(result, "settings", "derivative", json_count(stencil_derivative(classical)));
    } else {
        result_set(result, "settings", "steps", json_count(weights_of(classical)->count));
    }
    if (f->samples.count) {
        result_set(result, "settings", "samples", json_string(f->samples.from.name));
        result_set(result, "settings", "samples_checksum",
                   json_sprintf("crc64:%016" PRIx64, f->samples.checksum));
    } else {
        result_set(result, "settings", "function", json_string(f->sampling.function->name));
    }
    result_set(result, "settings", "points", json_count(f->sampling.points));
    result_set(result, "settings", "step", json_double(sampling_step(&f->sampling)));
}

static void describe(fit *f) {
    session *s = &f->session;
    session_describe(s, "command", "evolve %s", f->classical->family->kind);
    weights_describe(s, f->classical);
    if (f->samples.count)
        session_describe(s, "samples", "checksum %016" PRIx64, f->samples.checksum);
    else
        session_describe(s, "function", "%s", f->sampling.function->name);
    session_describe(s, "points", "%zu", f->sampling.points);
    session_describe(s, "step", "%.17g", f->sampling.step);
}

static void report_title(text *out, const fit *f) {
    if (f->classical->family == &stencil_family)
        text_printf(out, "Stencil for derivative %zu", stencil_derivative(f->classical));
    else
        text_printf(out, "Adams-Bashforth method of %zu step%s", weights_of(f->classical)->count,
                    weights_of(f->classical)->count == 1 ? "" : "s");
    text_add(out, ", fitted to ");
    text_add_count(out, f->training.table.points);
    text_printf(out, " point%s of %s with h = %g\n\n", f->training.table.points == 1 ? "" : "s",
                f->samples.count ? f->samples.from.name : f->sampling.function->formula,
                sampling_step(&f->sampling));
}

static evs_status fit_run(fit *f, evs_result **out, evs_error *error) {
    if (!f->classical)
        return OUT_OF_MEMORY(error);
    evolution *e = &f->evolution;
    describe(f);
    TRY(evolution_run(&f->session, e, 1, error));
    evs_scheme *scheme = scheme_copy(f->classical);
    if (!scheme)
        return OUT_OF_MEMORY(error);
    numbers_from_doubles(&scheme->array[weights_index(scheme)],
                         evolution_record(e, evolution_best_run(e))->values, weights_of(scheme)->count);
    evs_result *result = result_new(scheme);
    if (!result)
        return OUT_OF_MEMORY(error);
    outcome_set_runs(result, e);
    report_title(&result->report, f);
    report_weights(result, f->classical);
    if (f->samples.passed_over.length)
        result_warn(result, "%s", f->samples.passed_over.data);
    add_trust(result, f);
    set_settings(result, f);
    return outcome_finish(result, &f->session, e, out, error);
}

static void fit_free(fit *f) {
    evolution_free(&f->evolution);
    training_free(&f->training);
    samples_free(&f->samples);
    evs_scheme_free(f->classical);
}

static evs_status pose_stencil(fit *f, const evs_fd_problem *asked, numbers *offsets, evs_error *error) {
    TRY(offsets_parse(offsets, asked->offsets, "offsets", error));
    TRY(offsets_check_derivative(offsets, asked->derivative, error));
    TRY(load_samples(f, asked->samples, asked->function || asked->points || asked->step != 0, error));
    TRY(plan_runs(f, offsets->count, error));
    TRY(asked->samples ? measured_stencil(&f->training, &f->samples, offsets, asked->derivative)
                       : training_for_stencil(&f->training, &f->session, &f->sampling, offsets,
                                              asked->derivative, error));
    f->classical = classical_stencil(offsets, asked->derivative);
    return EVS_OK;
}

evs_status evs_evolve_fd(const evs_fd_problem *problem, const evs_evolution *evolution,
                         const evs_search *search, evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_fd_problem asked = EVS_FD_PROBLEM_DEFAULTS;
    TRY(settings_read(&asked, problem, error));
    fit f = {.asked = evolution,
             .sampling = {.points = asked.points ? asked.points : STENCIL_POINTS, .step = asked.step}};
    TRY(fit_start(&f, asked.function, search, error));
    numbers offsets = {0};
    evs_status status = pose_stencil(&f, &asked, &offsets, error);
    numbers_free(&offsets);
    if (status == EVS_OK)
        status = fit_run(&f, result, error);
    fit_free(&f);
    return status;
}

static evs_status pose_adams(fit *f, const evs_ab_problem *asked, evs_error *error) {
    TRY(settings_check("steps", asked->steps, 1, MAX_AB_STEPS, error));
    TRY(load_samples(f, asked->samples, asked->function || asked->points || asked->step != 0, error));
    TRY(plan_runs(f, asked->steps, error));
    TRY(asked->samples ? measured_adams(&f->training, &f->samples, asked->steps)
                       : training_for_adams(&f->training, &f->session, &f->sampling, asked->steps, error));
    f->classical = classical_adams_bashforth(asked->steps);
    return EVS_OK;
}

evs_status evs_evolve_ab(const evs_ab_problem *problem, const evs_evolution *evolution,
                         const evs_search *search, evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_ab_problem asked = EVS_AB_PROBLEM_DEFAULTS;
    TRY(settings_read(&asked, problem, error));
    fit f = {.asked = evolution,
             .sampling = {.points = asked.points ? asked.points : ADAMS_POINTS, .step = asked.step}};
    TRY(fit_start(&f, asked.function, search, error));
    evs_status status = pose_adams(&f, &asked, error);
    if (status == EVS_OK)
        status = fit_run(&f, result, error);
    fit_free(&f);
    return status;
}
