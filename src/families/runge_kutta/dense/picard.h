/* Some pairs are far more accurate on simple problems than their order promises, and an interpolant of that
 * order then stands out. A sweep of Picard's iteration cuts its error by a power of the step, until little is
 * left but that of the step's end. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_PICARD_H
#define FAMILIES_RUNGE_KUTTA_DENSE_PICARD_H

#include "families/runge_kutta/dense/interpolant.h"

/* Adds sweeps, of order - 1 stages each, while trial steps show a need. The interpolant has the pair's order
 * and no implied stage, and keeps that order and its continuous slope. */
completed dense_sweep_as_needed(evs_scheme *pair, size_t order);

#endif
