#include "families/weights/evolve.h"

#include "base/settings.h"
#include "base/system.h"
#include "scheme/layout.h"
#include "search/outcome.h"

#include <inttypes.h>
#include <math.h>

evs_status weights_fit_start(weights_fit *f, const evs_search *search, size_t usual_points,
                             evs_error *error) {
    TRY(session_start(&f->session, search, TRAINING_RUNS, error));
    f->evolution = (evolution){.seed = f->session.settings.seed, .runs = f->session.settings.runs};
    if (f->samples_path && (f->function || f->sampling.points || f->sampling.step != 0))
        return REFUSE(error,
                      "--samples brings its own points, so it cannot go with --function, --points or --step");
    f->sampling.points = f->sampling.points ? f->sampling.points : usual_points;
    TRY(settings_check("points", f->sampling.points, 1, MAX_POINTS, error));
    return target_find(f->function, &f->sampling.function, error);
}

evs_status weights_fit_plan(weights_fit *f, size_t weights, evs_error *error) {
    if (f->samples_path) {
        TRY(samples_load(f->samples_path, &f->samples, error));
        f->sampling.points = f->samples.count;
        f->sampling.step = f->samples.step;
    }
    TRY(plan_read(&f->evolution.plan, &f->training.problem, training_sizes(weights), f->asked, error));
    const problem shape = training_problem(f->sampling.points, weights);
    evolution planned = f->evolution;
    planned.plan.problem = &shape;
    return system_check_memory(
        training_bytes(f->sampling.points, weights) + evolution_bytes(&f->session, &planned), error);
}

static void report_weights(evs_result *result, const weights_kind *kind, const evs_scheme *classical) {
    table t = {0};
    text_add(table_right(&t), kind->heading);
    text_add(table_left(&t), " evolved");
    text_add(table_right(&t), "classical");
    text_add(table_right(&t), "difference");
    table_end_row(&t);
    for (size_t j = 0; j < weights_of(classical)->count; j++) {
        const double evolved = number_to_double(&weights_of(result->scheme)->at[j]);
        kind->position(table_right(&t), classical, j);
        text_add(table_left(&t), signbit(evolved) ? "" : " ");
        text_add_double(&t.cells, evolved);
        layout_number(table_right(&t), &weights_of(classical)->at[j]);
        text_printf(table_right(&t), "%.2e", evolved - number_to_double(&weights_of(classical)->at[j]));
        table_end_row(&t);
    }
    table_finish(&t, &result->report);
}

static void add_trust(evs_result *result, const weights_fit *f) {
    const trust found = trust_of_best_run(&f->training, &f->evolution, f->classical);
    const double residual = evolution_record(&f->evolution, evolution_best_run(&f->evolution))->residual;
    result->failed |= isnan(found.uncertainty);
    const numbers *classical = weights_of(f->classical);
    result_set(result, "analysis", "classical_weights",
               json_from_numbers(classical->at, classical->count, true));
    result_set(result, "analysis", "distance_from_classical", json_double(found.distance));
    result_set(result, "analysis", "weight_uncertainty", json_double(found.uncertainty));
    result_set(result, "analysis", "trusted_digits", json_count(found.digits));

    text_add(&result->report, "\n");
    text_printf(outcome_line(result, "Residual"), "%.6e (the classical weights give %.6e)\n", residual,
                found.classical_residual);
    text_printf(outcome_line(result, "Distance"),
                "%.4e from the classical weights, as a sum of absolute differences\n", found.distance);
    if (found.converged)
        text_printf(outcome_line(result, "Digits"),
                    "the samples fix this fit to %zu decimal place%s or more\n", found.digits,
                    found.digits == 1 ? "" : "s");
    if (!found.determined)
        result_warn(result,
                    "These samples do not determine the weights: they are so ill-conditioned that very "
                    "different weights "
                    "have the same residual in double precision. Trust %zu decimal place%s. Fewer points, a "
                    "rougher function or "
                    "fewer weights would determine more digits.",
                    found.digits, found.digits == 1 ? "" : "s");
    if (!found.converged)
        result_warn(
            result,
            "No run reached the minimum: the classical weights fit the samples better. Do not use these "
            "weights; more generations, runs or individuals may help.");
}

static void set_settings(evs_result *result, const weights_fit *f) {
    char command[32];
    snprintf(command, sizeof command, "evolve %s", f->classical->family->kind);
    outcome_set_command(result, command, &f->session);
    f->kind->set_settings(result, f->classical);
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

static void describe(weights_fit *f) {
    session *s = &f->session;
    session_describe(s, "command", "evolve %s", f->classical->family->kind);
    f->kind->describe(s, f->classical);
    if (f->samples.count)
        session_describe(s, "samples", "checksum %016" PRIx64, f->samples.checksum);
    else
        session_describe(s, "function", "%s", f->sampling.function->name);
    session_describe(s, "points", "%zu", f->sampling.points);
    session_describe(s, "step", "%.17g", f->sampling.step);
}

static void report_title(text *out, const weights_fit *f) {
    f->kind->title(out, f->classical);
    text_add(out, ", fitted to ");
    text_add_count(out, f->training.table.points);
    text_printf(out, " point%s of %s with h = %g\n\n", f->training.table.points == 1 ? "" : "s",
                f->samples.count ? f->samples.from.name : f->sampling.function->formula,
                sampling_step(&f->sampling));
}

static evs_status fit_run(weights_fit *f, evs_result **out, evs_error *error) {
    if (!f->classical)
        return OUT_OF_MEMORY(error);
    evolution *e = &f->evolution;
    describe(f);
    TRY(evolution_run(&f->session, e, 1, error));
    evs_scheme *scheme = weights_replaced(f->classical, evolution_record(e, evolution_best_run(e))->values);
    evs_result *result = scheme ? result_new(scheme) : NULL;
    if (!result)
        return OUT_OF_MEMORY(error);
    outcome_set_runs(result, e);
    report_title(&result->report, f);
    report_weights(result, f->kind, f->classical);
    if (f->samples.passed_over.length)
        result_warn(result, "%s", f->samples.passed_over.data);
    add_trust(result, f);
    set_settings(result, f);
    return outcome_finish(result, &f->session, e, out, error);
}

evs_status weights_fit_finish(weights_fit *f, evs_status status, evs_result **out, evs_error *error) {
    status = status == EVS_OK ? fit_run(f, out, error) : status;
    evolution_free(&f->evolution);
    training_free(&f->training);
    samples_free(&f->samples);
    evs_scheme_free(f->classical);
    return status;
}
