/* The largest radius seldom fixes a whole tableau. The freedom that it leaves goes to the least error norm.
 */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_TIE_BREAK_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_TIE_BREAK_H

#include "families/runge_kutta/design/search.h"

/* After a search. Sets *winner to an attempt with the best one's radius and a smaller error norm, which the
 * caller frees, or to NULL if there is none. */
evs_status rk_break_tie(const rk_search *search, rk_attempt **winner, evs_error *error);

#endif
