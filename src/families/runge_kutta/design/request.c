#include "families/runge_kutta/design/request.h"

#include "base/bounds.h"
#include "base/settings.h"
#include "families/runge_kutta/design/nodes.h"
#include "families/runge_kutta/design/step/request.h"
#include "families/runge_kutta/tableau.h"
#include "search/design.h"

#include <math.h>

/* Without a bound, ever larger coefficients can often lower the error norm without end. */
static const double default_bound = 20;

static const char *const objectives[] = {NULL,  "error", "work", "real-stability", "imaginary-stability",
                                         "ssp", "step"};
static const char *const node_rules[] = {"unit", "free", "sorted"};
static const char *const methods[] = {"restarts", "combined"};

static size_t usual_stages(const rk_goal *goal) {
    /* Up to order 10 these are the fewest known; beyond it, the search has reached none. */
    static const size_t single[MAX_SEARCH_ORDER] = {1, 2, 3, 4, 6, 7, 9, 11, 13, 15, 28, 32};
    static const size_t paired[MAX_SEARCH_ORDER] = {1, 2, 3, 5, 6, 8, 10, 13, 16, 21, 30, 34};
    static const size_t paired_fsal[MAX_SEARCH_ORDER] = {2, 3, 4, 5, 7, 9, 11, 14, 17, 22, 31, 35};
    /* The 2N form has only two coefficients a stage, and at order 4 needs many for a positive SSP
     * coefficient. */
    static const size_t two_registers[] = {1, 2, 3, 5, 10, 24};
    const size_t p = goal->order - 1;
    if (goal->two_registers)
        return goal->objective == OBJECTIVE_SSP && goal->order == 4 ? 10 : two_registers[p];
    /* At orders 9 and 10 too few attempts reach the fewest stages to leave an objective any choice. */
    const size_t spare = (goal->order == 9 || goal->order == 10) && goal->objective ? goal->order - 8 : 0;
    const size_t stages = !goal->embedded ? single[p] + spare + goal->fsal
                          : goal->fsal    ? paired_fsal[p]
                                          : paired[p];
    return goal->objective == OBJECTIVE_SSP && goal->order == 4 ? 5 + (size_t)goal->fsal : stages;
}

/* From order 5 to 8, one more stage lowers the error by more than it costs. */
static size_t default_stages(const rk_goal *goal) {
    return usual_stages(goal) + (goal->objective == OBJECTIVE_WORK && goal->order >= 5 && goal->order <= 8);
}

static size_t default_runs(const rk_goal *goal) {
    /* An attempt takes seconds. */
    if (goal->order > 10)
        return goal->order == 11 ? 64 : 16;
    /* Up to order 4, most attempts take on the optimal polynomial, unless their form keeps them from it. */
    if (goal->spectrum && goal->order <= 4)
        return goal->stages <= 8 ? 64 : goal->stages <= 12 ? 32 : 16;
    if (goal->spectrum && goal->order <= 6)
        return goal->stages <= 8 ? 64 : 32;
    if (goal->objective == OBJECTIVE_NONE)
        return goal->order <= 4 ? 256 : goal->order == 9 ? 2048 : 1024;
    if (goal->objective == OBJECTIVE_WORK)
        return goal->order <= 4 ? 64 : 256;
    /* Most attempts at a long real interval reach it, and each takes seconds. */
    if (goal->objective == OBJECTIVE_REAL && goal->stages > 10)
        return goal->stages <= 14 ? 48 : 16;
    if (goal->order <= 4)
        return goal->stages <= 12 ? 512 : 128;
    /* Six stages are cheap, and under 1% of fresh attempts find their best component. */
    return goal->order > 6 ? 256 : goal->stages <= 6 ? 4096 : 1024;
}

/* More stages give families too large to evolve in, and above this order too few attempts find a pair at all.
 */
enum { MOST_SPARE_STAGES = 3, MOST_WORK_ORDER = 9 };

static evs_status check_work(const rk_goal *goal, evs_error *error) {
    if (goal->order > MOST_WORK_ORDER)
        return REFUSE(error, "least work can be sought up to order %d", MOST_WORK_ORDER);
    if (goal->stages > usual_stages(goal) + MOST_SPARE_STAGES)
        return REFUSE(error, "least work can be sought in up to %zu stages at order %zu",
                      usual_stages(goal) + MOST_SPARE_STAGES, goal->order);
    return EVS_OK;
}

static evs_status check_possible(const rk_goal *goal, evs_error *error) {
    const size_t stages = rk_main_stages(goal);
    evs_error cause;
    if (tableau_check_barrier(stages, goal->order, &cause) != EVS_OK)
        return REFUSE(error, "%s%s", cause.message,
                      goal->fsal ? ", and the first-same-as-last row is one more" : "");
    if (goal->embedded && goal->order == 1)
        return REFUSE(error,
                      "an embedded pair needs order 2 or more, since its second row is one order lower");
    if (goal->embedded && goal->order == 4 && goal->stages == 4)
        return REFUSE(error, "no fourth-order method of 4 stages has a third-order second row: use 5 stages");
    if (goal->objective == OBJECTIVE_SSP && goal->order > 4)
        return REFUSE(
            error, "no explicit method above order 4 has a positive SSP coefficient (Kraaijevanger, 1991)");
    if (goal->objective == OBJECTIVE_SSP && goal->order == 4 && stages == 4)
        return REFUSE(error,
                      "no fourth-order method of 4 stages has a positive SSP coefficient: use 5 or more");
    if (goal->objective == OBJECTIVE_WORK)
        TRY(check_work(goal, error));
    const double s = (double)stages;
    /* These bounds are reached at order 1. At other orders a search finds how much can be had, unless that is
     * dear. */
    const bool bounds_answer = goal->order == 1 || rk_is_high_order(goal);
    if (bounds_answer && goal->min_real > 2 * s * s)
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "the real stability of %g cannot be met: %zu stages allow at most %g, even at order 1",
                    goal->min_real, stages, 2 * s * s);
    if ((bounds_answer && goal->min_imaginary > s - 1) ||
        ((goal->objective == OBJECTIVE_IMAGINARY || goal->min_imaginary > 0) && stages <= goal->order &&
         stages <= 2))
        return FAIL(error, EVS_GOAL_NOT_MET,
                    "the imaginary stability cannot be met: %zu stage%s at order %zu allow%s no more than %g",
                    stages, stages == 1 ? "" : "s", goal->order, stages == 1 ? "s" : "",
                    stages == 2 && goal->order == 2 ? 0 : s - 1);
    return EVS_OK;
}

evs_status rk_request_read(rk_request *request, const evs_rk_goal *given, evs_error *error) {
    evs_rk_goal asked = EVS_RK_GOAL_DEFAULTS;
    TRY(settings_read(&asked, given, error));
    TRY(settings_check("order", asked.order, 1, MAX_SEARCH_ORDER, error));
    size_t objective, nodes, method;
    TRY(design_choice("the objective", asked.objective, objectives, COUNT_OF(objectives), OBJECTIVE_NONE,
                      &objective, error));
    TRY(design_choice("nodes", asked.nodes, node_rules, COUNT_OF(node_rules), NODES_UNIT, &nodes, error));
    TRY(design_choice("the method", asked.method, methods, COUNT_OF(methods), objective != OBJECTIVE_NONE,
                      &method, error));
    const double figures[] = {asked.max_coefficient, asked.min_real_stability, asked.min_imaginary_stability};
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        if (!(figures[i] >= 0) || isinf(figures[i]))
            return REFUSE(error, "bounds on coefficients and on stability must be positive numbers");
    rk_goal *goal = &request->goal;
    *goal = (rk_goal){.order = asked.order,
                      .stages = asked.stages,
                      .embedded = asked.embedded || objective == OBJECTIVE_WORK,
                      .fsal = asked.fsal,
                      .objective = (rk_objective)objective,
                      .nodes = (rk_nodes)nodes,
                      .max_coefficient = asked.max_coefficient > 0 ? asked.max_coefficient : default_bound,
                      .min_real = asked.min_real_stability,
                      .min_imaginary = asked.min_imaginary_stability,
                      .digits = DEFAULT_DIGITS};
    TRY(step_request_read(goal, &asked, error));
    goal->stages = goal->stages ? goal->stages : default_stages(goal);
    TRY(settings_check("stages", goal->stages, 1, MAX_SEARCH_STAGES, error));
    request->evolves = method;
    request->dense = asked.dense;
    request->default_runs = default_runs(goal);
    return check_possible(goal, error);
}

void rk_request_set(evs_result *result, const rk_request *request) {
    const rk_goal *goal = &request->goal;
    result_set(result, "settings", "order", json_count(goal->order));
    result_set(result, "settings", "stages", json_count(goal->stages));
    result_set(result, "settings", "embedded", json_boolean(goal->embedded));
    result_set(result, "settings", "fsal", json_boolean(goal->fsal));
    result_set(result, "settings", "dense", json_boolean(request->dense));
    result_set(result, "settings", "objective",
               goal->objective ? json_string(objectives[goal->objective]) : json_null());
    result_set(result, "settings", "nodes", json_string(node_rules[goal->nodes]));
    result_set(result, "settings", "max_coefficient", json_double(goal->max_coefficient));
    result_set(result, "settings", "min_real_stability", json_double(goal->min_real));
    result_set(result, "settings", "min_imaginary_stability", json_double(goal->min_imaginary));
    step_request_set(result, goal);
    result_set(result, "settings", "method", json_string(methods[request->evolves]));
}

void rk_request_describe(session *s, const rk_request *request) {
    const rk_goal *goal = &request->goal;
    session_describe(s, "command", "design rk");
    session_describe(s, "order", "%zu", goal->order);
    session_describe(s, "stages", "%zu%s%s", goal->stages, goal->embedded ? ", embedded" : "",
                     goal->fsal ? ", fsal" : "");
    session_describe(s, "objective", "%s", goal->objective ? objectives[goal->objective] : "none");
    session_describe(s, "nodes", "%s", node_rules[goal->nodes]);
    session_describe(s, "max-coefficient", "%.17g", goal->max_coefficient);
    session_describe(s, "min-real-stability", "%.17g", goal->min_real);
    session_describe(s, "min-imaginary-stability", "%.17g", goal->min_imaginary);
    session_describe(s, "method", "%s", methods[request->evolves]);
    step_request_describe(s, goal);
    session_describe(s, "digits", "%zu", goal->digits);
}
