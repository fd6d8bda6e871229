/* An interpolant by bootstrapping (Enright, Jackson, Norsett and Thomsen, 1986). A stage that is evaluated at
 * an approximation of order L gives a slope of order L + 1, and enough of those raise the approximation's
 * order. Where the next order can be had at a single node, a stage goes there and serves two orders at once,
 * as in Verner's interpolants. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_BOOTSTRAP_H
#define FAMILIES_RUNGE_KUTTA_DENSE_BOOTSTRAP_H

#include "families/runge_kutta/dense/conditions.h"
#include "families/runge_kutta/dense/stage_set.h"

/* Nodes that can be chosen are whole hundredths. */
enum { NODE_GRID = 100 };

/* A wish for each extra stage. One that has a choice of special nodes takes the nearest. */
typedef struct node_wishes {
    int at[MAX_CHECK_STAGES];
    size_t used; /* how many stages it took, once they are chosen */
} node_wishes;

typedef struct bootstrap_settings {
    size_t order;
    size_t most_extra; /* stages */
    size_t spare;      /* stages that are added once the order is reached, to lower the error */
    double
        noise_spread; /* weights have an order if they miss it by no more than this many times what b does */
    double penalty_exponent; /* the penalty is 4 over that residual to this power */
    size_t digits;           /* b is taken to miss by 10^-digits at least */
    mpfr_prec_t precision;
    bool is_final; /* weights that are only noise are made 0, and b_theta is worked out */
} bootstrap_settings;

typedef struct bootstrap {
    bootstrap_settings settings;
    stage_set stages; /* the closed tableau's, and then the extra ones */
    size_t own, order, degree;

    node_wishes wishes;
    struct extra_stage {
        size_t order_before; /* that could be had everywhere without it */
        bool special;
    } extra[MAX_CHECK_STAGES];
    mpfr_ptr nodes; /* of the extra stages */

    mpfr_ptr noise; /* of the tableau, as a share of its conditions */
    double largest_weight;
    mpfr_ptr b_theta; /* by power from 0, each `stages.capacity` long */

    mpfr_ptr
        cardinals; /* for each joint, the polynomial of least norm that has 1 there and 0 at the others */
    double cardinal_products[DENSE_JOINTS][DENSE_JOINTS];
    mpfr_ptr gaps, weights, cost, work;
} bootstrap;

/* `closed` ends with the slope at its solution, and has at least the order. Call bootstrap_free in any case.
 */
completed bootstrap_start(bootstrap *b, const evs_scheme *closed, const bootstrap_settings *settings);
void bootstrap_free(bootstrap *b);

static inline size_t bootstrap_extra(const bootstrap *b) {
    return b->stages.count - b->own;
}

/* Adds stages until the order can be had, keeping those whose wishes have not changed. False if that takes
 * more than `most_extra`. */
bool bootstrap_build(bootstrap *b, const node_wishes *wishes, size_t most_extra, stop_hook *stop);

/* Finds the polynomials of least mean cost that join the steps with their slopes, and returns that cost as an
 * error norm. */
double bootstrap_finish(bootstrap *b);

#endif
