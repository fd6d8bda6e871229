/* The stability function R = P / Q of an implicit method: Q(z) = det(I - zA) and P(z) = det(I - zA + z 1 b^T)
 * (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.3). */
#ifndef FAMILIES_RUNGE_KUTTA_IMPLICIT_RATIONAL_H
#define FAMILIES_RUNGE_KUTTA_IMPLICIT_RATIONAL_H

#include "families/runge_kutta/implicit/method.h"

enum { NUMERATOR, DENOMINATOR };

/* The highest coefficients are 0 as far as the digits cannot tell them from that. Otherwise rounding alone
 * would decide what happens at infinity. */
typedef struct rational {
    const rk_method *method;
    mpfr_ptr terms[2]; /* stages + 1 coefficients each, from the constant up */
    size_t degree[2];
    long double *jacobian[2]; /* of the coefficients, as characteristic_polynomial sets them */
    double at_infinity;       /* may be infinite */
    double forgiven; /* the largest term dropped beyond the digits, as a share of the last of Q; or 0 */
    double infinity_uncertainty; /* of a value that was taken for 0, 1 or -1; else 0 */
} rational;

/* The method must outlive it. Call rational_free in any case. */
completed rational_start(rational *r, const rk_method *m);
void rational_free(rational *r);

/* Of P or Q, whichever is higher. */
static inline size_t rational_degree(const rational *r) {
    return r->degree[r->degree[DENOMINATOR] > r->degree[NUMERATOR]];
}

/* A sum of the coefficients of P and Q, each with a factor. */
typedef struct term_sum {
    long double factor[2][MAX_CHECK_STAGES + 1];
} term_sum;

/* How far the uncertainties of the entries can move it, to first order. */
long double rational_uncertainty(const rational *r, const term_sum *sum);

/* What the polynomials say, within the digits' uncertainty. Lengths and sizes may be infinite. */
typedef struct linear_stability {
    bool a_stable, l_stable;
    int left_poles;
    double angle; /* of A(alpha), in degrees; 0 if the negative axis is not all stable */
    double real_length, imaginary_length;
    double excess;  /* of the largest |R(iy)| over 1 */
    double excused; /* the same for an A-stable method as it was typed, which is put down to rounding */
} linear_stability;

completed rational_stability(const rational *r, linear_stability *out);

#endif
