#include "families/runge_kutta/design/failure.h"

#include "base/error.h"
#include "families/runge_kutta/design/certificate.h"
#include "families/runge_kutta/design/step/optimum.h"
#include "jobs/pool.h"
#include "search/design.h"

#include <math.h>

static const char *const keys[DEMANDS] = {
    "order",    "max-coefficient", "nodes",   "min-real-stability", "min-imaginary-stability", "ssp",
    "embedded", "certificate",     "min-step"};

/* A floor that is imposed at once spreads its miss over all the demands, so stretched attempts are better
 * witnesses. */
static const rk_attempt *closest_attempt(const rk_search *search) {
    const rk_attempt *a;
    for (size_t rank = 0; (a = rk_search_ranked(search, rank)); rank++)
        if (isfinite(a->score) || rk_attempt_stretch(a, &search->task.goal)->used)
            return a;
    return rk_search_ranked(search, 0);
}

typedef struct shortfall {
    const rk_search *search;
    const rk_attempt *attempt;
    double interval; /* on the axis that it falls short on, by its certificate; 0 without one */
} shortfall;

static completed certify_shortfall(void *context) {
    shortfall *f = context;
    rk_task eased = f->search->task;
    const rk_floors *held = &rk_attempt_stretch(f->attempt, &eased.goal)->held;
    eased.goal.objective = OBJECTIVE_NONE;
    eased.goal.min_real = held->real;
    eased.goal.min_imaginary = held->imaginary;
    eased.goal.min_step = eased.goal.spectrum ? held->reach / eased.goal.spectrum->radius : 0;
    eased.goal.digits = eased.goal.digits < DEFAULT_DIGITS ? eased.goal.digits : DEFAULT_DIGITS;
    design_grace grace = {.session = f->search->session, .seconds = INFINITY};
    stop_hook progress = design_grace_hook(&grace);
    evs_scheme *tableau;
    analysis found;
    const completed done = rk_certify(&eased, f->attempt, &progress, &tableau, &found);
    if (tableau) {
        f->interval = f->attempt->missed >> DEMAND_STEP & 1 ? analysis_number(&found, "strict_step")
                      : f->attempt->missed >> DEMAND_REAL & 1
                          ? analysis_number(&found, "real_stability")
                          : analysis_number(&found, "imaginary_stability");
        analysis_free(&found);
    }
    evs_scheme_free(tableau);
    return done;
}

/* To six digits, and so that it can be asked for: down, unless the margins alone keep it under a round
 * figure. */
static double quoted(double interval) {
    const double scale = pow(10, 5 - floor(log10(interval)));
    return floor(interval * (1 + 1e-7) * scale) / scale;
}

static void describe_shortfall(text *message, evs_result *result, const shortfall *f) {
    const rk_goal *goal = &f->search->task.goal;
    const rk_floors *held = &rk_attempt_stretch(f->attempt, goal)->held;
    const bool real = f->attempt->missed >> DEMAND_REAL & 1;
    const bool step = f->attempt->missed >> DEMAND_STEP & 1;
    text_printf(message, " with --%s %.15g. The best that was found is %g",
                keys[step   ? DEMAND_STEP
                     : real ? DEMAND_REAL
                            : DEMAND_IMAGINARY],
                step   ? goal->min_step
                : real ? goal->min_real
                       : goal->min_imaginary,
                quoted(f->interval));
    if (!step && held->real > 0 && held->imaginary > 0)
        text_printf(message, ", while keeping --%s %.15g", keys[real ? DEMAND_IMAGINARY : DEMAND_REAL],
                    real ? goal->min_imaginary : goal->min_real);
    text_add(message, ". More stages or a lower floor may help");
    result_set(result, "analysis",
               step   ? "best_step"
               : real ? "best_real_stability"
                      : "best_imaginary_stability",
               json_double(f->interval));
}

static void describe_unmet_demands(text *message, const rk_goal *goal, uint64_t missed, double residual) {
    const double figures[DEMANDS] = {
        0, goal->max_coefficient, 0, goal->min_real, goal->min_imaginary, [DEMAND_STEP] = goal->min_step};
    text_printf(message, ". The closest attempt misses the order conditions by %.1e", residual);
    const char *lead = ", and could not meet ";
    for (size_t demand = 0; demand < DEMANDS; demand++) {
        if (!(missed >> demand & 1))
            continue;
        if (demand == DEMAND_CERTIFICATE)
            text_add(message, ", but does not hold up in many digits");
        else if ((demand == DEMAND_REAL || demand == DEMAND_IMAGINARY) && figures[demand] == 0)
            text_printf(message, "%sa stable interval", lead);
        else if (demand == DEMAND_STEP && figures[demand] == 0)
            text_printf(message, "%sa stable step", lead);
        else if (demand != DEMAND_ORDER)
            text_printf(message, "%s%s%s", lead, demand == DEMAND_SSP ? "a positive " : "--", keys[demand]);
        if (figures[demand] > 0)
            text_printf(message, " %g", figures[demand]);
        lead = demand == DEMAND_ORDER ? lead : " or ";
    }
    text_add(message, ". More stages, more runs or looser bounds may help");
}

evs_status rk_report_failure(evs_result *result, const rk_search *search, evs_error *error) {
    const rk_goal *goal = &search->task.goal;
    const rk_attempt *closest = closest_attempt(search);
    const uint64_t missed = !closest                   ? 0
                            : isfinite(closest->score) ? 1U << DEMAND_CERTIFICATE
                                                       : closest->missed;
    const double residual = closest ? closest->residual : INFINITY;
    shortfall f = {.search = search, .attempt = closest};
    if (closest && rk_attempt_falls_short(closest))
        TRY(pool_alone(certify_shortfall, &f, error));
    json_t *failed = json_array();
    for (size_t demand = 0; demand < DEMANDS; demand++)
        if (missed >> demand & 1)
            result->failed |= json_array_append_new(failed, json_string(keys[demand])) != 0;
    result_set(result, NULL, "residual", json_double(residual));
    result_set(result, "analysis", "failed", failed);
    text message = {0};
    text_printf(&message, "no method of order %zu in %zu stages was certified", goal->order, goal->stages);
    if (closest && f.interval > 0)
        describe_shortfall(&message, result, &f);
    else
        describe_unmet_demands(&message, goal, missed, residual);
    text_add(&result->report, "No method was certified.\n\n");
    error_format(error, "%s", text_string(&message));
    text_free(&message);
    return EVS_GOAL_NOT_MET;
}
