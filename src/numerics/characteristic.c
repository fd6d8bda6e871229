#include "numerics/characteristic.h"

#include <stdlib.h>

/* A sum that keeps fewer than this many bits of the largest number met on the way to it is rounding. */
enum { KEPT_BITS = 64 };

static void multiply(mpfr_ptr product, mpfr_srcptr first, mpfr_srcptr second, size_t n, mpfr_ptr work) {
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            mpfr_set_zero(&product[i * n + j], 1);
            for (size_t m = 0; m < n; m++)
                reals_add_product(&product[i * n + j], &first[i * n + m], &second[m * n + j], work);
        }
}

/* The largest sum of magnitudes in a row. */
static void set_norm(mpfr_ptr norm, mpfr_srcptr matrix, size_t n, mpfr_ptr sum) {
    for (size_t i = 0; i < n; i++) {
        mpfr_set_zero(sum, 1);
        for (mpfr_srcptr entry = &matrix[i * n]; entry < &matrix[i * n + n]; entry++)
            (mpfr_sgn(entry) < 0 ? mpfr_sub : mpfr_add)(sum, sum, entry, MPFR_RNDN);
        mpfr_max(norm, norm, sum, MPFR_RNDN);
    }
}

/* Faddeev and LeVerrier: with B_0 = I, c_k = -trace(M B_k-1) / k and B_k = M B_k-1 + c_k I. The B_k are the
 * coefficients of the adjugate of I - zM, so by Jacobi's formula the derivative of c_k is -B_k-1 transposed.
 */
completed characteristic_polynomial(mpfr_srcptr matrix, size_t n, mpfr_ptr coefficients,
                                    long double *jacobian, stop_hook *stop) {
    const mpfr_prec_t bits = mpfr_get_prec(matrix);
    mpfr_ptr work = reals_new(2 * n * n + 3, bits);
    if (!work)
        return false;
    mpfr_ptr norm = work + 1, noise = work + 2, adjugate = work + 3, product = adjugate + n * n;
    set_norm(norm, matrix, n, work);
    mpfr_set_si_2exp(noise, 1, KEPT_BITS + (mpfr_exp_t)n - bits, MPFR_RNDN);
    mpfr_set_ui(coefficients, 1, MPFR_RNDN);
    for (size_t entry = 0; jacobian && entry < n * n; entry++)
        jacobian[entry] = 0;
    for (size_t k = 1; k <= n && !stop_asked(stop); k++) {
        reals_copy(adjugate, product, n * n);
        for (size_t i = 0; i < n; i++) {
            mpfr_add(&adjugate[i * n + i], &adjugate[i * n + i], &coefficients[k - 1], MPFR_RNDN);
            for (size_t j = 0; jacobian && j < n; j++)
                jacobian[(k * n + j) * n + i] = -mpfr_get_ld(&adjugate[i * n + j], MPFR_RNDN);
        }
        multiply(product, matrix, adjugate, n, work);
        mpfr_set_zero(work, 1);
        for (size_t i = 0; i < n; i++)
            mpfr_sub(work, work, &product[i * n + i], MPFR_RNDN);
        mpfr_div_ui(&coefficients[k], work, k, MPFR_RNDN);
        mpfr_mul(noise, noise, norm, MPFR_RNDN);
        if (mpfr_cmpabs(&coefficients[k], noise) <= 0)
            mpfr_set_zero(&coefficients[k], 1);
    }
    free(work);
    return !stop_happened(stop);
}
