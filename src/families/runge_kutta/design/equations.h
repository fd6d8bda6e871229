/* A design as a problem of least squares, in doubles. The trees are evaluated here for one tableau, with the
 * stage vectors kept for the Jacobian; the kernel of `evolve` takes a tableau in each lane, and keeps none.
 */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_EQUATIONS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_EQUATIONS_H

#include "families/runge_kutta/design/system.h"

/* The terms at s->x. The equations come in this order, which the polish relies on: b's order conditions,
 * weighted; e's likewise; C(q); D(1); the pins; and last the objective's and a spectrum's. */
void rk_equations_evaluate(rk_system *s, lm_terms *out);

/* Levenberg-Marquardt from s->x, which leaves the system evaluated at the point reached. Says whether it
 * converged; s->lm keeps that, and the cost. */
bool rk_minimise(rk_system *s, lm_rule rule);

static inline bool rk_evaluate(rk_system *s) {
    return rk_minimise(s, (lm_rule){.most_steps = 0});
}

/* The error norm that an estimator's row e is scaled to while it is sought. */
double rk_estimator_norm(size_t order);

/* After an evaluation: the sum of the absolute residuals of b's conditions, and the 2-norm of a row's error
 * coefficients at an order, which for b may be the next one only if s->error_weight is positive. */
double rk_system_residual(const rk_system *s);
double rk_system_norm(const rk_system *s, size_t row, size_t order);

#endif
