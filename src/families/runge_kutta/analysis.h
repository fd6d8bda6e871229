/* The parts of a tableau's analysis. */
#ifndef FAMILIES_RUNGE_KUTTA_ANALYSIS_H
#define FAMILIES_RUNGE_KUTTA_ANALYSIS_H

#include "families/runge_kutta/tableau.h"
#include "scheme/trees.h"

/* With `order_only`, nothing past the first failed condition is computed. */
completed tableau_judge(const evs_scheme *tableau, const numbers *row, const rounding *r, bool order_only,
                        order_verdict *verdict);

/* The orders of b and of bhat, which is 0 if there is none. */
completed tableau_orders(const evs_scheme *tableau, const rounding *r, size_t orders[2]);

/* The sum of the absolute residuals of b up to an order, in many digits. NaN when memory ran out. */
double tableau_residual(const evs_scheme *tableau, size_t order);

/* The least tolerance of a tree's condition, and the whole of it given what the entries' uncertainties carry
 * into it. */
double tableau_tolerance(const rounding *r, const tree *t, double carried);

/* The highest order that is not ruled out for so many stages. */
size_t tableau_order_limit(size_t stages);

/* How far node i may be from its row's sum. */
double tableau_node_tolerance(const evs_scheme *tableau, const rounding *r, size_t i);
bool tableau_node_is_wrong(const evs_scheme *tableau, const rounding *r, size_t i);

/* The first such node, counted from 1; 0 if there is none. */
size_t tableau_wrong_node(const evs_scheme *tableau, const rounding *r);

/* Whether the last stage of one step is the first of the next. */
bool tableau_is_fsal(const evs_scheme *tableau);

/* These add the stability polynomial and its intervals, and the SSP coefficient. */
completed tableau_stability(const evs_scheme *tableau, const rounding *r, analysis *found);
completed tableau_ssp(const evs_scheme *tableau, const rounding *r, analysis *found);

#endif
