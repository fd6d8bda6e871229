/* An explicit tableau's response to y' = lambda y, stage by stage: with many stages, the powers of the
 * stability polynomial cancel all digits. */
#ifndef FAMILIES_RUNGE_KUTTA_RESPONSE_H
#define FAMILIES_RUNGE_KUTTA_RESPONSE_H

#include "families/runge_kutta/tableau.h"

/* These take the tableau's vector without any first-same-as-last row of A, and the weights, and fill
 * `stages` + 1 values. */
typedef struct explicit_rows {
    size_t stages;
    const double *a, *b;
} explicit_rows;

static inline const double *explicit_row(explicit_rows k, size_t i) {
    return i == k.stages ? k.b : k.a + tableau_index(i, 0);
}

/* The stages Y = 1 + z K Y. The last is R(z). */
void response_stages(explicit_rows k, double complex z, double complex *y);

/* What a unit error in stage `first` does to the stages from there on. */
void response_to_error(explicit_rows k, double complex z, size_t first, double complex *y);

/* The internal stability polynomials Q: what a unit error in each stage does to the result (Ketcheson, Loczi
 * and Parsani, SIAM J. Numer. Anal. 52, 2014). The slope of R along an entry a_ij is Q_i z Y_j. */
void response_internal(explicit_rows k, double complex z, double complex *q);

/* The family's operation. */
completed tableau_amplify(const evs_scheme *tableau, const rounding *r, const analysis *found,
                          amplification *out);

#endif
