/* Stability by brute force: a method is run on y' = lambda y from its printed arrays. */
#ifndef TESTS_STEP_STEPPED_H
#define TESTS_STEP_STEPPED_H

#include <complex.h>
#include <criterion/criterion.h>
#include <evoscheme/evoscheme.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_STEPPED = 20 };

typedef struct stepper {
    size_t stages;
    double a[MOST_STEPPED * MOST_STEPPED], b[MOST_STEPPED];
} stepper;

static inline stepper stepper_of(const evs_scheme *tableau) {
    stepper m = {0};
    m.stages = evs_scheme_values(tableau, "b", m.b, MOST_STEPPED);
    cr_assert(m.stages && m.stages <= MOST_STEPPED);
    evs_scheme_values(tableau, "A", m.a, m.stages * m.stages);
    return m;
}

static inline double complex one_step(const stepper *m, double complex z) {
    double complex k[MOST_STEPPED], y = 1;
    for (size_t i = 0; i < m->stages; i++) {
        k[i] = z;
        for (size_t j = 0; j < i; j++)
            k[i] += z * m->a[i * m->stages + j] * k[j];
        y += m->b[i] * k[i];
    }
    return y;
}

/* Over every eigenvalue, and 40 steps up to h. */
static inline double most_growth(const stepper *m, const double complex *values, size_t count, double h) {
    double most = 0;
    for (size_t i = 0; i < count; i++)
        for (int share = 1; share <= 40; share++)
            most = fmax(most, cabs(one_step(m, h * share / 40 * values[i])));
    return most - 1;
}

/* u_t = -u_x by third-order upwind differences. */
static inline void upwind_values(double complex *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const double complex e = cexp(I * M_PI * (double)i / (double)(count - 1));
        values[i] = -(1 / (e * e) - 6 / e + 3 + 2 * e) / 6;
    }
}

static inline evs_spectrum *spectrum_named(const char *name) {
    evs_spectrum *spectrum;
    evs_error error;
    cr_assert(evs_spectrum_load(name, &spectrum, &error) == EVS_OK, "%s", error.message);
    return spectrum;
}

static inline evs_spectrum *spectrum_of(const double complex *values, size_t count) {
    evs_spectrum *spectrum;
    evs_error error;
    cr_assert(evs_spectrum_of_eigenvalues((const double *)values, count, &spectrum, &error) == EVS_OK, "%s",
              error.message);
    return spectrum;
}

#endif
