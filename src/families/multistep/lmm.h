/* Linear multistep methods: the sum of alpha[j] y[n+j] is h times the sum of beta[j] f[n+j], for j = 0 to k.
 */
#ifndef FAMILIES_MULTISTEP_LMM_H
#define FAMILIES_MULTISTEP_LMM_H

#include "formats/export/format.h"

enum { LMM_ALPHA, LMM_BETA, LMM_ARRAYS };

DECLARE_OPERATIONS(lmm);

extern const family lmm_family;

/* Whether the arrays were plainly typed from j = k down. They are analysed as typed, and then reversed. */
bool lmm_is_newest_first(const numbers *alpha, const numbers *beta);

/* Whether rho has a double root at 1, as in Stormer's and Numerov's methods for y'' = f. */
bool lmm_is_for_second_derivative(const evs_scheme *method);

/* The coefficient of y[n+j] or f[n+j], whichever way the arrays run. */
const number *lmm_coefficient(const evs_scheme *method, size_t array, size_t j);

/* Adds zero-stability, the intervals, A- and L-stability and the angle, once the order is known. */
completed lmm_stability(const evs_scheme *method, const rounding *r, analysis *found);

completed lmm_amplify(const evs_scheme *method, const rounding *r, const analysis *found, amplification *out);

void lmm_write_nodepy(text *out, const export_job *job);

#endif
