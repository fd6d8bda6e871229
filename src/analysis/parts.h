/* The parts of an analysis. Those that return bool give false when memory ran out, or when they were stopped.
 */
#ifndef ANALYSIS_PARTS_H
#define ANALYSIS_PARTS_H

#include "analysis/rounding.h"
#include "schemes/trees.h"

/* With `order_only`, nothing past the first failed condition is computed. */
bool tableau_judge(const evs_scheme *tableau, const numbers *row, const rounding *r, bool order_only,
                   order_verdict *verdict);

/* The least tolerance of a tree's condition, and the whole of it given what the entries' doubts carry into
 * it. */
double tableau_tolerance(const rounding *r, const tree *t, double carried);

/* The highest order that is not ruled out for so many stages. */
size_t tableau_order_limit(size_t stages);

/* How far node i may be from its row's sum. */
double tableau_node_tolerance(const evs_scheme *tableau, const rounding *r, size_t i);
bool tableau_node_is_wrong(const evs_scheme *tableau, const rounding *r, size_t i);

bool tableau_stability(const evs_scheme *tableau, const rounding *r, analysis *found);
bool tableau_ssp(const evs_scheme *tableau, const rounding *r, double *coefficient);
bool tableau_suspects(const evs_scheme *tableau, const rounding *r, analysis *found);

/* For stencils and Adams-Bashforth weights. */
bool moments_judge(const evs_scheme *scheme, const rounding *r, order_verdict *verdict);
bool moments_suspects(const evs_scheme *scheme, const rounding *r, analysis *found);
bool adams_stability(const evs_scheme *method, const rounding *r, analysis *found);

/* Keeps the suspects that give the highest orders. Returns the entry to fill, or NULL if this one is no
 * match. */
suspect *suspects_offer(analysis *found, size_t order, size_t embedded_order, const number *typed,
                        const number *suggested);

#endif
