#include "search/outcome.h"

#include "base/statistics.h"
#include "engine/strategy.h"

#include <math.h>
#include <stdlib.h>

text *outcome_line(evs_result *result, const char *label) {
    text_printf(&result->report, "%-12s", label);
    return &result->report;
}

static void add_history_row(text *csv, const evolution *e, size_t run, uint64_t generation, double residual) {
    text_printf(csv, "%zu,%llu,%llu,", run, (unsigned long long)generation,
                (unsigned long long)run_evaluations(&e->plan, generation));
    text_add_double(csv, residual);
    text_add(csv, "\n");
}

static void add_history(text *csv, const evolution *e, size_t run) {
    const run_record *record = evolution_record(e, run);
    for (size_t k = 0; k < record->history_count && k * record->history_stride < record->generations; k++)
        add_history_row(csv, e, run, k * record->history_stride, evolution_history(e, run)[k]);
    add_history_row(csv, e, run, record->generations, record->residual);
}

json_t *outcome_run(size_t run, double residual, uint64_t generations, uint64_t evaluations,
                    stop_reason stop) {
    return json_pack("{so so so so ss}", "run", json_count(run), "residual", json_double(residual),
                     "generations", json_count(generations), "evaluations", json_count(evaluations), "stop",
                     stop_reason_name(stop));
}

void outcome_set_runs(evs_result *result, const evolution *e) {
    result_set(result, NULL, "residual", json_double(evolution_record(e, evolution_best_run(e))->residual));
    if (e->plan.keep_history)
        text_add(&result->history, "run,generation,evaluations,residual\n");
    json_t *runs = json_array();
    for (size_t run = 0; run < e->runs; run++) {
        const run_record *record = evolution_record(e, run);
        if (record->stop == STOP_NOT_STARTED)
            continue;
        json_t *entry = outcome_run(run, record->residual, record->generations, record->evaluations,
                                    (stop_reason)record->stop);
        result->failed |= json_array_append_new(runs, entry) != 0;
        if (e->plan.keep_history)
            add_history(&result->history, e, run);
    }
    result_set(result, NULL, "runs", runs);
}

void outcome_report_runs(evs_result *result, const evolution *e) {
    double *residuals = calloc(e->runs + 1, sizeof *residuals);
    if (!residuals) {
        result->failed = true;
        return;
    }
    size_t started = 0;
    size_t ended[STOP_REASONS] = {0};
    for (size_t run = 0; run < e->runs; run++) {
        const run_record *record = evolution_record(e, run);
        ended[record->stop]++;
        if (record->stop != STOP_NOT_STARTED)
            residuals[started++] = record->residual;
    }
    const quartiles spread = quartiles_of(residuals, started);
    free(residuals);
    if (started > 1)
        text_printf(outcome_line(result, "Spread"), "best %.2e, quartiles %.2e, %.2e and %.2e, worst %.2e\n",
                    spread.least, spread.lower, spread.median, spread.upper, spread.most);

    const char *const endings[] = {"not started",
                                   "stalled",
                                   "hit the generation limit",
                                   e->plan.problem->target == 0 ? "reached exactly 0" : "reached the target",
                                   "interrupted",
                                   "reached the target",
                                   "converged"};
    text *line = outcome_line(result, "Runs");
    text_printf(line, "%zu", e->runs);
    const char *separator = ": ";
    for (size_t stop = 0; stop < STOP_REASONS; stop++)
        if (ended[stop]) {
            text_printf(line, "%s%zu %s", separator, ended[stop], endings[stop]);
            separator = ", ";
        }
    text_printf(line, "; the best is run %zu of seed %llu\n", evolution_best_run(e),
                (unsigned long long)e->seed);
}

void outcome_set_command(evs_result *result, const char *command, const session *s) {
    result_set(result, "settings", "command", json_string(command));
    result_set(result, "settings", "version", json_string(evs_version()));
    result_set(result, "settings", "seed", json_count(s->settings.seed));
    result_set(result, "settings", "runs", json_count(s->settings.runs));
}

static void add_rate(text *line, double rate) {
    if (rate >= 1e9)
        text_printf(line, "%.3g billion", rate / 1e9);
    else if (rate >= 1e6)
        text_printf(line, "%.1f million", rate / 1e6);
    else
        text_add_count(line, (unsigned long long)rate);
}

void outcome_add_performance(evs_result *result, const session *s, double evaluations,
                             double point_evaluations) {
    const double seconds = session_seconds(s);
    result_set(result, "performance", "seconds", json_double(seconds));
    result_set(result, "performance", "evaluations", json_count((unsigned long long)evaluations));
    result_set(result, "performance", "point_evaluations", json_count((unsigned long long)point_evaluations));
    result_set(result, "performance", "kernels", json_string(s->kernels->name));
    result_set(result, "performance", "threads", json_count(s->settings.threads));
    const size_t ranks = s->settings.team ? s->settings.team->ranks : 1;
    result_set(result, "performance", "ranks", json_count(ranks));
    result_set(result, "performance", "resumed_evaluations", json_count(s->resumed_evaluations));
    if (evaluations == 0)
        return;
    if (kernels_emulate_fma(s->kernels))
        result_warn(result, "The portable kernels emulate fused multiply-adds here, to give the same bits as "
                            "every other set. That makes them about ten times slower than plain C.");
    text *line = outcome_line(result, "Speed");
    const double fresh_share =
        evaluations > 0 ? 1 - fmin((double)s->resumed_evaluations / evaluations, 1) : 1;
    add_rate(line, fresh_share * evaluations / seconds);
    text_add(line, " evaluations/s, ");
    add_rate(line, fresh_share * point_evaluations / seconds);
    text_printf(line, " point evaluations/s (%.3g s, %s, %zu thread%s", seconds, s->kernels->name,
                s->settings.threads, s->settings.threads == 1 ? "" : "s");
    if (ranks > 1)
        text_printf(line, " on each of %zu ranks", ranks);
    text_add(line, s->resumed_evaluations > 0 ? ", resumed)\n" : ")\n");
}

evs_status outcome_finish(evs_result *result, session *s, const evolution *e, evs_result **out,
                          evs_error *error) {
    result_set(result, "settings", "population", json_count(e->plan.population.size));
    result_set(result, "settings", "max_generations", json_count(e->plan.max_generations));
    result_set(result, "settings", "stall", json_count(e->plan.stall));
    const population_settings *settings = &e->plan.population;
    result_set(result, "settings", "strategy", json_string(settings->strategy->name));
    result_set(result, "settings", "f0", json_double(settings->first.scale));
    result_set(result, "settings", "cr0", json_double(settings->first.rate));
    if (settings->strategy->reseed)
        result_set(result, "settings", "reseed", json_count(settings->reseed));
    if (e->plan.target > 0)
        result_set(result, "settings", "target", json_double(e->plan.target));
    double evaluations = 0;
    for (size_t run = 0; run < e->runs; run++)
        evaluations += (double)evolution_record(e, run)->evaluations;
    outcome_report_runs(result, e);
    outcome_add_performance(result, s, evaluations, evaluations * (double)e->plan.problem->points);
    const evs_status status = session_status(s, error);
    if (status != EVS_OK && session_stopped(s))
        result_warn(result, "The search was interrupted: this is the best so far.");
    result_report_warnings(result);
    return result_finish(result, status, out, error);
}
