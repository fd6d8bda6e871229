/* The terms of a system at its current vector. */
#ifndef DESIGN_RK_EQUATIONS_H
#define DESIGN_RK_EQUATIONS_H

#include "design/rk/system.h"

/* The equations come in this order, which certification relies on: b's conditions, weighted; e's likewise;
 * for each stage its level's; the columns'; the pins; and last the pulls. */
void rk_equations_evaluate(rk_system *s, terms *out);

#endif
