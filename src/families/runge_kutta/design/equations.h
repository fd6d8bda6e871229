/* The terms of a system at its current vector. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_EQUATIONS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_EQUATIONS_H

#include "families/runge_kutta/design/system.h"

/* The equations come in this order, which certification relies on: b's conditions, weighted; e's likewise;
 * for each stage its level's; the columns'; the pins; and last the pulls. */
void rk_equations_evaluate(rk_system *s, lm_terms *out);

#endif
