#include "families/weights/curve.h"

#include <assert.h>
#include <float.h>
#include <stdlib.h>

enum { ROUNDINGS = 8 }; /* in a term of a sum */

static double side_noise(const symbol_side *side, double uncertainty) {
    double sum = 0;
    for (size_t j = 0; j < side->count; j++)
        sum += uncertainty + ROUNDINGS * DBL_EPSILON * fabs(side->weights[j]);
    return sum;
}

/* The real part of right conj(left) is the sum of w_i v_j cos((o_i - p_j) kh), expanded here in kh. */
axis_term symbol_leading_real_part(const symbol *s, double uncertainty) {
    const double left = creal(symbol_side_at(&s->left, 0));
    double scale = 1; /* (-1)^(m/2) / m! */
    for (size_t m = 2; m <= s->right.count + s->left.count + 2 * MAX_AB_STEPS && left != 0; m += 2) {
        double sum = 0, noise = 0;
        scale /= -(double)(m * (m - 1));
        for (size_t i = 0; i < s->right.count; i++)
            for (size_t j = 0; j < s->left.count; j++) {
                const double w = s->right.weights[i], v = s->left.weights[j];
                const double power = pow(s->right.offsets[i] - s->left.offsets[j], (double)m);
                sum += w * v * power;
                noise += (uncertainty * (fabs(w) + fabs(v)) + ROUNDINGS * DBL_EPSILON * fabs(w * v)) * power;
            }
        if (fabs(sum) > noise)
            return (axis_term){.factor = scale * sum / (left * left), .power = m};
    }
    return (axis_term){0};
}

typedef struct periodic_grid {
    symbol symbol;
    axis_term damping;
    double right_noise, left_noise;
} periodic_grid;

static double complex eigenvalue_at(const void *state, double t) {
    const periodic_grid *g = state;
    const double kh = M_PI * t;
    const double complex left = symbol_side_at(&g->symbol.left, kh);
    const double complex value = symbol_side_at(&g->symbol.right, kh) / left;
    const double noise = (g->right_noise + cabs(value) * g->left_noise) / cabs(left);
    const double across = fabs(cimag(value)) <= noise ? 0 : cimag(value);
    if (g->symbol.derivative == 1)
        return damped_real_part(g->damping, kh, -creal(value), noise) + across * I;
    return (fabs(creal(value)) <= noise ? 0 : creal(value)) + across * I;
}

completed symbol_curve(const symbol *s, double uncertainty, spectral_curve *out) {
    assert(s->derivative == 1 || s->derivative == 2);
    periodic_grid *g = malloc(sizeof *g);
    if (!g)
        return false;
    *g = (periodic_grid){.symbol = *s,
                         .damping = s->derivative == 1 ? symbol_leading_real_part(s, uncertainty)
                                                       : (axis_term){.factor = 1, .power = 1},
                         .right_noise = side_noise(&s->right, uncertainty),
                         .left_noise = s->left.count > 1 ? side_noise(&s->left, uncertainty) : 0};
    *out = (spectral_curve){.at = eigenvalue_at, .state = g, .damping = g->damping};
    return true;
}
