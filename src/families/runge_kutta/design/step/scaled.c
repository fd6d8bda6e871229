#include "families/runge_kutta/design/step/scaled.h"

#include "numerics/polynomial.h"

#include <float.h>
#include <math.h>

/* The scaled form also demands -Re e <= 2 w. With this much room, that never binds. */
static const double room = 100;

static double width_at(double complex z, size_t order) {
    const double square = squared_modulus(z);
    double term = 1;
    for (size_t m = 2; m <= order + 2; m += 2)
        term *= square / (double)(m * (m - 1));
    return fmin(room * (fabs(creal(z)) + term), 1);
}

bool scaling_is_needed(double complex z, size_t order) {
    return width_at(z, order) < 1;
}

scaling scaling_at(double complex z, size_t order) {
    scaling s = {.width = width_at(z, order), .turn = 1, .base = 1};
    double complex term = 1, tail = 0;
    for (size_t k = 1; k <= order; k++)
        s.base += term *= z / (double)k;
    if (s.width == 1)
        return s;
    /* e = expm1(Re z) + turn (R - exp(z)), in which nothing cancels. */
    const double negligible = DBL_EPSILON * DBL_EPSILON * s.width * s.width / (room * room);
    for (size_t k = order + 1; squared_modulus(term) > negligible; k++)
        tail += term *= z / (double)k;
    s.turn = CMPLX(cos(cimag(z)), -sin(cimag(z)));
    s.base = 1 + expm1(creal(z)) / s.width - scaled_change(&s, tail);
    return s;
}

double complex scaled_change(const scaling *s, double complex change) {
    const double complex turned = s->turn * change;
    return CMPLX(creal(turned) / s->width, cimag(turned) / sqrt(s->width));
}
