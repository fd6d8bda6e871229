/* The objective `work`: a pair evolves within its family, and its fitness is measured in a solver. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_WORK_DESCENT_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_WORK_DESCENT_H

#include "families/runge_kutta/design/equations.h"

typedef struct rk_descent {
    size_t generations, offspring;
    size_t samples; /* that each of the offspring is measured on */
} rk_descent;

/* From a solution to a better one, which meets the constraints if s->lm.converged. */
completed rk_descend(rk_system *s, rk_descent plan, random_stream *stream);

/* From a random vector to a solution, and then a short way down. */
completed rk_descend_from_start(rk_system *s, bool holds_nodes, random_stream *stream);

/* The mean evaluations for an error equal to the tolerance, on the task's problems, as of the last
 * evaluation. Infinite if the pair fails on a problem, and raised if it is slow to see a pulse. */
double rk_work(const rk_system *s);

#endif
