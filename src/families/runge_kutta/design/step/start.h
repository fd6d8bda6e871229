/* A starting tableau for a long spectrum, on which the stages of a random one grow beyond repair. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_STEP_START_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_STEP_START_H

#include "engine/random.h"
#include "families/runge_kutta/design/system.h"

/* Overwrites A and b in s->x, which must be a plain tableau. */
void step_start_stable(rk_system *s, random_stream *stream);

#endif
