/* Solvers that reuse the slope at the end of a step, to start the next and to interpolate. */
#ifndef FAMILIES_RUNGE_KUTTA_EXPORT_CLOSED_H
#define FAMILIES_RUNGE_KUTTA_EXPORT_CLOSED_H

#include "families/runge_kutta/tableau.h"

/* The same method with that slope as its last stage, which is added unless the last row of A equals b in
 * doubles. NULL when memory ran out. */
evs_scheme *closed_tableau(const evs_scheme *tableau);

/* The same, with bhat replaced by b - bhat, subtracted exactly, or by zeros if there is none. */
evs_scheme *closed_tableau_with_differences(const evs_scheme *tableau);

#endif
