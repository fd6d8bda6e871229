/* The conditions fix only the direction of e = bhat - b. This gives it its size, or refuses it. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_ESTIMATOR_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_ESTIMATOR_H

#include "families/runge_kutta/design/system.h"

/* The estimate must stand well above the error that it stands in for: the least ratio of their norms. */
enum { RK_LEAST_NORM_RATIO = 4 };

/* The factor on the system's e that makes a sound pair (see sight.h), as of the last evaluation. It is 0 if
 * no reasonable one does. */
double rk_estimator_scale(const rk_system *s);

/* The same, raised as the principal error norm of b demands. */
double rk_estimator_final_scale(const rk_system *s, double error_norm);

/* The least size that a sound pair needs, over the most that the limits on its norm and its entries allow. */
double rk_estimator_strain(const rk_system *s);

/* pair_pulse_shortfall, at the size that e usually gets. */
double rk_estimator_pulse_shortfall(const rk_system *s);

#endif
