/* Interpolants for the solvers in Python. Each takes a tableau from dense_copy_to_closed. */
#ifndef FAMILIES_RUNGE_KUTTA_DENSE_PYTHON_H
#define FAMILIES_RUNGE_KUTTA_DENSE_PYTHON_H

#include "families/runge_kutta/dense/interpolant.h"

/* Members for a subclass of SciPy's RK45. */
void dense_write_scipy(text *out, const evs_scheme *closed, size_t order);

/* The class _Interpolant and, if there are extra stages, the solver's base class _WithExtraStages. */
void dense_write_diffrax(text *out, const evs_scheme *closed, size_t order);

#endif
