/* The inequality constraints: on coefficients, on nodes, on stability, and for an SSP coefficient. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_CONSTRAINTS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_CONSTRAINTS_H

#include "families/runge_kutta/design/system.h"

void rk_add_constraints(rk_system *s);

#endif
