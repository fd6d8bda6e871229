#include "families/runge_kutta/dense/nodes.h"

#include <math.h>

/* In hundredths. A stage nearer an end would say little that the slope there does not. */
enum { LEAST_NODE = 3, MOST_NODE = NODE_GRID - LEAST_NODE, FIRST_MOVE = 16 };

/* Scattered starts get this share of the work, but are no more than this many for each extra stage. */
enum { SCATTER_SHARE = 3, STARTS_PER_STAGE = 8 };

/* A move must lower the cost by this factor. */
static const double least_gain = 0.999;

typedef struct node_search {
    bootstrap *bootstrap;
    stop_hook *stop;
    size_t products;
    node_wishes best;
    bool special[MAX_CHECK_STAGES];
    size_t extra;
    double cost;
} node_search;

static bool may_go_on(const node_search *s, size_t share) {
    return s->bootstrap->stages.products < s->products / share && !stop_asked(s->stop);
}

static bool improves(node_search *s, const node_wishes *wishes) {
    bootstrap *b = s->bootstrap;
    if (!bootstrap_build(b, wishes, s->extra, s->stop))
        return false;
    const double cost = bootstrap_finish(b);
    if (!isfinite(cost) || (bootstrap_extra(b) == s->extra && cost >= least_gain * s->cost))
        return false;
    s->best = *wishes;
    s->cost = cost;
    s->extra = bootstrap_extra(b);
    for (size_t k = 0; k < s->extra; k++)
        s->special[k] = b->extra[k].special;
    return true;
}

/* Multiples of an irrational stride, modulo 1, keep any few in a row apart. Strides near the golden section
 * do that best, and each start has its own. */
static node_wishes scattered(size_t start) {
    const double golden = (sqrt(5) - 1) / 2, offset = fmod(0.5 + (double)start * golden, 1);
    const double stride = golden + 0.25 * (fmod(0.5 + (double)start * sqrt(2), 1) - 0.5);
    node_wishes wishes = {0};
    for (size_t k = 0; k < COUNT_OF(wishes.at); k++)
        wishes.at[k] = LEAST_NODE + (int)(fmod(offset + (double)k * stride, 1) * (MOST_NODE - LEAST_NODE));
    return wishes;
}

/* Moves one node for as long as that helps. */
static bool move_node(node_search *s, size_t k, int move) {
    bool moved = false;
    while (may_go_on(s, 1)) {
        node_wishes trial = s->best;
        trial.at[k] += move;
        if (trial.at[k] < LEAST_NODE || trial.at[k] > MOST_NODE || !improves(s, &trial))
            break;
        moved = true;
    }
    return moved;
}

/* The last stages go first, as a change to them leaves the most work standing. */
static bool sweep(node_search *s, int move) {
    bool moved = false;
    for (size_t k = s->extra; k--;)
        if (k < s->extra && !s->special[k])
            moved |= move_node(s, k, move) || move_node(s, k, -move);
    return moved;
}

double dense_choose_nodes(bootstrap *b, size_t products, stop_hook *stop, node_wishes *best) {
    node_search s = {.bootstrap = b,
                     .stop = stop,
                     .products = products,
                     .extra = b->stages.capacity - b->own,
                     .cost = INFINITY};
    size_t start = 0;
    do {
        const node_wishes wishes = scattered(start++);
        improves(&s, &wishes);
    } while (start < STARTS_PER_STAGE * s.extra && may_go_on(&s, isfinite(s.cost) ? SCATTER_SHARE : 1));
    for (bool moved = isfinite(s.cost); moved;) {
        moved = false;
        for (int move = FIRST_MOVE; move; move /= 2)
            moved |= sweep(&s, move);
    }
    *best = s.best;
    best->used = s.extra;
    return s.cost;
}
