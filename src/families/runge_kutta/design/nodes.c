#include "families/runge_kutta/design/nodes.h"

enum { INNER_POINTS = 4 };

/* Where an inner node may start: clear of the ends. The second stage has order 1 only, so it starts early. */
static const double least_node = 0.05, most_node = 0.95, second_node_share = 0.3;

/* Rising, and crowded towards 1 as those of accurate methods are. Now and then two change places. */
static void draw_rising(double *nodes, size_t stages, random_stream *stream) {
    const size_t crowding = 1 + random_below(stream, 3);
    for (size_t i = 1; i + 1 < stages; i++) {
        const double even = random_between(stream, 0, 1);
        const double node = 1 - even * (crowding > 1 ? even : 1) * (crowding > 2 ? even : 1);
        size_t place = i;
        for (; place > 1 && nodes[place - 1] > node; place--)
            nodes[place] = nodes[place - 1];
        nodes[place] = node;
    }
    nodes[stages - 1] = 1;
    if (stages > 3 && random_below(stream, 3) == 0) {
        const size_t i = 1 + random_below(stream, stages - 3);
        const double moved = nodes[i];
        nodes[i] = nodes[i + 1];
        nodes[i + 1] = moved;
    }
}

/* Of Lobatto's six-point rule, which has order 10, from the left: (1 +- sqrt((7 +- 2 sqrt 7) / 21)) / 2. */
static double inner_point(size_t k) {
    const double offset = sqrt((7 + (k == 0 || k == 3 ? 2 : -2) * sqrt(7)) / 21) / 2;
    return k < 2 ? 0.5 - offset : 0.5 + offset;
}

/* Stages that share a node can cancel each other's errors. Two points open the run and close it, as in
 * Hairer's method, and the others come twice in a row between them, as in Stepanov's. Spare stages take any
 * point. */
static void pair_all(double *held, size_t count, random_stream *stream) {
    double points[INNER_POINTS] = {0};
    for (size_t k = 0; k < INNER_POINTS; k++) {
        const size_t place = random_below(stream, k + 1);
        points[k] = points[place];
        points[place] = inner_point(k);
    }
    const size_t turn = random_below(stream, 2);
    const size_t pattern[2 * INNER_POINTS] = {0, 1, 2, 2, 3, 3, turn, 1 - turn};
    const size_t spare = count - COUNT_OF(pattern);
    for (size_t i = 0; i < count; i++)
        held[i] = points[i < spare ? random_below(stream, INNER_POINTS) : pattern[i - spare]];
}

/* Every point comes up. The middle two stages share a low one, and the next takes a central one: so it was in
 * nearly all the solutions that freer searches met. */
static void pair_middle(double *held, size_t count, random_stream *stream) {
    for (unsigned seen = 0; seen != (1U << INNER_POINTS) - 1;) {
        seen = 0;
        for (size_t i = 0, k = 0; i < count; i++) {
            if (i + 1 == count / 2 || i == count / 2 + 1)
                k = (i > count / 2) + random_below(stream, 2);
            else if (i != count / 2)
                k = random_below(stream, INNER_POINTS);
            seen |= 1U << k;
            held[i] = inner_point(k);
        }
    }
}

/* Says whether a pattern applies. */
static bool draw_patterned(double *nodes, const rk_goal *goal, const rk_assumptions *assumptions,
                           random_stream *stream) {
    const size_t last = rk_main_stages(goal) - 1;
    if (goal->nodes == NODES_SORTED)
        return false;
    for (size_t i = 1; i < last; i++)
        nodes[i] = random_between(stream, least_node, most_node);
    nodes[1] *= second_node_share;
    /* A stage of order 3 that rests on one other needs this ratio. */
    nodes[2] = nodes[3] * 2 / 3;
    nodes[last] = 1;

    /* So few distinct nodes would leave a second row blind to quadrature problems. */
    const size_t count = goal->embedded ? 0 : last - RK_FIRST_HELD;
    if (goal->order == 9 && assumptions->weighted_order == 3 && count >= INNER_POINTS + 2)
        pair_middle(nodes + RK_FIRST_HELD, count, stream);
    else if (goal->order == 10 && assumptions->weighted_order == 4 && count / 2 >= INNER_POINTS)
        pair_all(nodes + RK_FIRST_HELD, count, stream);
    else
        return false;
    return true;
}

bool rk_draw_nodes(double *nodes, const rk_goal *goal, const rk_assumptions *assumptions, bool stretches,
                   random_stream *stream) {
    const size_t s = goal->stages, last = rk_main_stages(goal) - 1;
    /* Only an objective cares which component is reached. Held nodes choose it, but fail more at high orders.
     */
    const bool holds = (goal->objective != OBJECTIVE_NONE || stretches) &&
                       random_below(stream, goal->order <= 6 ? 4 : 2) != 0;
    /* Nodes that are not held need only rise roughly. */
    for (size_t i = 1; i <= s; i++)
        nodes[i] = i == s ? 1 : random_between(stream, 0.3, 1.3) * fmin(1, (double)i / (double)(s - 1) + 0.1);
    if (rk_is_high_order(goal))
        return draw_patterned(nodes, goal, assumptions, stream);
    if (holds && stretches && goal->nodes != NODES_SORTED && random_below(stream, 3)) {
        /* At order 6, nodes in no order reach the longest real interval some eight times as often. */
        for (size_t i = 1; i < last; i++)
            nodes[i] = random_between(stream, 0, 1);
        nodes[last] = 1;
    } else if (holds) {
        draw_rising(nodes, last + 1, stream);
    }
    return holds;
}
