/* Williamson's form (J. Comput. Phys. 35, 1980): d = A_i d + h f(u), and then u = u + B_i d. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_TWO_REGISTERS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_TWO_REGISTERS_H

#include "families/runge_kutta/design/form.h"
#include "scheme/scheme.h"

extern const rk_form rk_two_registers;

/* The scheme of these parameters, rounded to that many digits. NULL when memory ran out. */
evs_scheme *rk_two_registers_scheme(size_t stages, mpfr_srcptr parameters, size_t digits);

#endif
