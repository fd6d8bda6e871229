#include "families/runge_kutta/design/approach.h"

#include "families/runge_kutta/design/pruning.h"

#include <math.h>

/* The stages before this one climb the levels, and find their own nodes. */
enum { FIRST_HELD = 6, INNER_POINTS = 4 };

/* Of Lobatto's six-point rule, which has order 10, from the left. */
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

bool rk_approach_nodes(double *nodes, const rk_goal *goal, const rk_assumptions *assumptions,
                       random_stream *stream) {
    const size_t last = rk_main_stages(goal) - 1;
    if (goal->nodes == NODES_SORTED)
        return false;
    for (size_t i = 1; i < last; i++)
        nodes[i] = random_between(stream, 0.05, 0.95);
    nodes[1] *= 0.3;
    /* A stage of level 3 that rests on one other needs this ratio. */
    nodes[2] = nodes[3] * 2 / 3;
    nodes[last] = 1;

    /* So few distinct nodes would leave a second row blind to quadrature problems. */
    const size_t count = goal->embedded ? 0 : last - FIRST_HELD;
    if (goal->order == 9 && assumptions->weighted_order == 3 && count >= INNER_POINTS + 2)
        pair_middle(nodes + FIRST_HELD, count, stream);
    else if (goal->order == 10 && assumptions->weighted_order == 4 && count / 2 >= INNER_POINTS)
        pair_all(nodes + FIRST_HELD, count, stream);
    else
        return false;
    return true;
}

bool rk_approach(rk_system *s, bool holds_nodes, double *cost) {
    const rk_task *whole = s->task;
    rk_task pruned;
    const bool ready = rk_task_prune(&pruned, whole, &s->assumptions);
    if (ready) {
        s->task = &pruned;
        s->constrained = true;
        s->error_weight = s->radius_weight = 0;
        s->lm.damping = 0.1;
        if (holds_nodes) {
            rk_evaluate(s);
            for (size_t i = FIRST_HELD; i + 1 < rk_main_stages(&whole->goal); i++)
                s->pins[s->pin_count++] = (node_pin){i, 0, s->c[i]};
            rk_minimise(s, (lm_rule){whole->goal.order == 9 ? 40 : 100, 20, 0.5, 1e-26});
            s->pin_count = 0;
        }
        *cost = rk_minimise(s, (lm_rule){3000, holds_nodes ? 25 : 40, 0.5, 1e-29});
        s->task = whole;
    }
    rk_task_free(&pruned);
    return ready;
}
