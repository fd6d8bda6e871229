/* Inequality constraints that keep the stability polynomial R within 1 on part of an axis. */
#ifndef FAMILIES_RUNGE_KUTTA_DESIGN_AXES_H
#define FAMILIES_RUNGE_KUTTA_DESIGN_AXES_H

#include "families/runge_kutta/design/system.h"
#include "numerics/peak.h"

/* They swing with high powers of the radius, so they get less weight than the order conditions. */
#define STABILITY_WEIGHT 0.03

/* How far |R| is kept under 1. */
static inline double rk_stability_margin(const rk_system *s) {
    return (s->floors.tight ? 0.1 : 100) * rk_margin(&s->task->goal);
}

/* For the zeros of a derivative on [0, 1]. A peak is flat, so this tolerance gives its height to rounding. */
static inline scan rk_peak_scan(real_function derivative, size_t samples) {
    return (scan){.f = derivative, .end = 1, .intervals = samples, .crowded = true, .tolerance = 1e-9};
}

void rk_add_real_axis(rk_system *s, double radius, bool radius_is_free);
void rk_add_imaginary_axis(rk_system *s, double radius, bool radius_is_free);

#endif
