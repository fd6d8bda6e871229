/* The joint stability region of a pair, for y' = lambda y + mu y with mu taken implicitly. With z = h lambda
 * and w = h mu, a step multiplies y by
 *
 *     R(z, w) = 1 + (z bE + w bI) . (I - z AE - w AI)^-1 1
 *
 * (Ascher, Ruuth and Spiteri 1997). The region holds those z at which |R| <= 1 for every real w <= 0. */
#include "families/runge_kutta/imex/imex.h"

#include <math.h>
#include <stdlib.h>

/* The stiff values tried are 0, and these from 2^-4 to 2^16 in equal ratios. */
enum { STIFF_SAMPLES = 41 };
static const double least_stiffness = 0.0625, stiffness_ratio = M_SQRT2;

/* For rounding, where |R| tends to 1 as w grows. */
static const double growth_allowed = 1e-9;

typedef struct split_method {
    size_t stages;
    bool fully_implicit;
    double stiffness[STIFF_SAMPLES + 1];
    double matrix[IMEX_HALVES][MAX_CHECK_STAGES * MAX_CHECK_STAGES], weights[IMEX_HALVES][MAX_CHECK_STAGES];
    double complex system[MAX_CHECK_STAGES][MAX_CHECK_STAGES], values[MAX_CHECK_STAGES];
} split_method;

/* Eliminates what stands above the diagonal. */
static void make_triangular(split_method *m) {
    for (size_t k = m->stages; k--;)
        for (size_t i = 0; i < k; i++) {
            if (m->system[i][k] == 0)
                continue;
            const double complex factor = m->system[i][k] / m->system[k][k];
            for (size_t j = 0; j < k; j++)
                m->system[i][j] -= factor * m->system[k][j];
            m->values[i] -= factor * m->values[k];
        }
}

static double complex step_factor(split_method *m, double complex z, double w) {
    const size_t stages = m->stages;
    for (size_t i = 0; i < stages; i++) {
        m->values[i] = 1;
        for (size_t j = 0; j < (m->fully_implicit ? stages : i + 1); j++)
            m->system[i][j] = (i == j) - z * m->matrix[IMEX_EXPLICIT][i * stages + j] -
                              w * m->matrix[IMEX_IMPLICIT][i * stages + j];
    }
    if (m->fully_implicit)
        make_triangular(m);
    double complex factor = 1;
    for (size_t i = 0; i < stages; i++) {
        for (size_t j = 0; j < i; j++)
            m->values[i] -= m->system[i][j] * m->values[j];
        const double complex pivot = m->system[i][i];
        m->values[i] = cimag(pivot) == 0 ? m->values[i] / creal(pivot) : m->values[i] / pivot;
        factor += (z * m->weights[IMEX_EXPLICIT][i] + w * m->weights[IMEX_IMPLICIT][i]) * m->values[i];
    }
    return factor;
}

static bool is_stable(void *state, double complex z) {
    split_method *m = state;
    for (size_t k = 0; k <= STIFF_SAMPLES; k++)
        if (!(cabs(step_factor(m, z, -m->stiffness[k])) <= 1 + growth_allowed))
            return false;
    return true;
}

completed imex_portray(const evs_scheme *pair, portrait *out) {
    split_method *m = calloc(1, sizeof *m);
    if (!m)
        return false;
    m->stages = imex_size(pair);
    m->fully_implicit = matrix_structure(imex_part(pair, IMEX_IMPLICIT, RK_A)) == RK_FULLY_IMPLICIT;
    for (size_t k = 0; k < STIFF_SAMPLES; k++)
        m->stiffness[k + 1] = least_stiffness * pow(stiffness_ratio, (double)k);
    for (imex_group half = 0; half < IMEX_HALVES; half++) {
        numbers_to_doubles(imex_part(pair, half, RK_A), m->matrix[half]);
        numbers_to_doubles(imex_part(pair, half, RK_B), m->weights[half]);
    }
    *out = (portrait){.is_stable = is_stable, .state = m};
    return true;
}
