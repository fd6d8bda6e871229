#include "families/runge_kutta/design/assumptions.h"

#include <assert.h>

/* Stage orders must be climbed to: each needs enough stages at the one below it to build a quadrature rule
 * on. These are the fewest stages of orders 1, 2, ..., as in the methods of Curtis and Verner. */
static const uint8_t rungs[] = {1, 1, 2, 2, 4, 5};

/* One draw in so many departs from the usual choice, since the best structure is not known beforehand. */
enum { DEPARTING = 4 };

/* By the method's order: the range that the order of its weighted stages is drawn from. */
static const uint8_t lowest[] = {[5] = 2, 2, 3, 3, 4, 4, 4, 4}, highest[] = {[5] = 2, 3, 4, 4, 4, 6, 6, 6};

static void climb(rk_assumptions *assumptions, size_t stages, size_t top, random_stream *stream) {
    size_t i = 1;
    for (size_t stage_order = 1; stage_order < top; stage_order++) {
        const size_t extra = stage_order >= 3 && random_below(stream, DEPARTING) == 0;
        for (size_t k = 0; k < rungs[stage_order - 1] + extra && i < stages; k++)
            assumptions->stage_order[i++] = (uint8_t)stage_order;
    }
    while (i < stages)
        assumptions->stage_order[i++] = (uint8_t)top;
    assumptions->weighted_order = (uint8_t)top;
}

/* Those that reach the fewest stages at orders 9 and 10. */
static rk_assumptions lean_assumptions(size_t order, size_t stages) {
    rk_assumptions assumptions = {.weighted_order = order == 9 && stages <= 13 ? 3 : 4, .d1 = 1};
    const size_t first_at_top = order == 9 ? 5 : 6;
    for (size_t i = 1; i < stages; i++)
        assumptions.stage_order[i] = (uint8_t)(i < 3 ? i : i < first_at_top ? 3 : assumptions.weighted_order);
    return assumptions;
}

rk_assumptions rk_assumptions_draw(const rk_goal *goal, random_stream *stream) {
    rk_assumptions assumptions = {0};
    const size_t p = goal->order, stages = rk_main_stages(goal);
    /* Assumptions are needless at low orders, and their zeros rule out a positive SSP coefficient and the 2N
     * form. */
    if (p < 5 || goal->objective == OBJECTIVE_SSP || goal->two_registers)
        return assumptions;
    if ((p == 9 && stages <= 14) || (p == 10 && stages <= 17))
        return lean_assumptions(p, stages);
    assert(p < COUNT_OF(lowest));
    size_t top = lowest[p] + random_below(stream, highest[p] - lowest[p] + 1U);
    assumptions.d1 = random_below(stream, DEPARTING) != 0;
    if (p <= 6 && random_below(stream, DEPARTING) == 0)
        top = 0;
    if (top)
        climb(&assumptions, stages, top, stream);
    return assumptions;
}

bool rk_assumptions_allow(const rk_assumptions *assumptions, size_t stages, size_t i, size_t j) {
    /* The first stage is exact, and a first-same-as-last stage has no order of its own. */
    if (!assumptions->stage_order[j])
        return true;
    return i == stages ? assumptions->stage_order[j] >= assumptions->weighted_order
                       : assumptions->stage_order[j] + 1 >= assumptions->stage_order[i];
}
