/* The stability of a linear multistep method, from its boundary locus z = rho / sigma on the unit circle
 * (Hairer and Wanner, Solving ODEs II, sections V.1 and V.2).
 *
 * A root can leave the circle only where z meets the locus, so one test settles all that lies between two
 * such points. The locus has the direction of rho conj(sigma), whose parts are polynomials in u = 1 -
 * cos(theta): no crossing of an axis, and no dip into the left half-plane, can be missed. */
#include "families/multistep/circle.h"
#include "families/multistep/roots.h"
#include "numerics/peak.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <stdlib.h>

enum { ANGLE_INTERVALS = 4096, MOST_CROSSINGS = 2 * MAX_AB_STEPS + 2 };

/* The relative error of the locus's polynomials when the coefficients are exact. */
static const long double working_uncertainty = 1e-90L;

/* In theta. The angle is level at its least, so it comes out to the square of this. */
static const double angle_tolerance = 1e-9;

/* Only an A-stable method shows 90 degrees. */
static const double nearly_right_angle = 89.9999;

/* A verdict that rests on a relative uncertainty above this is worth a warning. */
static const long double loose_share = 1e-5L;

typedef struct region {
    uncertain_polynomial rho, sigma;
    size_t steps, order;
    bool exact;     /* the coefficients are just what they stand for */
    bool converged; /* every search for roots did */
    /* Of rho conj(sigma): its real part, that part's uncertainty, and its imaginary part over sin(theta). */
    mpfr_ptr real_part, real_uncertainty, imaginary_part;
    size_t lowest; /* the first power in the real part that is more than rounding; steps + 1 if none is */
    mpfr_ptr scratch;
} region;

static long double product_uncertainty(const region *g, size_t i, size_t j) {
    const long double alpha = cabsl(g->rho.at[i]), beta = cabsl(g->sigma.at[j]);
    return g->exact ? working_uncertainty * alpha * beta
                    : g->rho.uncertainty[i] * beta + alpha * g->sigma.uncertainty[j];
}

/* rho conj(sigma) is the sum of alpha[i] beta[j] exp(i (i - j) theta). `sums` has three rows of zeros. */
static void expand_locus(region *g, const evs_scheme *method, mpfr_ptr sums) {
    const size_t length = g->steps + 1;
    mpfr_ptr cosines = sums, sines = cosines + length, uncertainties = sines + length, term = g->scratch;
    for (size_t i = 0; i < length; i++)
        for (size_t j = 0; j < length; j++) {
            const size_t m = i > j ? i - j : j - i;
            mpfr_set_q(term, lmm_coefficient(method, LMM_ALPHA, i)->value, MPFR_RNDN);
            mpfr_mul_q(term, term, lmm_coefficient(method, LMM_BETA, j)->value, MPFR_RNDN);
            mpfr_add(&cosines[m], &cosines[m], term, MPFR_RNDN);
            (i > j ? mpfr_add : mpfr_sub)(&sines[m], &sines[m], term, MPFR_RNDN);
            mpfr_set_ld(term, product_uncertainty(g, i, j), MPFR_RNDN);
            mpfr_add(&uncertainties[m], &uncertainties[m], term, MPFR_RNDN);
        }
    circle_expand(cosines, g->steps, false, g->real_part, g->scratch);
    circle_expand(sines, g->steps, true, g->imaginary_part, g->scratch);
    /* A power of u has the same sign in every cos(m theta), so these add up. */
    circle_expand(uncertainties, g->steps, false, g->real_uncertainty, g->scratch);
    /* The real part is of the order of theta^(order + 1). */
    while (g->lowest < length &&
           ((g->order && 2 * g->lowest <= g->order) ||
            mpfr_cmpabs(&g->real_part[g->lowest], &g->real_uncertainty[g->lowest]) <= 0))
        mpfr_set_zero(&g->real_part[g->lowest++], 1);
}

/* Then the principal root grows along the imaginary axis, if too slowly for any test of its modulus. */
static bool sets_off_left(const region *g) {
    return g->order && g->lowest <= g->steps && mpfr_sgn(&g->real_part[g->lowest]) < 0;
}

static wide_complex on_circle(double u) {
    const long double wide = u;
    return 1 - wide + sqrtl(wide * (2 - wide)) * (wide_complex)I;
}

static wide_complex locus_at(const region *g, wide_complex zeta) {
    return wide_polynomial_at(g->rho.at, g->steps, zeta) / wide_polynomial_at(g->sigma.at, g->steps, zeta);
}

static bool is_stable_at(region *g, wide_complex z) {
    const uncertain_polynomial p = characteristic_at(&g->rho, &g->sigma, z);
    const root_census census = roots_count(&p);
    g->converged &= census.converged;
    return !census.outside;
}

static int ascending(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

/* The stable length of the ray through `direction`, which the locus meets at no other points than these. */
static double stable_length(region *g, wide_complex direction, const wide_complex *points, size_t count) {
    double ends[MOST_CROSSINGS + 1] = {0};
    size_t pieces = 1;
    for (size_t i = 0; i < count; i++) {
        const wide_complex z = locus_at(g, points[i]);
        const double along = (double)(direction == -1 ? -creall(z) : fabsl(cimagl(z)));
        const bool is_pole =
            cabsl(wide_polynomial_at(g->sigma.at, g->steps, points[i])) <= uncertainty_at(&g->sigma, 1);
        const bool is_origin =
            cabsl(wide_polynomial_at(g->rho.at, g->steps, points[i])) <= uncertainty_at(&g->rho, 1);
        if (along > 0 && isfinite(along) && !is_pole && !is_origin)
            ends[pieces++] = along;
    }
    qsort(ends, pieces, sizeof *ends, ascending);
    for (size_t i = 0; i < pieces; i++) {
        const double beyond = 2 * ends[i] + 1;
        if (!is_stable_at(g,
                          direction * (i + 1 < pieces ? fmin((ends[i] + ends[i + 1]) / 2, beyond) : beyond)))
            return ends[i];
    }
    return INFINITY;
}

/* Where a polynomial in u changes sign, and the ends. Returns their count, or 0 when memory ran out. */
static size_t crossings(mpfr_srcptr across, size_t degree, size_t derivative, double *u) {
    const int count = polynomial_sign_changes(across, degree, derivative, 2, u);
    if (count < 0)
        return 0;
    u[count] = 0;
    u[count + 1] = 2;
    return (size_t)count + 2;
}

/* NaN when memory ran out. */
static double interval_by_crossings(region *g, wide_complex direction, mpfr_srcptr across, size_t degree) {
    double u[MOST_CROSSINGS];
    wide_complex points[MOST_CROSSINGS];
    const size_t count = crossings(across, degree, 0, u);
    for (size_t i = 0; i < count; i++)
        points[i] = on_circle(u[i]);
    return count ? stable_length(g, direction, points, count) : NAN;
}

/* A symmetric method's locus runs along the axis, and roots leave the circle where it turns back: at the
 * zeros of rho' sigma - rho sigma'. */
static double interval_by_turns(region *g) {
    wide_complex wronskian[2 * MAX_AB_STEPS] = {0}, points[MOST_CROSSINGS];
    size_t degree = 0;
    for (size_t i = 0; i <= g->steps; i++)
        for (size_t j = 0; j <= g->steps; j++)
            if (i != j)
                wronskian[i + j - 1] += ((long double)i - (long double)j) * g->rho.at[i] * g->sigma.at[j];
    for (size_t k = 0; k < 2 * g->steps; k++)
        degree = wronskian[k] != 0 ? k : degree;
    g->converged &= aberth_roots(wronskian, degree, points);
    for (size_t i = 0; i < degree; i++)
        points[i] = cexpl(cargl(points[i]) * (wide_complex)I);
    return stable_length(g, I, points, degree);
}

static double imaginary_interval(region *g) {
    if (g->lowest > g->steps)
        return interval_by_turns(g);
    return sets_off_left(g) ? 0 : interval_by_crossings(g, I, g->real_part + g->lowest, g->steps - g->lowest);
}

/* The angle from the negative real axis to the locus, at its widest within the uncertainty. */
static double angle_at(const region *g, wide_complex zeta) {
    const wide_complex rho = wide_polynomial_at(g->rho.at, g->steps, zeta),
                       sigma = wide_polynomial_at(g->sigma.at, g->steps, zeta), product = rho * conjl(sigma);
    const long double of_rho = uncertainty_at(&g->rho, 1), of_sigma = uncertainty_at(&g->sigma, 1),
                      uncertainty = of_rho * cabsl(sigma) + of_sigma * (cabsl(rho) + of_rho);
    return (double)atan2l(fabsl(cimagl(product)) + uncertainty, -creall(product) - uncertainty);
}

static double negated_angle(const void *g, double theta) {
    return -angle_at(g, cexpl(theta * (wide_complex)I));
}

/* The angle as typed, where the widest is least. That keeps clear of the zeros of rho and sigma, near which
 * rounding sets the direction. */
static double typed_angle(const region *g, wide_complex zeta) {
    return angle_at(g, zeta) < M_PI_2 ? (double)fabsl(cargl(-locus_at(g, zeta))) : M_PI_2;
}

static bool dips_left(const region *g, double u) {
    if (!g->exact)
        return angle_at(g, on_circle(u)) < M_PI_2;
    polynomial_at(g->real_part, g->steps, u, g->scratch);
    polynomial_at(g->real_uncertainty, g->steps, -u, g->scratch + 1);
    return mpfr_sgn(g->scratch) < 0 && mpfr_cmpabs(g->scratch, g->scratch + 1) > 0;
}

typedef struct sector {
    bool a_stable;
    double degrees;
} sector;

/* For a method that is stable on the whole negative axis, the sector reaches as far as the locus. Its real
 * part is least at an end, or where its derivative changes sign. */
static completed find_sector(const region *g, sector *out) {
    enum { DAHLQUIST_BARRIER = 2 };
    double u[MOST_CROSSINGS], angle = M_PI_2;
    const size_t count = crossings(g->real_part, g->steps, 1, u);
    out->a_stable = g->order <= DAHLQUIST_BARRIER && !sets_off_left(g);
    for (size_t i = 0; i < count; i++) {
        out->a_stable &= !dips_left(g, u[i]);
        angle = fmin(angle, typed_angle(g, on_circle(u[i])));
    }
    scan s = {.f = {.at = negated_angle, .state = g},
              .end = M_PI,
              .intervals = ANGLE_INTERVALS,
              .tolerance = angle_tolerance};
    for (graph_point peak; !out->a_stable && scan_next_peak(&s, -M_PI_2, &peak);)
        angle = fmin(angle, typed_angle(g, cexpl(peak.x * (wide_complex)I)));
    out->degrees = out->a_stable ? 90 : angle * 180 / M_PI;
    return count;
}

static completed add_zero_stability(region *g, const evs_scheme *method, analysis *found, bool *holds) {
    const root_census roots = roots_count(&g->rho);
    g->converged &= roots.converged;
    *holds = !roots.outside && !roots.multiple_on_circle;
    /* Only roots on the circle leave doubt, and a consistent method's root at 1 leaves none. */
    const bool is_marginal = roots.on_circle > (g->order ? 1 : 0) || !roots.converged;
    if (g->exact && is_marginal && !roots_condition_holds(method, holds))
        return false;
    const bool weakly = *holds && roots.on_circle > 1;
    analysis_set(found, "zero_stable", json_boolean(*holds));
    analysis_show(found, "Zero-stable", "%s", weakly ? "yes, weakly" : *holds ? "yes" : "no");
    if (weakly && !g->exact)
        analysis_warn(found,
                      "As far as these digits tell, rho has %zu roots on the unit circle. The method is "
                      "zero-stable only if none lies just outside.",
                      roots.on_circle);
    if (isinf(roots.largest))
        analysis_warn(found, "The last alpha is 0, so the method does not give the new value as h shrinks.");
    else if (!*holds && roots.outside)
        analysis_warn(
            found, "The method is not zero-stable, so it does not converge: rho has a root of modulus %.*g.",
            (int)fmin(fmax(3 - log10(roots.largest - 1), 4), 17), roots.largest);
    else if (!*holds)
        analysis_warn(found, "The method is not zero-stable, so it does not converge: %s.",
                      !g->exact ? "as far as these digits tell, rho has a multiple root on the unit circle"
                      : roots.multiple_on_circle ? "rho has a multiple root on the unit circle"
                                                 : "rho has a root just outside the unit circle");
    return true;
}

static void add_length(analysis *found, const char *key, const char *label, double value) {
    analysis_add_figure(found, key, label, value);
    if (isinf(value))
        analysis_show(found, label, "unbounded");
}

/* As z grows, the roots tend to those of sigma. */
static void add_stiff_limit(region *g, bool a_stable, analysis *found) {
    bool vanishes = g->sigma.at[g->steps] != 0;
    for (size_t j = 0; j < g->steps; j++)
        vanishes &= cabsl(g->sigma.at[j]) <= g->sigma.uncertainty[j];
    const root_census roots = roots_count(&g->sigma);
    g->converged &= roots.converged;
    analysis_add_flag(found, "l_stable", "L-stable", a_stable && vanishes);
    add_length(found, "r_infinity", "Largest root at infinity", vanishes ? 0 : roots.largest);
}

static completed add_properties(region *g, const evs_scheme *method, analysis *found) {
    bool zero_stable;
    if (!add_zero_stability(g, method, found, &zero_stable))
        return false;
    const double real = zero_stable ? interval_by_crossings(g, -1, g->imaginary_part, g->steps) : 0,
                 imaginary = zero_stable ? imaginary_interval(g) : 0;
    sector widest = {0};
    if (isnan(real + imaginary) || (isinf(real) && !find_sector(g, &widest)))
        return false;
    analysis_add_flag(found, "a_stable", "A-stable", widest.a_stable);
    add_stiff_limit(g, widest.a_stable, found);
    analysis_set(found, "stability_angle", json_double(widest.degrees));
    if (!widest.a_stable && widest.degrees > 0)
        analysis_show(found, "Stability angle", "%.6g degrees", fmin(widest.degrees, nearly_right_angle));
    add_length(found, "real_stability", "Real stability", real);
    add_length(found, "imaginary_stability", "Imaginary stability", imaginary);
    if (widest.a_stable && g->lowest > g->steps &&
        uncertainty_at(&g->sigma, 1) > loose_share * cabsl(wide_polynomial_at(g->sigma.at, g->steps, 1)))
        analysis_warn(found,
                      "The method is A-stable only within its digits: the edge of its region may lie on "
                      "either side of the imaginary axis. It takes more digits to be sure.");
    if (!g->converged)
        analysis_warn(found,
                      "A search for roots did not converge, so the figures of stability may be wrong.");
    return true;
}

/* Fractions that are consistent as they stand, or short decimals that meet several conditions exactly, as
 * those of BDF4 do. */
static bool is_exact(const evs_scheme *method, const rounding *r, const order_verdict *v) {
    if (r->longest_digits > ALWAYS_SHORT)
        return r->longest_digits < NEVER_SHORT && v->order > 1 && v->accuracy == 0;
    const numbers *alpha = &method->array[LMM_ALPHA];
    mpq_t sum;
    mpq_init(sum);
    for (size_t j = 0; j < alpha->count; j++)
        mpq_add(sum, sum, alpha->at[j].value);
    const bool has_unit_root = mpq_sgn(sum) == 0;
    mpq_clear(sum);
    return !v->order || (has_unit_root && !v->beyond_digits);
}

completed lmm_stability(const evs_scheme *method, const rounding *r, analysis *found) {
    enum { POLYNOMIALS = 3, SUMS = 3, SCRATCH = 3 };
    const size_t length = lmm_size(method) + 2;
    mpfr_ptr reals = reals_new((POLYNOMIALS + SUMS + SCRATCH) * length, LOCUS_BITS);
    if (!reals)
        return false;
    const bool exact = is_exact(method, r, &found->main);
    region g = {.rho = lmm_polynomial(method, LMM_ALPHA, r, exact),
                .sigma = lmm_polynomial(method, LMM_BETA, r, exact),
                .steps = lmm_size(method),
                .order = found->main.order,
                .exact = exact,
                .converged = true,
                .real_part = reals,
                .real_uncertainty = reals + length,
                .imaginary_part = reals + 2 * length,
                .scratch = reals + (POLYNOMIALS + SUMS) * length};
    expand_locus(&g, method, reals + POLYNOMIALS * length);
    const completed done = add_properties(&g, method, found);
    free(reals);
    return done;
}
