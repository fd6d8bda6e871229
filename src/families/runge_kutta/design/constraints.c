#include "families/runge_kutta/design/constraints.h"

#include "families/runge_kutta/design/axes.h"
#include "families/runge_kutta/design/step/terms.h"

#include <math.h>

/* An estimator with larger entries than this many times the bound rests on stages that all but coincide. */
static const double estimator_allowance = 10;

/* Under half the bound it is left out, to keep the Jacobian small. */
static void bound_entry(rk_system *s, size_t k, double bound, rk_demand demand) {
    if (s->unknown_of[k] != FIXED && !(fabs(s->x[k]) < bound / 2))
        rk_add_bound(s, demand, fabs(s->x[k]) / bound - 1, k, copysign(1 / bound, s->x[k]));
}

/* c[lower] <= c[upper] + room, where node 0 is always 0. */
static void order_nodes(rk_system *s, size_t lower, size_t upper, double room) {
    for (size_t j = 0; s->out->jacobian && j < lower; j++)
        s->gradient[tableau_index(lower, j)] = 1;
    for (size_t j = 0; s->out->jacobian && j < upper; j++)
        s->gradient[tableau_index(upper, j)] = -1;
    rk_add_inequality(s, DEMAND_NODES, s->c[lower] - s->c[upper] - room);
}

/* A form's tableau is bounded too. Those of its entries that are no parameters cannot be pinned. */
static void bound_tableau(rk_system *s, double bound) {
    for (size_t i = 2; i <= s->stages; i++)
        for (size_t k = tableau_index(i, 0); k < tableau_index(i, i - 1); k++)
            if (!(fabs(s->tableau[k]) < bound / 2)) {
                s->gradient[k] = s->out->jacobian ? copysign(1 / bound, s->tableau[k]) : 0;
                rk_add_inequality(s, DEMAND_COEFFICIENTS, fabs(s->tableau[k]) / bound - 1);
            }
}

static void add_bounds(rk_system *s) {
    const rk_goal *goal = &s->task->goal;
    for (size_t k = 0; k < s->e; k++)
        bound_entry(s, k, goal->max_coefficient, DEMAND_COEFFICIENTS);
    for (size_t k = s->e; k < s->radius; k++)
        bound_entry(s, k, estimator_allowance * goal->max_coefficient, DEMAND_ESTIMATOR);
    /* Nor can a form's nodes, which its rounded parameters would carry past a bound. */
    const double margin = s->task->form->chain ? rk_margin(goal) : 0;
    if (s->task->form->chain)
        bound_tableau(s, goal->max_coefficient * (1 - margin));
    for (size_t i = 1; goal->nodes != NODES_FREE && i < rk_main_stages(goal); i++) {
        order_nodes(s, goal->nodes == NODES_SORTED ? i - 1 : 0, i, -margin);
        order_nodes(s, i, 0, 1 - margin);
    }
}

static void add_axis(rk_system *s, rk_demand demand, double least, bool maximised) {
    if (maximised && least > 0)
        rk_add_bound(s, demand, log(least) - s->x[s->radius], s->radius, -1);
    if (maximised && s->radius_cap > 0)
        rk_add_bound(s, demand, s->x[s->radius] - log(s->radius_cap), s->radius, 1);
    const double radius = maximised ? exp(s->x[s->radius]) : least;
    if (radius > 0)
        (demand == DEMAND_REAL ? rk_add_real_axis : rk_add_imaginary_axis)(s, radius, maximised);
}

typedef double square[MAX_SEARCH_STAGES + 1][MAX_SEARCH_STAGES + 1];

/* Adds factor * (M v)_i, where `image` is M v, with its gradient: dM = -M d(r K) M. */
static void add_inverse_inequality(rk_system *s, square m, size_t i, const double *image, double factor,
                                   double own_slope) {
    const double r = exp(s->x[s->radius]);
    for (size_t p = 1; s->out->jacobian && p <= i; p++)
        for (size_t q = 0; q < p; q++) {
            const double slope = -factor * r * m[i][p] * image[q];
            s->gradient[rk_row(s, p) + q] = slope;
            s->gradient[s->radius] += slope * s->tableau[rk_row(s, p) + q];
        }
    if (s->out->jacobian)
        s->gradient[s->radius] += own_slope * factor * image[i];
    rk_add_inequality(s, DEMAND_SSP, factor * image[i] + rk_margin(&s->task->goal));
}

/* With M = (I + r K)^-1, the coefficient is at least r if M is not positive below its diagonal, and no row of
 * it has a negative sum (Kraaijevanger, BIT 31, 1991). The former is divided by r, or a small r would meet it
 * for any K. */
static void add_monotonicity(rk_system *s) {
    const size_t last = rk_main_stages(&s->task->goal);
    const double r = exp(s->x[s->radius]);
    square m, columns;
    double sums[MAX_SEARCH_STAGES + 1];
    for (size_t i = 0; i <= last; i++) {
        sums[i] = 0;
        for (size_t j = 0; j <= last; j++) {
            double entry = i == j;
            for (size_t k = j; k < i; k++)
                entry -= r * s->tableau[rk_row(s, i) + k] * m[k][j];
            sums[i] += m[i][j] = columns[j][i] = entry;
        }
    }
    for (size_t i = 1; i <= last; i++) {
        for (size_t j = 0; j < i; j++)
            add_inverse_inequality(s, m, i, columns[j], 1 / r, -1);
        add_inverse_inequality(s, m, i, sums, -1 / (1 + r), -r / (1 + r));
    }
}

void rk_add_constraints(rk_system *s) {
    add_bounds(s);
    add_axis(s, DEMAND_REAL, s->floors.real, s->objective == OBJECTIVE_REAL);
    add_axis(s, DEMAND_IMAGINARY, s->floors.imaginary, s->objective == OBJECTIVE_IMAGINARY);
    if (s->objective == OBJECTIVE_SSP)
        add_monotonicity(s);
    if (s->task->goal.spectrum)
        step_add_inequalities(s);
}
