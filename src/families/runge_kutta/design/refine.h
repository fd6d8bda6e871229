/* Carrying evolved tableaux onto the order conditions. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_REFINE_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_REFINE_H

#include "engine/evolution.h"

/* Makes `refined` a copy of a finished evolution of tableaux in which each run's winner has been refined,
 * where that lowers its residual. Histories stay as they were. The caller frees it with evolution_free. */
evs_status rk_refine_runs(session *s, const evolution *evolved, size_t stages, size_t order,
                          evolution *refined, evs_error *error);

#endif
