/* design fd. */
#include "base/host.h"
#include "base/settings.h"
#include "families/stencil/stencil.h"
#include "families/weights/design/job.h"
#include "jobs/pool.h"
#include "search/outcome.h"

#include <math.h>
#include <stdlib.h>

/* The time of a fit grows as the square of its directions, so drafts add little to it. */
enum { MOST_BANDS = 60, FIRST_DRAFT = 18, DRAFT_GROWTH = 3, ENTRIES_WITHOUT_DRAFT = 48 };

/* Where the search for the widest band starts if rounding leaves Taylor's weights none. */
static const double least_band = 1e-3, plain_band = 0.5;

/* In the logarithm of the error over what is allowed. The search aims just under, so that the peaks do not
 * end the band; accepts half that margin; and ends within the third. */
static const double margin = 2e-6, aim = 5e-6, near_enough = 2e-5;
static const double band_tolerance = 1e-7, most_log_narrowing = 1.5;

/* Rounding has taken over when the fit's error is this share of it, and a band that is narrower by this
 * factor has gained less than this. */
static const double swamped_share = 1e-3, telling_narrowing = 1.5, telling_gain = 0.01;

/* A design's band is this much wider than Taylor's, at least. Each direction adds about this power of it to
 * the error. */
static const double usual_widening = 1.25, power_per_direction = 1.5;

/* Weights are worth a warning when they are this many times those of the narrowest stencil. */
static const double large_weights = 500;

typedef struct kept_fit {
    mpfr_ptr multiples;
    double band, error;
    wave_error parts;
} kept_fit;

typedef struct stencil_job {
    weights_job job;
    evs_fd_goal goal;
    bool largest; /* whether the norm is the largest error */
    double band;
    double taylor_error; /* on the band that was asked for, or 0 */
    double error;        /* with what rounding adds */
    kept_fit best_fit;
} stencil_job;

static void fit_band(stencil_job *s, double band) {
    band_fit *fit = &s->job.fit;
    s->band = band;
    if (band != fit->waves.band)
        waves_set_band(&fit->waves, band);
    /* From afar, least squares lead to the right basin more surely. */
    if (s->largest && s->job.space.freedom > s->job.space.right_freedom)
        band_fit_improve(fit, false);
    s->error = band_fit_improve(fit, s->largest);
}

static double excess_at(stencil_job *s, double band) {
    fit_band(s, band);
    return log(s->error / (s->goal.max_error * (1 - margin)));
}

/* The excess is nearly linear in the band's logarithm, so secants find its zero; a bracket keeps them honest.
 */
static void find_widest(stencil_job *s) {
    band_fit *fit = &s->job.fit;
    double low = 0, high = INFINITY, band = s->band, before = 0, excess_before = 0, error_at_low = 0;
    wave_error parts_at_low = {0};
    for (int round = 0; round < MOST_BANDS && !fit->failed; round++) {
        const double excess = excess_at(s, band);
        *(excess <= margin / 2 ? &low : &high) = band;
        if (excess <= margin / 2) {
            band_fit_keep(fit);
            error_at_low = s->error;
            parts_at_low = fit->error;
            if (excess > -near_enough || band == M_PI)
                break;
        }
        if (stop_asked(low > 0 ? &s->job.deadlines.search.hook : fit->waves.stop) ||
            high - low < band_tolerance * band)
            break;
        if (low == 0 && round && fit->error.fit < swamped_share * fit->error.rounding &&
            excess > excess_before - telling_gain && band < before / telling_narrowing)
            break;
        const double slope = round ? (excess - excess_before) / log(band / before)
                                   : 2 + power_per_direction * (double)s->job.space.freedom;
        before = band;
        excess_before = excess;
        band = fmin(band * exp(fmax(-(excess + aim) / slope, -most_log_narrowing)), M_PI);
        if (!(band > low && band < high))
            band = isinf(high) ? M_PI : (low + high) / 2;
    }
    if (low > 0) {
        band_fit_restore(fit);
        s->band = low;
        s->error = error_at_low;
        fit->error = parts_at_low;
    }
}

static completed solve(void *context) {
    stencil_job *s = context;
    if (s->goal.max_error > 0) {
        find_widest(s);
    } else {
        fit_band(s, s->goal.band);
        band_fit_sharpen(&s->job.fit, s->largest);
    }
    return !s->job.fit.failed;
}

/* Whether a design meets the goal, and better than another. */
static bool beats(const stencil_job *s, double band, double error, double other_band, double other_error) {
    if (s->goal.band > 0)
        return error < other_error;
    return error <= s->goal.max_error && (band > other_band || !(other_error <= s->goal.max_error));
}

/* A wide design takes seconds to have anything. So that a stop finds something good, the points nearest 0 are
 * fitted first, with the plainest left side. */
static completed make_drafts(void *context) {
    stencil_job *s = context;
    weight_space *f = &s->job.space;
    band_fit *fit = &s->job.fit;
    const size_t freedom = f->freedom, right_freedom = f->right_freedom;
    s->best_fit.error = INFINITY;
    s->band = plain_band;
    for (size_t count = FIRST_DRAFT;
         f->entries > ENTRIES_WITHOUT_DRAFT && 2 * count <= f->entries && !stop_asked(fit->waves.stop);
         count *= DRAFT_GROWTH) {
        f->freedom = f->right_freedom = count < right_freedom ? count : right_freedom;
        if (f->freedom == freedom)
            break;
        fit->waves.band = 0;
        if (s->goal.band > 0)
            fit_band(s, s->goal.band);
        else
            find_widest(s);
        if (beats(s, s->band, s->error, s->best_fit.band, s->best_fit.error)) {
            s->best_fit = (kept_fit){
                .multiples = s->best_fit.multiples, .band = s->band, .error = s->error, .parts = fit->error};
            reals_copy(s->best_fit.multiples, fit->multiples, f->freedom);
        }
    }
    f->freedom = freedom;
    f->right_freedom = right_freedom;
    return !fit->failed;
}

static void take_draft(stencil_job *s) {
    s->band = s->best_fit.band;
    s->error = s->best_fit.error;
    s->job.fit.error = s->best_fit.parts;
    reals_copy(s->job.fit.multiples, s->best_fit.multiples, s->job.space.freedom);
}

static double band_error(const stencil_job *s, const evs_scheme *scheme, double band) {
    const symbol of_scheme = stencil_symbol(scheme);
    return (s->largest ? symbol_largest_error : symbol_mean_error)(&of_scheme, band);
}

/* A search that was stopped may have nothing better yet. */
static bool beats_taylor(const stencil_job *s) {
    const analysis *taylor = &s->job.found[1];
    const symbol of_taylor = stencil_symbol(s->job.classical);
    return symbol_is_invertible(&of_taylor)
               ? beats(s, s->band, s->error, analysis_number(taylor, "band"), s->taylor_error)
               : beats(s, s->band, s->error, 0, INFINITY);
}

static evs_status optimise(stencil_job *s, evs_error *error) {
    weights_job *job = &s->job;
    const bool widest = s->goal.max_error > 0;
    if (!widest)
        s->taylor_error = band_error(s, job->classical, s->goal.band);
    /* No design does worse than Taylor's. A left side can be so near singular that its band says little. */
    const double floor = widest ? fmax(analysis_number(&job->found[1], "band"), least_band) : s->goal.band;
    TRY(weights_job_start_space(job, floor, error));
    if (!job->space.freedom)
        return EVS_OK;
    const double share = widest       ? SHARE_OF_BOUND
                         : s->largest ? SHARE_OF_PEAK
                                      : SHARE_OF_MEAN,
                 last = widest ? M_PI : floor;
    TRY(weights_job_start_fit(job, last, share, error));
    s->best_fit.multiples = reals_new(job->space.freedom, job->space.precision);
    if (!s->best_fit.multiples)
        return OUT_OF_MEMORY(error);
    TRY(pool_alone(make_drafts, s, error));
    /* With a left side, the first band is part of the checkpoint. */
    const bool free_start = widest && job->space.freedom == job->space.right_freedom;
    s->band = !widest                             ? floor
              : free_start && floor == least_band ? fmax(s->best_fit.band, plain_band)
                                                  : fmin(usual_widening * floor, (floor + M_PI) / 2);
    TRY(weights_job_search_left(job, s->band, last, error));
    TRY(pool_alone(solve, s, error));
    if (beats(s, s->best_fit.band, s->best_fit.error, s->band, s->error))
        take_draft(s);
    if (session_stopped(&job->session) && !beats_taylor(s))
        return EVS_OK;
    if (!isfinite(s->error))
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "no scheme of order %zu on these offsets was found whose left side can be inverted",
                    job->order);
    if (widest && s->error > s->goal.max_error)
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "an error of %g cannot be met: rounding these weights can alone cause %.1e",
                    s->goal.max_error, job->fit.error.rounding);
    return weights_job_certify(job, job->fit.multiples, error);
}

static void report_gain(evs_result *result, stencil_job *s) {
    const analysis *found = weights_job_answer(&s->job), *taylor = &s->job.found[1];
    result_set(result, "analysis", "taylor_band", json_double(analysis_number(taylor, "band")));
    if (analysis_number(taylor, "band") > 0 && analysis_number(found, "band") > 0)
        text_printf(outcome_line(result, "Gain"),
                    "%.3g times Taylor's band within %g: %.3g points per wavelength, against %.3g\n",
                    analysis_number(found, "band") / analysis_number(taylor, "band"),
                    analysis_number(found, "max_error"), 2 * M_PI / analysis_number(found, "band"),
                    2 * M_PI / analysis_number(taylor, "band"));
    const double band = s->goal.band > 0 ? s->goal.band : analysis_number(found, "band");
    const double error = band_error(s, result->scheme, band),
                 taylor_error = s->goal.band > 0 ? s->taylor_error : band_error(s, s->job.classical, band);
    result_set(result, NULL, "residual", json_double(error));
    result_set(result, "analysis", "band_error", json_double(error));
    result_set(result, "analysis", "taylor_band_error", json_double(taylor_error));
    text_printf(outcome_line(result, "Error"), "%.4e %s on [0, %.5g], against Taylor's %.4e\n", error,
                s->largest ? "at most" : "as a root mean square", band, taylor_error);
    if (!s->job.designed && !weights_job_warn_of_stop(&s->job, result))
        result_warn(result,
                    "Order %zu uses up all of these weights, so this is Taylor's scheme. A lower --order "
                    "leaves some free.",
                    s->job.order);
    const number *offsets = offsets_of(result->scheme)->at;
    const double spacing = fabs(number_to_double(&offsets[1]) - number_to_double(&offsets[0]));
    if (analysis_number(found, "max_coefficient") * pow(spacing / 2, (double)s->goal.derivative) >
        large_weights)
        result_warn(result, "Weights of up to %.1e amplify noise and the waves beyond the band.",
                    analysis_number(found, "max_coefficient"));
}

static evs_status check_interpolation(const numbers *offsets, const numbers *left, evs_error *error) {
    if (offsets_shared(offsets, left))
        return REFUSE(error,
                      "derivative 0 interpolates, so the offsets must leave out %s: the best weights would "
                      "only copy the value there. For a midpoint, try --offsets -3/2:3/2",
                      left->count ? "those of the left side" : "0");
    return offsets->count < 2 ? REFUSE(error, "too few offsets: interpolation needs at least 2") : EVS_OK;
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
    stop_hook *stop = &s->job.deadlines.any_result.hook;
    numbers offsets = {0}, left = {0};
    evs_status status = offsets_parse(&offsets, goal->offsets, "offsets", error);
    if (status == EVS_OK && goal->lhs_offsets)
        status = offsets_parse(&left, goal->lhs_offsets, "lhs-offsets", error);
    if (status == EVS_OK)
        status = goal->derivative ? offsets_check_derivative(&offsets, goal->derivative, error)
                                  : check_interpolation(&offsets, &left, error);
    if (status == EVS_OK)
        status = weights_job_set_classical(
            &s->job, classical_stencil(&offsets, &left, goal->derivative, stop), goal->max_error, error);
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
    evs_result *result = NULL;
    TRY(weights_job_report(&s->job, title, &result, error));
    if (has_goal)
        report_gain(result, s);
    const numbers *left = &result->scheme->array[FD_LHS_OFFSETS];
    result_set(result, "settings", "lhs_offsets",
               left->count ? json_from_numbers(left->at, left->count, true) : json_null());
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
    stencil_job s = {.job.kind = &stencil_kind, .goal = EVS_FD_GOAL_DEFAULTS};
    TRY(settings_read(&s.goal, goal, error));
    TRY(weights_job_start(&s.job, design, search, error));
    const evs_status status = run(&s, result, error);
    free(s.best_fit.multiples);
    weights_job_free(&s.job);
    return status;
}
