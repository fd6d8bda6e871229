/* Gragg's midpoint rule, extrapolated to order 8 in long double (Hairer, Norsett and Wanner, section II.9).
 * Its steps are so short that a polynomial through the nearest of them gives what lies between. */
#include "reference.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { COLUMNS = 4, NEIGHBOURS = 8, MOST_KNOTS = 1 << 16, FEWEST_KNOTS = 1000 };

/* Of the column of order 6. The one that is used is better by several digits. */
static const double step_tolerance = 1e-17;

struct reference {
    size_t equations, knots;
    double *t, *y;
};

typedef long double state[IVP_MOST_EQUATIONS];

/* The change of y over a step. Changes round less than states do. */
static void midpoint_rule(const ivp *p, double t, const state y, long double step, int parts, state change) {
    const long double h = step / parts;
    state before = {0}, at, f;
    p->slope_long(t, y, f);
    for (size_t i = 0; i < p->equations; i++)
        change[i] = h * f[i];
    for (int k = 1; k < parts; k++) {
        for (size_t i = 0; i < p->equations; i++)
            at[i] = y[i] + change[i];
        p->slope_long(t + k * h, at, f);
        for (size_t i = 0; i < p->equations; i++) {
            const long double after = before[i] + 2 * h * f[i];
            before[i] = change[i];
            change[i] = after;
        }
    }
}

/* Leaves the best change in table[0], and returns its distance from the second best, in tolerances. */
static double extrapolate(const ivp *p, double t, const state y, long double step, state table[COLUMNS]) {
    for (int row = 0; row < COLUMNS; row++) {
        midpoint_rule(p, t, y, step, 2 * (row + 1), table[row]);
        for (int k = row - 1; k >= 0; k--) {
            const long double ratio = (long double)(row + 1) / (k + 1);
            for (size_t i = 0; i < p->equations; i++)
                table[k][i] = table[k + 1][i] + (table[k + 1][i] - table[k][i]) / (ratio * ratio - 1);
        }
    }
    long double largest = 0;
    for (size_t i = 0; i < p->equations; i++)
        largest = fmaxl(largest, fabsl(table[0][i] - table[1][i]) / (1 + fabsl(y[i])));
    return (double)largest / step_tolerance;
}

static void add_knot(reference *r, double t, const state y) {
    r->t[r->knots] = t;
    for (size_t i = 0; i < r->equations; i++)
        r->y[r->knots * r->equations + i] = (double)y[i];
    r->knots++;
}

/* The last step goes past the end: one cut short would put two knots too close to interpolate. */
static bool integrate(const ivp *p, reference *r) {
    state y = {0}, table[COLUMNS] = {{0}};
    for (size_t i = 0; i < p->equations; i++)
        y[i] = p->start[i];
    const double longest = p->end / FEWEST_KNOTS;
    double t = 0, h = longest;
    add_knot(r, t, y);
    for (size_t tries = 1; t < p->end && tries < MOST_KNOTS; tries++) {
        const double next = t + h, error = extrapolate(p, t, y, (long double)next - t, table);
        if (error < 1) {
            t = next;
            for (size_t i = 0; i < p->equations; i++)
                y[i] += table[0][i];
            add_knot(r, t, y);
        }
        h = fmin(longest, h * fmin(1.05, 0.8 * pow(error, -1.0 / (2 * COLUMNS - 1))));
    }
    return t >= p->end;
}

reference *reference_make(const ivp *problem) {
    reference *r = malloc(sizeof *r);
    if (!r)
        return NULL;
    *r = (reference){.equations = problem->equations,
                     .t = calloc(MOST_KNOTS, sizeof *r->t),
                     .y = calloc(MOST_KNOTS * problem->equations, sizeof *r->y)};
    if (r->t && r->y && integrate(problem, r))
        return r;
    reference_free(r);
    return NULL;
}

void reference_free(reference *r) {
    if (!r)
        return;
    free(r->t);
    free(r->y);
    free(r);
}

/* Lagrange's formula. */
void reference_state(const reference *r, double t, double *y) {
    size_t first = 0, beyond = r->knots - NEIGHBOURS + 1;
    while (beyond - first > 1) {
        const size_t middle = (first + beyond) / 2;
        *(r->t[middle + NEIGHBOURS / 2 - 1] <= t ? &first : &beyond) = middle;
    }
    const double *knot = r->t + first;
    memset(y, 0, r->equations * sizeof *y);
    for (size_t j = 0; j < NEIGHBOURS; j++) {
        double above = 1, below = 1;
        for (size_t k = 0; k < NEIGHBOURS; k++) {
            above *= k == j ? 1 : t - knot[k];
            below *= k == j ? 1 : knot[j] - knot[k];
        }
        const double weight = above / below;
        for (size_t i = 0; i < r->equations; i++)
            y[i] += weight * r->y[(first + j) * r->equations + i];
    }
}

double reference_error(const reference *r, size_t count, const double *t, const double *y) {
    double largest = 0, truth[IVP_MOST_EQUATIONS];
    for (size_t k = 0; k < count; k++, y += r->equations) {
        reference_state(r, t[k], truth);
        double square = 0;
        for (size_t i = 0; i < r->equations; i++)
            square += (y[i] - truth[i]) * (y[i] - truth[i]);
        largest = isnan(square) ? INFINITY : fmax(largest, square);
    }
    return sqrt(largest);
}
