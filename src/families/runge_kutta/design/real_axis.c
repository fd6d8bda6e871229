/* Constraints that keep |R(z)| within 1 on [-radius, 0], held at R's true peaks.
 *
 * R is taken through the stages, not from its coefficients: with many stages those cancel to ten digits and
 * more. */
#include "families/runge_kutta/design/axes.h"

enum { SAMPLES_PER_STAGE = 6, CALMED_STAGES = 9 };

/* From CALMED_STAGES on, this share of the radius's penalty weight keeps the inner stages small too. Left
 * alone they grow so large that the solver crawls, and rounding would be amplified in use. */
static const double calming_share = 0.1;

typedef struct axis {
    rk_system *system;
    size_t stages;
    double radius;
    bool radius_is_free;
} axis;

/* The stages Y = 1 + z K Y on y' = z y, with their derivatives along z. The last entry is R. */
typedef struct response {
    double z, value[MAX_SEARCH_STAGES + 1], slope[MAX_SEARCH_STAGES + 1];
} response;

static const response *respond(const axis *a, double t, response *y) {
    const double z = y->z = -a->radius * t;
    for (size_t i = 0; i <= a->stages; i++) {
        const double *row = a->system->tableau + rk_row(a->system, i);
        double value = 0, slope = 0;
        for (size_t j = 0; j < i; j++) {
            value += row[j] * y->value[j];
            slope += row[j] * y->slope[j];
        }
        y->value[i] = 1 + z * value;
        y->slope[i] = value + z * slope;
    }
    return y;
}

static double slope_at(const void *state, double t) {
    response y;
    return respond(state, t, &y)->slope[((const axis *)state)->stages];
}

/* |value of stage `last`| <= bound. A bound of 0 is a penalty, whose weight goes with 1 / radius. */
static void add_inequality(const axis *a, const response *y, size_t last, double weight, double bound) {
    rk_system *s = a->system;
    double adjoint[MAX_SEARCH_STAGES + 1] = {0};
    adjoint[last] = copysign(weight, y->value[last]);
    for (size_t i = last; s->out->jacobian && i; i--)
        for (size_t j = 0; j < i; j++) {
            s->gradient[rk_row(s, i) + j] = adjoint[i] * y->z * y->value[j];
            adjoint[j] += adjoint[i] * y->z * s->tableau[rk_row(s, i) + j];
        }
    if (s->out->jacobian && a->radius_is_free)
        s->gradient[s->radius] = adjoint[last] * (y->z * y->slope[last] - (bound > 0 ? 0 : y->value[last]));
    rk_add_inequality(s, DEMAND_REAL, weight * (fabs(y->value[last]) - bound));
}

void rk_add_real_axis(rk_system *s, double radius, bool radius_is_free) {
    const size_t last = rk_main_stages(&s->task->goal);
    const axis a = {.system = s, .stages = last, .radius = radius, .radius_is_free = radius_is_free};
    const double bound = 1 - rk_stability_margin(s),
                 calming = calming_share * s->radius_weight / (radius * (double)last);
    response y = {0};
    for (size_t i = 1; radius_is_free && last >= CALMED_STAGES && calming > 0 && i <= last; i++) {
        const double u = (double)i / (double)last;
        respond(&a, u * u * (3 - 2 * u), &y); /* crowded towards the ends, as the peaks are */
        for (size_t k = 1; k < last; k++)
            add_inequality(&a, &y, k, calming, 0);
    }
    scan peaks = rk_peak_scan((real_function){.at = slope_at, .state = &a}, SAMPLES_PER_STAGE * last);
    double t;
    for (size_t count = 0; count < last && scan_next_zero(&peaks, &t); count++)
        add_inequality(&a, respond(&a, t, &y), last, STABILITY_WEIGHT, bound);
    add_inequality(&a, respond(&a, 1, &y), last, STABILITY_WEIGHT, bound);
}
