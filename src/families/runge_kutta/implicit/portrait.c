/* The stability region of an implicit method, for drawing. */
#include "families/runge_kutta/implicit/implicit.h"
#include "families/runge_kutta/implicit/rational.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <stdlib.h>

typedef struct fraction {
    size_t degree;
    double terms[2][MAX_CHECK_STAGES + 1];
} fraction;

/* Far out, both polynomials are taken in 1 / z, which cannot overflow. */
static bool is_stable(void *state, double complex z) {
    const fraction *f = state;
    const bool far = squared_modulus(z) > 1;
    const double complex x = far ? conj(z) / squared_modulus(z) : z;
    double complex value[2] = {0};
    for (size_t part = 0; part < 2; part++)
        for (size_t k = 0; k <= f->degree; k++)
            value[part] = value[part] * x + f->terms[part][far ? k : f->degree - k];
    return squared_modulus(value[NUMERATOR]) < squared_modulus(value[DENOMINATOR]);
}

completed implicit_portray(const evs_scheme *tableau, portrait *out) {
    const rounding digits = rounding_of(tableau, NULL);
    rk_method m;
    rational r = {0};
    const completed done = method_start(&m, tableau, RK_B, &digits, &(analysis){0}) && rational_start(&r, &m);
    fraction *f = done ? calloc(1, sizeof *f) : NULL;
    if (f) {
        f->degree = rational_degree(&r);
        for (size_t part = 0; part < 2; part++)
            for (size_t k = 0; k <= f->degree; k++)
                f->terms[part][k] = real_to_double(&r.terms[part][k]);
        /* Else rounding would bend the edge of a half-plane into a huge circle, and the picture would frame
         * that. */
        if (fabs(r.at_infinity) == 1)
            f->terms[NUMERATOR][f->degree] = r.at_infinity * f->terms[DENOMINATOR][f->degree];
        *out = (portrait){.is_stable = is_stable, .state = f};
    }
    rational_free(&r);
    method_free(&m);
    return f;
}
