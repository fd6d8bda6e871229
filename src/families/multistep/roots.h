/* The roots of a multistep method's characteristic polynomial rho - z sigma, against the unit circle.
 *
 * Rounded coefficients leave each root anywhere in the region about it where the polynomial is no larger than
 * their uncertainty: its pseudozero set (Mosier, Mathematics of Computation 47, 1986). A root counts as on
 * the circle if that region meets it, and as multiple if it holds another. */
#ifndef FAMILIES_MULTISTEP_ROOTS_H
#define FAMILIES_MULTISTEP_ROOTS_H

#include "families/multistep/lmm.h"
#include "numerics/aberth.h"

typedef struct uncertain_polynomial {
    size_t degree;
    wide_complex at[MAX_AB_STEPS + 1];
    long double uncertainty[MAX_AB_STEPS + 1];
} uncertain_polynomial;

/* rho for LMM_ALPHA, and sigma for LMM_BETA. If it is `exact`, only the floor of its uncertainty is left. */
uncertain_polynomial lmm_polynomial(const evs_scheme *method, size_t array, const rounding *r, bool exact);

/* rho - z sigma. */
uncertain_polynomial characteristic_at(const uncertain_polynomial *rho, const uncertain_polynomial *sigma,
                                       wide_complex z);

/* How far the polynomial's value may be off, at points of that modulus. */
long double uncertainty_at(const uncertain_polynomial *p, long double modulus);

typedef struct root_census {
    double largest; /* modulus; infinite if the leading coefficient is 0 */
    size_t outside, on_circle;
    bool multiple_on_circle;
    bool converged;
} root_census;

root_census roots_count(const uncertain_polynomial *p);

/* Whether rho, exactly as it was typed, has no root outside the circle and no multiple one on it. */
completed roots_condition_holds(const evs_scheme *method, bool *holds);

#endif
