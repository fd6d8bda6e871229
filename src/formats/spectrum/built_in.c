#include "formats/spectrum/built_in.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { HIGHEST_DEGREE = 9, KNOTS = 512, NEWTON_STEPS = 6 };

/* What Newton's method leaves in an eigenvalue near 0. */
static const double newton_noise = 1e-15;

/* Upwind discontinuous Galerkin of degree K for u_t = -u_x. A wave exp(i phase x) has the eigenvalues with
 * P(lambda) = exp(i phase) Q(lambda), where P / Q is the Pade approximant to exp(-lambda) of degrees K and
 * K + 1 (Hu and Atkins, J. Comput. Phys. 182, 2002). As the phase runs to (K + 1) pi, the root that starts at
 * 0 passes through all of them. */
typedef struct galerkin {
    size_t degree;
    axis_term damping;
    long double p[HIGHEST_DEGREE + 2], q[HIGHEST_DEGREE + 2];
    double complex knots[KNOTS + 1];
} galerkin;

static double complex root_near(const galerkin *g, double t, long double complex lambda) {
    const long double complex wave =
        cexpl(acosl(-1) * (long double)(g->degree + 1) * t * (long double complex)I);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        long double complex value = 0, slope = 0;
        for (size_t k = g->degree + 2; k--;) {
            slope = slope * lambda + value;
            value = value * lambda + g->p[k] - conjl(wave) * g->q[k];
        }
        lambda -= value / slope;
    }
    return (double complex)lambda;
}

static double complex galerkin_at(const void *state, double t) {
    const galerkin *g = state;
    const double complex lambda = root_near(g, t, g->knots[lround(t * KNOTS)]);
    return CMPLX(damped_real_part(g->damping, cimag(lambda), creal(lambda), newton_noise),
                 t < 1 ? cimag(lambda) : 0);
}

static completed galerkin_curve(size_t degree, spectral_curve *out) {
    galerkin *g = calloc(1, sizeof *g);
    if (!g)
        return false;
    const long double k = (long double)degree;
    g->degree = degree;
    g->p[0] = g->q[0] = 1;
    for (size_t j = 0; j <= degree; j++) {
        const long double i = (long double)j, shared = (2 * k + 1 - i) * (i + 1);
        g->p[j + 1] = -g->p[j] * (k - i) / shared;
        g->q[j + 1] = g->q[j] * (k + 1 - i) / shared;
    }
    /* |Q(iy)|^2 - |P(iy)|^2 is the square of Q's last term. */
    g->damping =
        (axis_term){.factor = (double)(g->q[degree + 1] * g->q[degree + 1] / 2), .power = 2 * degree + 2};
    for (size_t i = 1; i <= KNOTS; i++)
        g->knots[i] = root_near(g, (double)i / KNOTS, g->knots[i - 1]);
    *out = (spectral_curve){.at = galerkin_at, .state = g, .damping = g->damping};
    return true;
}

static double complex interval_at(const void *state, double t) {
    (void)state;
    return -t;
}

completed built_in_curve(const char *name, spectral_curve *out) {
    if (strcasecmp(name, "real") == 0)
        *out = (spectral_curve){.at = interval_at, .damping = {.factor = 1, .power = 1}};
    /* First-order upwind differences are Galerkin's of degree 0. */
    if (strcasecmp(name, "disk") == 0)
        return galerkin_curve(0, out);
    if (strlen(name) == 3 && strncasecmp(name, "dg", 2) == 0 && isdigit((unsigned char)name[2]))
        return galerkin_curve((size_t)(name[2] - '0'), out);
    return true;
}
