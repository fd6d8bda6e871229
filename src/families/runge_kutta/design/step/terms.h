/* The terms that a spectrum adds to a design. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_STEP_TERMS_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_STEP_TERMS_H

#include "families/runge_kutta/design/system.h"

/* How a system keeps its step, in s->floors.match. */
enum {
    MATCH_NONE,         /* by inequalities on the rim, at the floor's reach, or without one at the radius */
    MATCH_COEFFICIENTS, /* by having the optimal polynomial's: easy to approach, but they cancel */
    MATCH_VALUES        /* by having its values at the probes */
};

static inline size_t step_equation_count(const rk_system *s) {
    return s->floors.match ? rk_main_stages(&s->task->goal) - s->task->goal.order : 0;
}

/* That many equations, which the polish leaves out: the margin covers their rounding. */
void step_add_equations(rk_system *s);

void step_add_inequalities(rk_system *s);

/* No method with the optimal polynomial has an error norm much under this. */
double step_error_scale(const rk_goal *goal);

#endif
