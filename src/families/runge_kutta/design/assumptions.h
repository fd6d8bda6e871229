/* Butcher's simplifying assumptions, as zeros and as extra equations (Hairer, Norsett and Wanner, Solving
 * Ordinary Differential Equations I, sections II.5 and II.7).
 *
 * Where assumptions hold, some order conditions have double roots, at which Newton's method crawls and no
 * certificate can be had. Stating the assumptions makes those roots simple, and the search far smaller. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_ASSUMPTIONS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_ASSUMPTIONS_H

#include "base/bounds.h"
#include "engine/random.h"
#include "families/runge_kutta/design/goal.h"

#include <stdint.h>

/* It holds no pointers, so it can be copied as bytes. All zeros assume nothing. */
typedef struct rk_assumptions {
    /* C(q) for stage i: sum over j of a_ij c_j^(k-1) = c_i^k / k, for k up to this q. It then uses no stage
     * whose order is more than one lower. */
    uint8_t stage_order[MAX_SEARCH_STAGES];
    uint8_t weighted_order; /* b is zero for the stages of a lower order */
    uint8_t d1;             /* 1 for D(1): sum over i of b_i a_ij = b_j (1 - c_j) */
} rk_assumptions;

rk_assumptions rk_assumptions_draw(const rk_goal *goal, random_stream *stream);

/* Whether row i of A, or the weights for i = stages, may use stage j. */
bool rk_assumptions_allow(const rk_assumptions *assumptions, size_t stages, size_t i, size_t j);

#endif
