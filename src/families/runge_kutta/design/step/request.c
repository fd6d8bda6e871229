#include "families/runge_kutta/design/step/request.h"

#include "families/runge_kutta/design/step/pursuit.h"
#include "jobs/pool.h"
#include "search/outcome.h"

#include <strings.h>

/* Order 7 has 85 conditions, and 36 stages have 71 coefficients. */
enum { MOST_2N_ORDER = 6 };

/* After a stop, the search for the polynomial may go on for this many seconds. */
static const double grace_seconds = 0.2;

/* A step within this share of the optimum's counts as that. */
static const double near_optimum = 1e-3;

static evs_status read_storage(rk_goal *goal, const evs_rk_goal *asked, evs_error *error) {
    if (!asked->storage)
        return EVS_OK;
    if (strcasecmp(asked->storage, "2n") != 0)
        return REFUSE(error, "the storage form can be 2n, not '%.40s'", asked->storage);
    goal->two_registers = true;
    if (goal->embedded || goal->fsal)
        return REFUSE(error, "the 2N form keeps no stage for later, so it has no %s",
                      goal->embedded ? "embedded row" : "first-same-as-last stage");
    if (asked->dense)
        return REFUSE(error, "the 2N form keeps no stage for later, so it has no interpolant");
    if (goal->order > MOST_2N_ORDER)
        return REFUSE(error, "the 2N form has too few coefficients for an order above %d", MOST_2N_ORDER);
    if (goal->order == 4 && goal->stages == 4)
        return REFUSE(error,
                      "no fourth-order method of 4 stages has the 2N form (Williamson, 1980): use 5 or more");
    return EVS_OK;
}

evs_status step_request_read(rk_goal *goal, const evs_rk_goal *asked, evs_error *error) {
    if (!(asked->min_step >= 0) || isinf(asked->min_step))
        return REFUSE(error, "the least step must be a positive number");
    const bool maximises = goal->objective == OBJECTIVE_STEP, has_floor = asked->min_step > 0;
    if (maximises && has_floor)
        return REFUSE(error,
                      "--min-step is a floor for other objectives, and does not go with --maximize step");
    if ((maximises || has_floor) && !asked->spectrum)
        return REFUSE(error, "%s needs --spectrum", maximises ? "--maximize step" : "--min-step");
    if (asked->spectrum && !maximises && !has_floor)
        return REFUSE(error, "--spectrum needs --maximize step or --min-step");
    goal->spectrum = asked->spectrum;
    goal->min_step = asked->min_step;
    return read_storage(goal, asked, error);
}

void step_request_set(evs_result *result, const rk_goal *goal) {
    result_set(result, "settings", "storage", goal->two_registers ? json_string("2n") : json_null());
    result_set(result, "settings", "spectrum",
               goal->spectrum ? json_string(goal->spectrum->name) : json_null());
    result_set(result, "settings", "min_step", json_double(goal->min_step));
}

void step_request_describe(session *s, const rk_goal *goal) {
    if (goal->two_registers)
        session_describe(s, "storage", "2n");
    if (goal->spectrum) {
        session_describe(s, "spectrum", "checksum %016llx", (unsigned long long)goal->spectrum->checksum);
        session_describe(s, "min-step", "%.17g", goal->min_step);
    }
}

typedef struct preparation {
    const rk_goal *goal;
    step_optimum *best;
    design_grace grace;
} preparation;

static completed find_optimum(void *context) {
    preparation *p = context;
    stop_hook stop = design_grace_hook(&p->grace);
    return step_optimum_find(p->best, p->goal, &stop);
}

static double optimal_step(const rk_goal *goal) {
    return goal->optimum->reach / goal->spectrum->radius;
}

evs_status step_request_prepare(rk_goal *goal, step_optimum *best, session *s, evs_error *error) {
    if (!goal->spectrum)
        return EVS_OK;
    preparation p = {.goal = goal, .best = best, .grace = {.session = s, .seconds = grace_seconds}};
    TRY(pool_alone(find_optimum, &p, error));
    goal->optimum = best;
    const size_t stages = rk_main_stages(goal);
    /* The search then ends at once, and says why. */
    if (session_stopped(s))
        return EVS_OK;
    if (best->reach == 0)
        return FAIL(
            error, EVS_GOAL_NOT_MET,
            "no method of order %zu in %zu stage%s is stable on %s at any step, since it amplifies waves "
            "near the imaginary axis. More stages may help",
            goal->order, stages, stages == 1 ? "" : "s", goal->spectrum->name);
    if (optimal_step(goal) < step_floor_tolerated(goal))
        return FAIL(
            error, EVS_GOAL_NOT_MET,
            "--min-step %.15g cannot be met: no polynomial of order %zu and degree %zu allows more than "
            "%.6g on %s. More stages may help",
            goal->min_step, goal->order, stages, optimal_step(goal), goal->spectrum->name);
    return EVS_OK;
}

void step_request_report(evs_result *result, const rk_goal *goal, const analysis *found) {
    if (!goal->spectrum)
        return;
    const double step = analysis_number(found, "max_step"), share = step / optimal_step(goal);
    result_set(result, "analysis", "optimal_step", json_double(fmax(optimal_step(goal), step)));
    text *line = outcome_line(result, "Step");
    if (share > 1 - near_optimum)
        text_printf(line, "the largest that a polynomial of this order and degree allows, within %g%%\n",
                    100 * near_optimum);
    else
        text_printf(line, "%.1f%% of the %.6g that the best polynomial of this order and degree allows\n",
                    floor(1000 * share) / 10, optimal_step(goal));
    if (step < goal->min_step)
        result_warn(result,
                    "The floor of %.15g on the step is at the very limit, and is met only to rounding: the "
                    "step is %.15g.",
                    goal->min_step, step);
}
