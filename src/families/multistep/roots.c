#include "families/multistep/roots.h"

#include "numerics/polynomial.h"

#include <math.h>
#include <stdlib.h>

enum { PATH_POINTS = 8 };

/* A straight path between the roots of a cluster rises a little above the perturbation that split it. */
static const long double path_margin = 2;

uncertain_polynomial lmm_polynomial(const evs_scheme *method, size_t array, const rounding *r, bool exact) {
    uncertain_polynomial p = {.degree = lmm_size(method)};
    MPFR_DECL_INIT(value, USUAL_BITS);
    for (size_t j = 0; j <= p.degree; j++) {
        const number *entry = lmm_coefficient(method, array, j);
        mpfr_set_q(value, entry->value, MPFR_RNDN);
        p.at[j] = mpfr_get_ld(value, MPFR_RNDN);
        /* An explicit method stays one, however its 0 was printed. */
        const bool is_sure = exact || (j == p.degree && number_is_zero(entry));
        p.uncertainty[j] = is_sure ? r->floor * cabsl(p.at[j]) : rounding_uncertainty(r, entry);
    }
    return p;
}

uncertain_polynomial characteristic_at(const uncertain_polynomial *rho, const uncertain_polynomial *sigma,
                                       wide_complex z) {
    uncertain_polynomial p = *rho;
    for (size_t j = 0; j <= p.degree; j++) {
        p.at[j] -= z * sigma->at[j];
        p.uncertainty[j] += cabsl(z) * sigma->uncertainty[j];
    }
    return p;
}

long double uncertainty_at(const uncertain_polynomial *p, long double modulus) {
    long double sum = 0;
    for (size_t j = p->degree + 1; j--;)
        sum = sum * modulus + p->uncertainty[j];
    return sum;
}

static bool can_move(const uncertain_polynomial *p, wide_complex root, wide_complex to) {
    for (int i = PATH_POINTS; i > 0; i--) {
        const wide_complex z = root + (to - root) * i / PATH_POINTS;
        if (!(cabsl(wide_polynomial_at(p->at, p->degree, z)) <= path_margin * uncertainty_at(p, cabsl(z))))
            return false;
    }
    return true;
}

root_census roots_count(const uncertain_polynomial *p) {
    if (p->at[p->degree] == 0)
        return (root_census){.largest = INFINITY, .outside = 1, .converged = true};
    wide_complex roots[MAX_AB_STEPS];
    root_census census = {.converged = aberth_roots(p->at, p->degree, roots)};
    for (size_t i = 0; i < p->degree; i++) {
        const long double modulus = cabsl(roots[i]);
        const bool on_circle = modulus > 0 && can_move(p, roots[i], roots[i] / modulus);
        census.largest = fmax(census.largest, (double)modulus);
        census.on_circle += on_circle;
        census.outside += !on_circle && !(modulus <= 1);
        for (size_t j = 0; on_circle && j < p->degree; j++)
            census.multiple_on_circle |= j != i && can_move(p, roots[i], roots[j]);
    }
    return census;
}

/* For a monic p with reversal p*, let q = (p - p(0) p*) / z. The root condition holds for p
 * just if |p(0)| < 1 and it holds for q, or q = 0 and all roots of p' lie inside the circle (Miller, J. Inst.
 * Maths Applics 8, 1971). `q` is room for as many coefficients. */
static bool passes_miller(number *p, number *q, size_t degree, mpq_ptr factor) {
    bool strictly_inside = false;
    for (; degree; degree--) {
        bool vanishes = true;
        mpq_div(factor, p[0].value, p[degree].value);
        for (size_t j = 0; j < degree; j++) {
            mpq_mul(q[j].value, factor, p[degree - 1 - j].value);
            mpq_sub(q[j].value, p[j + 1].value, q[j].value);
            vanishes &= number_is_zero(&q[j]);
        }
        if (vanishes ? strictly_inside : mpz_cmpabs(mpq_numref(factor), mpq_denref(factor)) >= 0)
            return false;
        strictly_inside |= vanishes;
        for (size_t j = 0; vanishes && j < degree; j++) {
            mpq_set_ui(factor, j + 1, 1);
            mpq_mul(q[j].value, factor, p[j + 1].value);
        }
        for (size_t j = 0; j < degree; j++)
            mpq_div(p[j].value, q[j].value, q[degree - 1].value);
    }
    return true;
}

completed roots_condition_holds(const evs_scheme *method, bool *holds) {
    const size_t length = lmm_size(method) + 1;
    numbers room = {0};
    if (!numbers_resize(&room, 2 * length + 1))
        return false;
    for (size_t j = 0; j < length; j++)
        number_set(&room.at[j], lmm_coefficient(method, LMM_ALPHA, j));
    *holds = !number_is_zero(&room.at[length - 1]) &&
             passes_miller(room.at, room.at + length, length - 1, room.at[2 * length].value);
    numbers_free(&room);
    return true;
}

typedef struct stepper {
    size_t steps;
    double alpha[MAX_AB_STEPS + 1], beta[MAX_AB_STEPS + 1];
} stepper;

/* The Schur-Cohn test of whether all roots lie inside the unit circle, which is quick enough for a picture.
 */
static bool is_stable(void *state, double complex z) {
    const stepper *s = state;
    double complex monic[MAX_AB_STEPS + 1], reduced[MAX_AB_STEPS + 1]; /* from the highest power down */
    const double complex scale = 1 / (s->alpha[s->steps] - z * s->beta[s->steps]);
    for (size_t i = 0; i <= s->steps; i++)
        monic[i] = scale * (s->alpha[s->steps - i] - z * s->beta[s->steps - i]);
    for (size_t degree = s->steps; degree > 0; degree--) {
        const double margin = 1 - squared_modulus(monic[degree]);
        if (!(margin > 0))
            return false;
        for (size_t i = 1; i < degree; i++)
            reduced[i] = (monic[i] - monic[degree] * conj(monic[degree - i])) / margin;
        for (size_t i = 1; i < degree; i++)
            monic[i] = reduced[i];
    }
    return true;
}

completed lmm_portray(const evs_scheme *method, portrait *out) {
    stepper *s = malloc(sizeof *s);
    if (!s)
        return false;
    s->steps = lmm_size(method);
    for (size_t j = 0; j <= s->steps; j++) {
        s->alpha[j] = number_to_double(lmm_coefficient(method, LMM_ALPHA, j));
        s->beta[j] = number_to_double(lmm_coefficient(method, LMM_BETA, j));
    }
    *out = (portrait){.is_stable = is_stable, .state = s};
    return true;
}
