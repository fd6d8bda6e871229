#include <evoscheme/defaults.h>

#include <string.h>

static evs_status fill(void *settings, size_t size, const void *defaults, size_t ours) {
    if (!settings || size <= sizeof size || size > ours)
        return EVS_BAD_INPUT;
    memcpy(settings, defaults, size);
    memcpy(settings, &size, sizeof size);
    return EVS_OK;
}

/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define DEFAULTS(type, initialiser)                                                                          \
    evs_status type##_defaults(type *settings, size_t size) {                                                \
        static const type defaults = initialiser;                                                            \
        return fill(settings, size, &defaults, sizeof defaults);                                             \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFAULTS(evs_check_rules, EVS_CHECK_RULES_DEFAULTS)
DEFAULTS(evs_custom_problem, EVS_CUSTOM_PROBLEM_DEFAULTS)
DEFAULTS(evs_design, EVS_DESIGN_DEFAULTS)
DEFAULTS(evs_rk_goal, EVS_RK_GOAL_DEFAULTS)
DEFAULTS(evs_fd_goal, EVS_FD_GOAL_DEFAULTS)
DEFAULTS(evs_ab_goal, EVS_AB_GOAL_DEFAULTS)
DEFAULTS(evs_sbp_goal, EVS_SBP_GOAL_DEFAULTS)
DEFAULTS(evs_fd_problem, EVS_FD_PROBLEM_DEFAULTS)
DEFAULTS(evs_ab_problem, EVS_AB_PROBLEM_DEFAULTS)
DEFAULTS(evs_rk_problem, EVS_RK_PROBLEM_DEFAULTS)
DEFAULTS(evs_read_settings, EVS_READ_SETTINGS_DEFAULTS)
DEFAULTS(evs_search, EVS_SEARCH_DEFAULTS)
DEFAULTS(evs_evolution, EVS_EVOLUTION_DEFAULTS)
DEFAULTS(evs_study_plan, EVS_STUDY_PLAN_DEFAULTS)
DEFAULTS(evs_sweep_plan, EVS_SWEEP_PLAN_DEFAULTS)
