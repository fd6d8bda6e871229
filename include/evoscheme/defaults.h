/* The EVS_..._DEFAULTS initialisers as functions, for languages that cannot read macros.
 *
 * `size` is that of the caller's struct, which may be from an older release. Each fills that many bytes. A
 * size that is too large for this library, or a NULL, is EVS_BAD_INPUT. */
#ifndef EVOSCHEME_DEFAULTS_H
#define EVOSCHEME_DEFAULTS_H

#include <evoscheme/check.h>
#include <evoscheme/custom.h>
#include <evoscheme/design.h>
#include <evoscheme/evolve.h>
#include <evoscheme/read.h>
#include <evoscheme/study.h>
#include <evoscheme/sweep.h>

#ifdef __cplusplus
extern "C" {
#endif

EVS_API evs_status evs_check_rules_defaults(evs_check_rules *settings, size_t size);
EVS_API evs_status evs_custom_problem_defaults(evs_custom_problem *settings, size_t size);
EVS_API evs_status evs_design_defaults(evs_design *settings, size_t size);
EVS_API evs_status evs_rk_goal_defaults(evs_rk_goal *settings, size_t size);
EVS_API evs_status evs_fd_goal_defaults(evs_fd_goal *settings, size_t size);
EVS_API evs_status evs_ab_goal_defaults(evs_ab_goal *settings, size_t size);
EVS_API evs_status evs_sbp_goal_defaults(evs_sbp_goal *settings, size_t size);
EVS_API evs_status evs_fd_problem_defaults(evs_fd_problem *settings, size_t size);
EVS_API evs_status evs_ab_problem_defaults(evs_ab_problem *settings, size_t size);
EVS_API evs_status evs_rk_problem_defaults(evs_rk_problem *settings, size_t size);
EVS_API evs_status evs_read_settings_defaults(evs_read_settings *settings, size_t size);
EVS_API evs_status evs_search_defaults(evs_search *settings, size_t size);
EVS_API evs_status evs_evolution_defaults(evs_evolution *settings, size_t size);
EVS_API evs_status evs_study_plan_defaults(evs_study_plan *settings, size_t size);
EVS_API evs_status evs_sweep_plan_defaults(evs_sweep_plan *settings, size_t size);

#ifdef __cplusplus
}
#endif

#endif
