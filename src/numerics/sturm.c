#include "numerics/sturm.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

static size_t true_degree(mpfr_srcptr p, size_t degree) {
    while (degree && mpfr_zero_p(&p[degree]))
        degree--;
    return degree;
}

/* The sign just to the right of 0. */
static int first_sign(mpfr_srcptr p, size_t degree) {
    size_t k = 0;
    while (k < degree && mpfr_zero_p(&p[k]))
        k++;
    return mpfr_sgn(&p[k]);
}

/* Replaces a polynomial by its remainder. `work` is two reals. */
static void reduce(mpfr_ptr rest, size_t degree, mpfr_srcptr divisor, size_t divisor_degree, mpfr_ptr work) {
    mpfr_ptr factor = work, product = work + 1;
    for (size_t top = degree + 1; top-- > divisor_degree;) {
        mpfr_div(factor, &rest[top], &divisor[divisor_degree], MPFR_RNDN);
        mpfr_set_zero(&rest[top], 1);
        for (size_t k = 0; k < divisor_degree; k++) {
            mpfr_ptr term = &rest[top - divisor_degree + k];
            mpfr_mul(product, factor, &divisor[k], MPFR_RNDN);
            mpfr_sub(term, term, product, MPFR_RNDN);
            mpfr_div_2si(product, product, mpfr_get_prec(product) / 2, MPFR_RNDN);
            if (mpfr_cmpabs(term, product) < 0)
                mpfr_set_zero(term, 1);
        }
    }
}

/* Whether the term that comes next is other than 0, and so joins the chain. */
static bool take_term(sturm_chain *chain) {
    mpfr_srcptr term = sturm_term(chain, chain->count);
    const size_t degree = true_degree(term, chain->stride - 1);
    if (mpfr_zero_p(&term[degree]))
        return false;
    chain->degrees[chain->count++] = degree;
    return true;
}

/* Two reals after the longest chain. */
static mpfr_ptr work_of(const sturm_chain *chain) {
    return sturm_term(chain, chain->stride + 2);
}

completed sturm_start(sturm_chain *chain, mpfr_srcptr f, mpfr_srcptr g, size_t degree) {
    assert(degree <= STURM_MOST_DEGREE);
    const size_t stride = degree + 1;
    *chain = (sturm_chain){.terms = reals_new((stride + 2) * stride + 2, mpfr_get_prec(f)), .stride = stride};
    if (!chain->terms)
        return false;
    reals_copy(sturm_term(chain, 0), f, stride);
    if (g)
        reals_copy(sturm_term(chain, 1), g, stride);
    for (size_t k = 1; !g && k <= degree; k++)
        mpfr_mul_ui(&sturm_term(chain, 1)[k - 1], &f[k], k, MPFR_RNDN);
    if (!take_term(chain))
        return true;
    while (take_term(chain)) {
        const size_t last = chain->count - 1;
        mpfr_ptr rest = sturm_term(chain, last + 1);
        for (size_t k = 0; k < stride; k++)
            mpfr_neg(&rest[k], &sturm_term(chain, last - 1)[k], MPFR_RNDN);
        reduce(rest, chain->degrees[last - 1], sturm_term(chain, last), chain->degrees[last], work_of(chain));
    }
    return true;
}

static int sign_at(const sturm_chain *chain, size_t index, double x) {
    mpfr_srcptr term = sturm_term(chain, index);
    if (x == 0)
        return first_sign(term, chain->degrees[index]);
    if (isinf(x))
        return mpfr_sgn(&term[chain->degrees[index]]);
    mpfr_ptr value = work_of(chain);
    polynomial_at(term, chain->degrees[index], x, value);
    return mpfr_sgn(value);
}

static int sign_variations(const sturm_chain *chain, double x) {
    int variations = 0, before = 0;
    for (size_t i = 0; i < chain->count; i++) {
        const int sign = sign_at(chain, i, x);
        variations += sign * before < 0;
        before = sign ? sign : before;
    }
    return variations;
}

/* Sturm's theorem: the jumps of g / f from -inf to inf in (0, x], less those the other way. For g = f' these
 * are the distinct zeros of f. */
static int cauchy_index(const sturm_chain *chain, double x) {
    return sign_variations(chain, 0) - sign_variations(chain, x);
}

/* Halves the exponent first, and then the interval, down to neighbouring doubles. */
static double first_zero(const sturm_chain *chain) {
    double low = DBL_MIN, high = DBL_MAX;
    for (;;) {
        const double middle = high / 2 > low ? sqrt(low) * sqrt(high) : low + (high - low) / 2;
        if (middle <= low || middle >= high)
            return high;
        *(cauchy_index(chain, middle) > 0 ? &high : &low) = middle;
    }
}

double polynomial_positive_length(mpfr_srcptr p, size_t degree, bool located) {
    if (first_sign(p, degree) < 0)
        return 0;
    bool mixed_signs = false;
    for (size_t k = 0; k <= degree; k++)
        mixed_signs |= mpfr_sgn(&p[k]) < 0;
    if (!mixed_signs)
        return INFINITY;
    sturm_chain chain;
    if (!sturm_start(&chain, p, NULL, degree))
        return NAN;
    const double length = cauchy_index(&chain, INFINITY) <= 0 ? INFINITY : located ? first_zero(&chain) : 1;
    free(chain.terms);
    return length;
}

void polynomial_on_ray(mpfr_srcptr p, size_t degree, double complex w, mpfr_ptr real, mpfr_ptr imaginary,
                       mpfr_ptr work) {
    mpfr_ptr x = work, y = work + 1, product = work + 2; /* w^k = x + iy */
    mpfr_set_ui(x, 1, MPFR_RNDN);
    mpfr_set_zero(y, 1);
    for (size_t k = 0; k <= degree; k++) {
        mpfr_mul_d(&real[k], y, cimag(w), MPFR_RNDN);
        mpfr_mul_d(product, x, creal(w), MPFR_RNDN);
        mpfr_sub(product, product, &real[k], MPFR_RNDN); /* the next x */
        mpfr_mul(&real[k], &p[k], x, MPFR_RNDN);
        mpfr_mul(&imaginary[k], &p[k], y, MPFR_RNDN);
        mpfr_mul_d(y, y, creal(w), MPFR_RNDN);
        mpfr_mul_d(x, x, cimag(w), MPFR_RNDN);
        mpfr_add(y, y, x, MPFR_RNDN);
        mpfr_set(x, product, MPFR_RNDN);
    }
}

/* The argument principle. Along the ray, p = U + iV turns by atan(V / U) at infinity less pi times the Cauchy
 * index of V / U. The lower edge adds as much, and the arc at infinity the degree times the sector's angle.
 */
int polynomial_zeros_in_sector(mpfr_srcptr p, size_t degree, double complex w) {
    mpfr_ptr u = reals_new(2 * degree + 5, mpfr_get_prec(p));
    if (!u)
        return -1;
    mpfr_ptr v = u + degree + 1, slope = v + degree + 1;
    polynomial_on_ray(p, degree, w, u, v, slope);
    sturm_chain chain;
    int zeros = -1;
    if (sturm_start(&chain, u, v, degree)) {
        if (mpfr_zero_p(&u[degree]))
            mpfr_set_inf(slope, mpfr_sgn(&v[degree]) * sign_at(&chain, 0, INFINITY));
        else
            mpfr_div(slope, &v[degree], &u[degree], MPFR_RNDN);
        const double turn = atan(real_to_double(slope)) - M_PI * cauchy_index(&chain, INFINITY);
        zeros = (int)lround(fmax(turn + (double)degree * (M_PI - carg(w)), 0) / M_PI);
    }
    free(chain.terms);
    free(u);
    return zeros;
}
