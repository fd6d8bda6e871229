/* Constraints that keep |R(z)| within 1 on [-radius, 0], held at R's true peaks.
 *
 * R is taken through the stages, not from its coefficients: with many stages those cancel to ten digits and
 * more. */
#include "families/runge_kutta/design/axes.h"

#include <math.h>

enum { SAMPLES_PER_STAGE = 6, PEAK_STEPS = 4, CALMED_STAGES = 9 };

typedef struct axis {
    rk_system *system;
    size_t stages;
    double radius;
    bool radius_is_free;
} axis;

/* The stages' values on y' = z y with their first two derivatives along z. The last entry is R. */
typedef struct response {
    double z;
    double value[MAX_SEARCH_STAGES + 1], slope[MAX_SEARCH_STAGES + 1], curve[MAX_SEARCH_STAGES + 1];
} response;

static void respond(const axis *a, double z, response *y) {
    y->z = z;
    for (size_t i = 0; i <= a->stages; i++) {
        const double *row = a->system->tableau + rk_row(a->system, i);
        double value = 0, slope = 0, curve = 0;
        for (size_t j = 0; j < i; j++) {
            value += row[j] * y->value[j];
            slope += row[j] * y->slope[j];
            curve += row[j] * y->curve[j];
        }
        y->value[i] = 1 + z * value;
        y->slope[i] = value + z * slope;
        y->curve[i] = 2 * slope + z * curve;
    }
}

/* |value of stage `last`| <= bound. A bound of 0 is a pull, whose weight goes with 1 / radius. */
static void add_inequality(const axis *a, const response *y, size_t last, double weight, double bound) {
    rk_system *s = a->system;
    double pull[MAX_SEARCH_STAGES + 1] = {0};
    pull[last] = copysign(weight, y->value[last]);
    for (size_t i = last; s->out->jacobian && i; i--)
        for (size_t j = 0; j < i; j++) {
            s->gradient[rk_row(a->system, i) + j] = pull[i] * y->z * y->value[j];
            pull[j] += pull[i] * y->z * s->tableau[rk_row(a->system, i) + j];
        }
    if (s->out->jacobian && a->radius_is_free)
        s->gradient[s->radius] = pull[last] * (y->z * y->slope[last] - (bound > 0 ? 0 : y->value[last]));
    rk_add_inequality(s, DEMAND_REAL, weight * (fabs(y->value[last]) - bound));
}

void rk_add_real_axis(rk_system *s, double radius, bool radius_is_free) {
    const axis a = {s, rk_main_stages(&s->task->goal), radius, radius_is_free};
    const size_t last = a.stages, samples = SAMPLES_PER_STAGE * a.stages;
    const double bound = 1 - rk_stability_margin(s);
    /* While the radius grows, a fading pull keeps the inner stages small too. Left alone they grow so large
     * that the descent crawls, and rounding would be amplified in use. */
    const double calming =
        radius_is_free && last >= CALMED_STAGES ? 0.1 * s->radius_weight / (radius * (double)last) : 0;
    response y, peak;
    respond(&a, 0, &y);
    for (size_t i = 1, peaks = 0; i <= samples; i++) {
        const double before = y.z, slope_before = y.slope[last];
        /* Denser towards the ends, as the peaks are. */
        const double even = (double)i / (double)samples;
        respond(&a, -radius * even * even * (3 - 2 * even), &y);
        for (size_t k = 1; calming > 0 && i % SAMPLES_PER_STAGE == 0 && k < last; k++)
            add_inequality(&a, &y, k, calming, 0);
        if (!(slope_before * y.slope[last] < 0) || peaks++ >= last)
            continue;
        respond(&a, y.z + (before - y.z) * y.slope[last] / (y.slope[last] - slope_before), &peak);
        for (int step = 0; step < PEAK_STEPS; step++)
            respond(&a, fmin(fmax(peak.z - peak.slope[last] / peak.curve[last], y.z), before), &peak);
        add_inequality(&a, &peak, last, STABILITY_WEIGHT, bound);
    }
    add_inequality(&a, &y, last, STABILITY_WEIGHT, bound);
}
