/* Constraints that keep |R(z)| within 1 on [-i radius, i radius].
 *
 * |R|^2 - 1 starts with a high power of z, whose sign decides everything near 0. So it is taken as a
 * polynomial in t = |z / radius|^2 with that power divided out, and held at its true peaks on [0, 1]: fixed
 * sample points would let it overshoot between them, and one overshoot ends the interval. */
#include "families/runge_kutta/design/axes.h"
#include "families/runge_kutta/design/coefficients.h"

enum { TERMS = MAX_SEARCH_STAGES + 1, SAMPLES_PER_DEGREE = 8 };

/* Beyond this |z|, the terms of |R|^2 cancel to twice as many digits as those of R. */
static const double far_out = 4;

typedef struct growth {
    rk_coefficients r;
    size_t lowest; /* the power of t that is divided out */
    double radius, term[TERMS];
    bool radius_is_free;
} growth;

static double sign_of(size_t power) {
    return power % 2 ? -1 : 1;
}

/* With R(z) = sum of r_k z^k, the coefficient of y^2m in |R(iy)|^2 is the sum over k of r_k times this. */
static double partner(const growth *g, size_t m, size_t k) {
    return k <= 2 * m && 2 * m - k <= g->r.degree ? sign_of(k + m) * g->r.at[2 * m - k] : 0;
}

static void fill_terms(growth *g) {
    double power = 1;
    for (size_t m = 0; m <= g->r.degree; m++) {
        g->term[m] = 0;
        for (size_t k = 0; k <= g->r.degree; k++)
            g->term[m] += g->r.at[k] * partner(g, m, k);
        g->term[m] *= power;
        power *= g->radius * g->radius;
    }
}

/* Up to the second. */
static double derivative_at(const growth *g, size_t derivative, double t) {
    double sum = 0;
    for (size_t m = g->r.degree + 1; m-- > g->lowest + derivative;)
        sum = sum * t + g->term[m] * (double)((derivative ? m - g->lowest : 1) *
                                              (derivative > 1 ? m - g->lowest - 1 : 1));
    return sum;
}

static double value_at(const growth *g, double t) {
    const double y = g->radius * sqrt(t);
    if (y < far_out)
        return derivative_at(g, 0, t);
    double parts[2] = {0}; /* of R: the real one, and the imaginary one over y */
    for (size_t k = g->r.degree + 1; k--;)
        parts[k % 2] = g->r.at[k] - parts[k % 2] * y * y;
    return (parts[0] * parts[0] + parts[1] * parts[1] * y * y - 1) / pow(t, (double)g->lowest);
}

/* Fewer peaks touch 1 than R has free coefficients, so the optimum is set by how the constraints curve, and a
 * model that takes them for flat crawls. A peak curves with R's two parts, and by moving along the axis. */
static void add_curvature(rk_system *s, const growth *g, double t, double weight) {
    const double y = g->radius * sqrt(t), scale = sqrt(2 * weight / pow(t, (double)g->lowest));
    for (size_t part = 1; part <= 2; part++) {
        for (size_t k = g->r.order + part; k <= g->r.degree; k += 2)
            rk_coefficients_add_gradient(s, &g->r, k, scale * sign_of(k / 2) * pow(y, (double)k));
        rk_add_curvature(s);
    }
    const double sharpness = -derivative_at(g, 2, t);
    if (t == 1 || !(sharpness > 0))
        return;
    for (size_t k = g->r.order + 1; k <= g->r.degree; k++) {
        double slope = 0, power = pow(y, (double)(2 * g->lowest)) / pow(t, (double)g->lowest + 1);
        for (size_t m = g->lowest; m <= g->r.degree; m++) {
            slope += 2 * partner(g, m, k) * (double)(m - g->lowest) * power;
            power *= y * y;
        }
        rk_coefficients_add_gradient(s, &g->r, k, sqrt(weight / sharpness) * slope);
    }
    rk_add_curvature(s);
}

static void add_point(rk_system *s, const growth *g, double t) {
    double along[TERMS] = {0}; /* the gradient along R's coefficients */
    double power = STABILITY_WEIGHT * pow(g->radius, (double)(2 * g->lowest));
    double t_power = STABILITY_WEIGHT;
    for (size_t m = g->lowest; s->out->jacobian && m <= g->r.degree; m++) {
        for (size_t k = g->r.order + 1; k <= g->r.degree; k++)
            along[k] += 2 * partner(g, m, k) * power;
        if (g->radius_is_free)
            s->gradient[s->radius] += (double)(2 * m) * g->term[m] * t_power;
        power *= t * g->radius * g->radius;
        t_power *= t;
    }
    for (size_t k = g->r.order + 1; s->out->jacobian && k <= g->r.degree; k++)
        rk_coefficients_add_gradient(s, &g->r, k, along[k]);
    const double value = STABILITY_WEIGHT * (value_at(g, t) + rk_stability_margin(s));
    rk_add_inequality(s, DEMAND_IMAGINARY, value);
    if (s->out->jacobian && value > 0 && t > 0 && s->radius_weight + s->error_weight > 0)
        add_curvature(s, g, t, STABILITY_WEIGHT * value);
}

static double slope_at(const void *state, double t) {
    return derivative_at(state, 1, t);
}

void rk_add_imaginary_axis(rk_system *s, double radius, bool radius_is_free) {
    growth g; /* not cleared, since it is large */
    g.radius = radius;
    g.radius_is_free = radius_is_free;
    rk_coefficients_find(s, &g.r);
    g.lowest = g.r.order / 2 + 1;
    fill_terms(&g);
    scan peaks = rk_peak_scan((real_function){.at = slope_at, .state = &g}, SAMPLES_PER_DEGREE * g.r.degree);
    double t;
    for (size_t count = 0; count < 2 * g.r.degree && scan_next_zero(&peaks, &t); count++)
        if (!(peaks.now.value > 0))
            add_point(s, &g, t);
    add_point(s, &g, 0);
    add_point(s, &g, 1);
}
