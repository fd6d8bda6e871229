#include "families/runge_kutta/design/assumptions.h"

/* Stage levels must be climbed to: a level needs enough stages at the one below it to build a quadrature rule
 * on. These are the fewest stages at levels 1, 2, ..., as in the methods of Curtis and Verner. */
static const uint8_t rungs[] = {1, 1, 2, 2, 4, 5};

static void climb(rk_assumptions *assumptions, size_t stages, size_t top, random_stream *stream) {
    size_t i = 1;
    for (size_t stage_order = 1; stage_order < top; stage_order++) {
        const size_t extra = stage_order >= 3 && random_below(stream, 4) == 0;
        for (size_t k = 0; k < rungs[stage_order - 1] + extra && i < stages; k++)
            assumptions->stage_order[i++] = (uint8_t)stage_order;
    }
    while (i < stages)
        assumptions->stage_order[i++] = (uint8_t)top;
    assumptions->weighted_order = (uint8_t)top;
}

/* The shapes that reach the fewest stages at orders 9 and 10. */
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
    /* Assumptions are needless at low orders, and their zeros rule out a positive SSP coefficient. */
    if (p < 5 || goal->objective == OBJECTIVE_SSP)
        return assumptions;
    if ((p == 9 && stages <= 14) || (p == 10 && stages <= 17))
        return lean_assumptions(p, stages);
    const size_t lowest = p <= 6 ? 2 : p <= 8 ? 3 : 4;
    const size_t highest = p <= 6 ? p - 3 : p - 4 + (p == 7) - (p == 9);
    size_t top =
        lowest + random_below(stream, (highest < COUNT_OF(rungs) ? highest : COUNT_OF(rungs)) - lowest + 1);
    assumptions.d1 = random_below(stream, 4) != 0;
    if (p <= 6 && random_below(stream, 4) == 0)
        top = 0;
    if (top)
        climb(&assumptions, stages, top, stream);
    return assumptions;
}

bool rk_assumptions_allow(const rk_assumptions *assumptions, size_t stages, size_t i, size_t j) {
    /* The first stage is exact, and a first-same-as-last stage has no level of its own. */
    if (!assumptions->stage_order[j])
        return true;
    return i == stages ? assumptions->stage_order[j] >= assumptions->weighted_order
                       : assumptions->stage_order[j] + 1 >= assumptions->stage_order[i];
}
