/* design ab. */
#include "base/host.h"
#include "base/settings.h"
#include "families/multistep/adams.h"
#include "families/multistep/interval.h"
#include "jobs/pool.h"
#include "search/outcome.h"

#include <float.h>
#include <math.h>

enum { NO_OBJECTIVE, REAL_AXIS, IMAGINARY_AXIS };
static const char *const objectives[] = {NULL, "real-stability", "imaginary-stability"};

/* The root mean square error of the effective frequency on [0, band], from a space whose base is its only
 * member. NaN when memory ran out. */
static double frequency_error(const evs_scheme *method, double band) {
    const size_t steps = weights_of(method)->count;
    /* The error can be as small as band^steps, but no double is smaller than 2^(DBL_MIN_EXP - DBL_MANT_DIG).
     */
    const double bits =
        SPACE_BITS + fmin((double)steps * space_bits_to_resolve(band), DBL_MANT_DIG - DBL_MIN_EXP);
    weight_space alone;
    waves w = {0};
    double error = NAN;
    if (space_start(&alone, &adams_kind, method, 0, (mpfr_prec_t)bits, NULL)) {
        alone.freedom = 0;
        for (size_t j = 0; j < steps; j++)
            mpfr_set_q(&alone.base[alone.right + j], weights_of(method)->at[j].value, MPFR_RNDN);
        if (waves_start(&w, &alone, band, (charging){0}, NULL)) {
            waves_set_band(&w, band);
            error = waves_measure(&w, NULL).fit;
        }
    }
    waves_free(&w);
    space_free(&alone);
    return error;
}

static completed sharpen(void *fit) {
    band_fit_sharpen(fit, false);
    return true;
}

/* The errors of the effective frequency: the answer's, and then the classical weights'. */
static evs_status fit_band(weights_job *job, double band, double errors[2], evs_error *error) {
    band_fit *fit = &job->fit;
    if (job->space.freedom) {
        TRY(weights_job_start_fit(job, band, SHARE_OF_MEAN, error));
        TRY(weights_job_search_left(job, band, band, error));
        TRY(pool_alone(sharpen, fit, error));
    }
    errors[0] = errors[1] = frequency_error(job->classical, band);
    if (job->space.freedom && isfinite(fit->error.fit) &&
        (!session_stopped(&job->session) || fit->error.fit < errors[1])) {
        TRY(weights_job_certify(job, fit->multiples, error));
        errors[0] = frequency_error(job->designed, band);
    }
    return isnan(errors[0] + errors[1]) ? OUT_OF_MEMORY(error) : EVS_OK;
}

static evs_status read_goal(weights_job *job, const evs_ab_goal *goal, size_t *objective, evs_error *error) {
    TRY(settings_check("steps", goal->steps, 1, MAX_AB_STEPS, error));
    TRY(design_choice("the objective", goal->objective, objectives, COUNT_OF(objectives), NO_OBJECTIVE,
                      objective, error));
    if (!(goal->band >= 0 && goal->band <= M_PI))
        return REFUSE(
            error,
            "the band must lie between 0 and pi, the highest frequency that the steps hold: %.10g does not",
            goal->band);
    if (goal->band > 0 && *objective)
        return REFUSE(error, "give either a band or a stability to maximise");
    const bool spares = (goal->band > 0 || *objective) && goal->steps > 1;
    job->order = goal->order == EVS_DEFAULT_ORDER ? goal->steps - spares : goal->order;
    if (!job->order)
        return REFUSE(error, "the order must be at least 1");
    return weights_job_set_classical(job, classical_adams_bashforth(goal->steps), 0, error);
}

static evs_status run(weights_job *job, const evs_ab_goal *goal, evs_result **out, evs_error *error) {
    static const char *const aims[] = {"of the highest order", "with the widest real stability",
                                       "with the widest imaginary stability"};
    size_t objective;
    double errors[2] = {0};
    TRY(read_goal(job, goal, &objective, error));
    const bool has_goal = goal->band > 0 || objective;
    if (has_goal)
        TRY(weights_job_start_space(job, goal->band > 0 ? goal->band : 1, error));
    if (goal->band > 0)
        TRY(fit_band(job, goal->band, errors, error));
    if (objective && job->space.freedom) {
        TRY(interval_search(job, objective == IMAGINARY_AXIS, error));
        if (!job->designed && !session_stopped(&job->session))
            return FAIL(error, EVS_GOAL_NOT_MET,
                        "no weights of order %zu in %zu steps were found with any %s", job->order,
                        goal->steps, goal->objective);
    }
    char title[128];
    snprintf(title, sizeof title, "Adams-Bashforth weights for %zu step%s, %s", goal->steps,
             goal->steps == 1 ? "" : "s",
             goal->band > 0 ? "with the least error on a band" : aims[objective]);
    evs_result *result = NULL;
    TRY(weights_job_report(job, title, &result, error));
    if (goal->band > 0) {
        result_set(result, NULL, "residual", json_double(errors[0]));
        result_set(result, "analysis", "band_error", json_double(errors[0]));
        result_set(result, "analysis", "taylor_band_error", json_double(errors[1]));
        text_printf(
            outcome_line(result, "Error"),
            "%.4e in the frequency up to %g, as a root mean square; the classical weights have %.4e\n",
            errors[0], goal->band, errors[1]);
    }
    if (has_goal && !job->designed && !weights_job_warn_of_stop(job, result))
        result_warn(result,
                    "Order %zu uses up all the steps, so these are the classical weights. More steps or a "
                    "lower --order leave some free.",
                    job->order);
    result_set(result, "settings", "objective", objective ? json_string(objectives[objective]) : json_null());
    result_set(result, "settings", "band", json_double(goal->band > 0 ? goal->band : NAN));
    return weights_job_finish(job, result, "design ab", out, error);
}

evs_status evs_design_ab(const evs_ab_goal *goal, const evs_design *design, const evs_search *search,
                         evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_ab_goal asked = EVS_AB_GOAL_DEFAULTS;
    weights_job job = {.kind = &adams_kind};
    TRY(settings_read(&asked, goal, error));
    TRY(weights_job_start(&job, design, search, error));
    const evs_status status = run(&job, &asked, result, error);
    weights_job_free(&job);
    return status;
}
