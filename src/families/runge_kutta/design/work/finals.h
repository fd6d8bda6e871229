/* The end of a search for least work: rounds in which ever fewer of the best attempts evolve for ever longer.
 */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_WORK_FINALS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_WORK_FINALS_H

#include "families/runge_kutta/design/search.h"

/* What the rounds add to a search's progress, in attempts. */
double rk_finals_work(size_t runs);

/* *winner, which the caller frees, is NULL if no round was begun. The scheduler must be open. */
evs_status rk_run_finals(const rk_search *search, rk_attempt **winner, evs_error *error);

#endif
