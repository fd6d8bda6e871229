/* design fd. */
#include "analysis/symbol.h"
#include "base/host.h"
#include "base/settings.h"
#include "design/weights/job.h"
#include "engine/pool.h"
#include "problems/outcome.h"
#include "schemes/classical.h"

#include <float.h>
#include <math.h>

enum { MOST_BANDS = 60 };

typedef struct stencil_job {
    weights_job job;
    evs_fd_goal goal;
    bool largest; /* whether the norm is the largest error */
    double band, error;
} stencil_job;

/* What rounding the weights, to doubles or to the digits asked for, can add to the error. */
static double rounding_allowance(stencil_job *s) {
    const band_fit *fit = &s->job.fit;
    const family *f = &s->job.family;
    family_member(f, fit->multiples, fit->vector);
    double size = 0, steepest = 1;
    for (size_t j = 0; j < f->entries; j++)
        size +=
            fabs(real_to_double(&fit->vector[j])) * (j < f->right ? 1 : pow(s->band, (double)f->derivative));
    for (size_t i = 0; i < 2 * fit->waves.points; i++)
        steepest = fmax(steepest, fabs(real_to_double(&fit->waves.inverse[i])));
    return size * steepest * fmax(4 * DBL_EPSILON, pow(10, 1 - (double)s->job.settings.digits));
}

static void fit_band(stencil_job *s, double band) {
    band_fit *fit = &s->job.fit;
    waves_set_band(&fit->waves, s->band = band);
    /* From afar, least squares lead to the right basin more surely. */
    if (s->largest && s->job.family.freedom > s->job.family.right_freedom)
        band_fit_improve(fit, false);
    s->error = band_fit_improve(fit, s->largest);
}

/* The logarithm of the error over what is allowed. It aims just under, so that the peaks do not end the band.
 */
static double excess_at(stencil_job *s, double band) {
    fit_band(s, band);
    return log((s->error + rounding_allowance(s)) / (s->goal.max_error * (1 - 2e-6)));
}

/* That logarithm is nearly linear in the band's, so secants find its zero; a bracket keeps them honest. */
static void find_widest(stencil_job *s) {
    double low = 0, high = INFINITY, band = s->band, before = 0, excess_before = 0;
    for (int round = 0; round < MOST_BANDS && !s->job.fit.failed; round++) {
        const double excess = excess_at(s, band);
        *(excess <= 1e-6 ? &low : &high) = band;
        if (excess <= 1e-6 &&
            (excess > -2e-5 || band == M_PI || high - low < 1e-7 * band || session_poll(&s->job.session)))
            return;
        /* A narrower band lowers the fit's error, but not that of rounding. */
        if (low == 0 && s->error < 1e-3 * rounding_allowance(s))
            return;
        const double slope =
            round ? (excess - excess_before) / log(band / before) : 2 + 1.5 * (double)s->job.family.freedom;
        before = band;
        excess_before = excess;
        band = fmin(band * exp(fmax(-(excess + 5e-6) / slope, -1.5)), M_PI);
        if (!(band > low && band < high) || high - low < 1e-7 * before)
            band = isinf(high) ? M_PI : high - low < 1e-7 * before ? low : (low + high) / 2;
    }
    if (low > 0)
        fit_band(s, low);
}

static bool solve(void *context) {
    stencil_job *s = context;
    if (s->goal.max_error > 0)
        find_widest(s);
    else
        fit_band(s, s->goal.band);
    return !s->job.fit.failed;
}

static evs_status optimise(stencil_job *s, evs_error *error) {
    weights_job *job = &s->job;
    symbol taylor;
    symbol_of(&taylor, job->classical);
    /* No design does worse than Taylor's. A left side can be so near singular that its band says little. */
    const double floor =
        s->goal.max_error > 0 ? fmax(symbol_band(&taylor, s->goal.max_error), 1e-3) : s->goal.band;
    TRY(weights_job_start_family(job, floor, error));
    if (!job->family.freedom)
        return EVS_OK;
    s->band = s->goal.max_error > 0 ? fmin(1.25 * floor, (floor + M_PI) / 2) : floor;
    TRY(weights_job_start_fit(job, s->band, s->goal.max_error > 0 ? M_PI : floor, error));
    TRY(pool_alone(solve, s, error));
    if (!isfinite(s->error))
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "no scheme of order %zu on these offsets was found whose left side can be inverted",
                    job->order);
    if (s->goal.max_error > 0 && s->error + rounding_allowance(s) > s->goal.max_error)
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "an error of %g cannot be met: rounding these weights can alone cause %.1e",
                    s->goal.max_error, rounding_allowance(s));
    return weights_job_take(job, job->fit.multiples, error);
}

static void report_gain(evs_result *result, const stencil_job *s, const analysis found[2]) {
    result_set(result, "analysis", "taylor_band", json_double(found[1].band));
    if (found[1].band > 0 && found->band > 0)
        text_printf(outcome_line(result, "Gain"),
                    "%.3g times Taylor's band within %g: %.3g points per wavelength, against %.3g\n",
                    found->band / found[1].band, found->max_error, 2 * M_PI / found->band,
                    2 * M_PI / found[1].band);
    symbol ours, taylor;
    symbol_of(&ours, result->scheme);
    symbol_of(&taylor, s->job.classical);
    const double band = s->goal.band > 0 ? s->goal.band : found->band;
    double (*const measure)(const symbol *, double) = s->largest ? symbol_largest_error : symbol_mean_error;
    const double error = measure(&ours, band), taylor_error = measure(&taylor, band);
    result_set(result, NULL, "residual", json_double(error));
    result_set(result, "analysis", "band_error", json_double(error));
    result_set(result, "analysis", "taylor_band_error", json_double(taylor_error));
    text_printf(outcome_line(result, "Error"), "%.4e %s on [0, %.5g], against Taylor's %.4e\n", error,
                s->largest ? "at most" : "as a root mean square", band, taylor_error);
    if (!s->job.designed)
        result_warn(result,
                    "Order %zu uses up all of these weights, so this is Taylor's scheme. A lower --order "
                    "leaves some free.",
                    s->job.order);
    else if (error > 2 * s->error)
        result_warn(result,
                    "Rounding limits this design: in many digits its error is %.1e. Fewer points or a wider "
                    "band would suit doubles better.",
                    s->error);
    const double spacing = fabs(ours.right.offsets[1] - ours.right.offsets[0]);
    if (found->max_coefficient * pow(spacing / 2, (double)ours.derivative) > 500)
        result_warn(result, "Weights of up to %.1e amplify noise and the waves beyond the band.",
                    found->max_coefficient);
}

static evs_status read_goal(stencil_job *s, evs_error *error) {
    static const char *const norms[] = {"l2", "max"};
    const evs_fd_goal *goal = &s->goal;
    size_t norm;
    TRY(design_choice("the norm", goal->norm, norms, COUNT_OF(norms), 1, &norm, error));
    s->largest = norm;
    if (!(goal->band >= 0 && goal->max_error >= 0) || isinf(goal->max_error))
        return REFUSE(error, "the band and the largest error must be positive numbers");
    if (goal->band > M_PI)
        return REFUSE(error, "the band cannot pass pi, the shortest wave that a grid holds: %.10g does",
                      goal->band);
    if (goal->band > 0 ? goal->max_error > 0 : goal->norm != NULL)
        return REFUSE(error, "give either a band, with its norm, or a largest error");
    s->job.order = goal->order != EVS_DEFAULT_ORDER        ? goal->order
                   : goal->band > 0 || goal->max_error > 0 ? 2
                                                           : 1;
    numbers offsets = {0}, left = {0};
    evs_status status = offsets_parse(&offsets, goal->offsets, "offsets", error);
    if (status == EVS_OK && goal->lhs_offsets)
        status = offsets_parse(&left, goal->lhs_offsets, "lhs-offsets", error);
    if (status == EVS_OK)
        status = offsets_check_derivative(&offsets, goal->derivative, error);
    if (status == EVS_OK)
        status = weights_job_set_classical(&s->job,
                                           left.count ? classical_compact(&offsets, &left, goal->derivative)
                                                      : classical_stencil(&offsets, goal->derivative),
                                           error);
    numbers_free(&offsets);
    numbers_free(&left);
    return status;
}

static evs_status run(stencil_job *s, evs_result **out, evs_error *error) {
    TRY(read_goal(s, error));
    const evs_fd_goal *goal = &s->goal;
    const bool has_goal = goal->band > 0 || goal->max_error > 0;
    if (has_goal)
        TRY(optimise(s, error));
    char title[128];
    snprintf(title, sizeof title, "%s for derivative %zu, %s",
             goal->lhs_offsets ? "Compact stencil" : "Stencil", goal->derivative,
             !has_goal        ? "of the highest order"
             : goal->band > 0 ? "with the least error on its band"
                              : "with the widest band");
    analysis found[2];
    evs_result *result = NULL;
    TRY(weights_job_report(&s->job, title, goal->max_error, found, &result, error));
    if (has_goal)
        report_gain(result, s, found);
    const evs_scheme *scheme = result->scheme;
    result_set(result, "settings", "offsets",
               json_from_numbers(scheme->offsets.at, scheme->offsets.count, true));
    result_set(result, "settings", "lhs_offsets",
               goal->lhs_offsets ? json_from_numbers(scheme->lhs_offsets.at, scheme->lhs_offsets.count, true)
                                 : json_null());
    result_set(result, "settings", "derivative", json_count(goal->derivative));
    result_set(result, "settings", "band", json_double(goal->band > 0 ? goal->band : NAN));
    result_set(result, "settings", "norm",
               goal->band > 0 ? json_string(s->largest ? "max" : "l2") : json_null());
    result_set(result, "settings", "max_error", json_double(goal->max_error > 0 ? goal->max_error : NAN));
    return weights_job_finish(&s->job, result, "design fd", out, error);
}

evs_status evs_design_fd(const evs_fd_goal *goal, const evs_design *design, const evs_search *search,
                         evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    stencil_job s = {.goal = EVS_FD_GOAL_DEFAULTS};
    TRY(settings_read(&s.goal, goal, error));
    TRY(design_start(&s.job.settings, &s.job.session, design, search, WEIGHT_RUNS, error));
    const evs_status status = run(&s, result, error);
    weights_job_free(&s.job);
    return status;
}
