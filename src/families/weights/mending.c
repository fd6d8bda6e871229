/* Givens rotations take in one term at a time, and leave the part of it that the earlier ones cannot
 * accommodate (Golub and Van Loan, Matrix Computations, section 6.5). */
#include "families/weights/mending.h"

#include <math.h>

enum {
    WIDTH = MOST_CHANGES + 1, /* the last column in use is the right-hand side */
    CANCELLED_BITS = 250      /* a difference so much smaller than its parts is 0 */
};

completed mender_start(mender *m, series *s) {
    *m = (mender){.series = s, .changes = reals_new((size_t)(MOST_CHANGES + 2) * WIDTH, USUAL_BITS)};
    if (!m->changes)
        return false;
    m->row = m->changes + WIDTH;
    m->triangle = m->row + WIDTH;
    return true;
}

static mpfr_ptr triangle_row(const mender *m, size_t i) {
    return m->triangle + i * WIDTH;
}

static void set_allowed(const mender *m, const series_term *t, mpfr_ptr allowed) {
    mpfr_mul_d(allowed, t->size, m->allowance.floor, MPFR_RNDN);
    if (!m->allowance.ignores_digits)
        mpfr_add(allowed, allowed, m->allowance.floor > 0 ? t->digits : t->tolerance, MPFR_RNDN);
}

double mender_excess(const mender *m, size_t k) {
    MPFR_DECL_INIT(allowed, 64);
    const series_term t = series_at(m->series, k);
    set_allowed(m, &t, allowed);
    return series_ratio(t.residual, allowed);
}

static void load_term(const mender *m, const mending *fit, size_t k) {
    MPFR_DECL_INIT(allowed, 64);
    const series_term t = series_at(m->series, k);
    for (size_t i = 0; i < fit->count; i++) {
        const unknown u = fit->unknowns[i];
        mpfr_set(&m->row[i], u.term == LEFT_SIDE ? t.left : &t.factors[u.term], MPFR_RNDN);
        if (u.mirror != u.term)
            (relation_parity(m->series->relation, u.term) > 0 ? mpfr_add : mpfr_sub)(
                &m->row[i], &m->row[i], &t.factors[u.mirror], MPFR_RNDN);
    }
    mpfr_neg(&m->row[fit->count], t.residual, MPFR_RNDN);
    set_allowed(m, &t, allowed);
    /* A term of nothing but exact zeros and ones is allowed nothing. */
    if (mpfr_zero_p(allowed))
        mpfr_set_si_2exp(allowed, 1, -CANCELLED_BITS / 2, MPFR_RNDN);
    for (size_t i = 0; i <= fit->count; i++)
        mpfr_div(&m->row[i], &m->row[i], allowed, MPFR_RNDN);
}

/* Rotates the row into the triangle, which changes only if it is to `keep` it. Returns what is left. */
static double rotate(const mender *m, size_t count, bool keep) {
    MPFR_DECL_INIT(cosine, USUAL_BITS);
    MPFR_DECL_INIT(sine, USUAL_BITS);
    MPFR_DECL_INIT(upper, USUAL_BITS);
    MPFR_DECL_INIT(part, USUAL_BITS);
    for (size_t i = 0; i < count; i++) {
        mpfr_ptr above = triangle_row(m, i), row = m->row;
        if (mpfr_zero_p(&row[i]))
            continue;
        mpfr_hypot(upper, &above[i], &row[i], MPFR_RNDN);
        mpfr_div(cosine, &above[i], upper, MPFR_RNDN);
        mpfr_div(sine, &row[i], upper, MPFR_RNDN);
        for (size_t j = i; j <= count; j++) {
            mpfr_fmma(upper, cosine, &above[j], sine, &row[j], MPFR_RNDN);
            mpfr_mul(part, sine, &above[j], MPFR_RNDN);
            mpfr_fms(&row[j], cosine, &row[j], part, MPFR_RNDN);
            if (series_ratio(&row[j], part) < ldexp(1, -CANCELLED_BITS))
                mpfr_set_zero(&row[j], 1);
            if (keep)
                mpfr_set(&above[j], upper, MPFR_RNDN);
        }
    }
    return fabs(real_to_double(&m->row[count]));
}

/* Solves the triangle, in place. */
static void substitute(const mender *m, size_t count, mpfr_ptr x) {
    for (size_t i = count; i--;) {
        mpfr_srcptr row = triangle_row(m, i);
        for (size_t j = i + 1; j < count; j++) {
            mpfr_fms(&x[i], &row[j], &x[j], &x[i], MPFR_RNDN);
            mpfr_neg(&x[i], &x[i], MPFR_RNDN);
        }
        mpfr_div(&x[i], &x[i], &row[i], MPFR_RNDN);
    }
}

/* Errors of one tolerance in each term move a change by no more than its row of the triangle's inverse, times
 * the root of their number. */
static void solve(const mender *m, mending *fit) {
    for (size_t i = 0; i < fit->count; i++) {
        fit->uncertainties[i] = 0;
        mpfr_set(&m->changes[i], &triangle_row(m, i)[fit->count], MPFR_RNDN);
    }
    substitute(m, fit->count, m->changes);
    for (size_t column = 0; column < fit->count; column++) {
        for (size_t i = 0; i < fit->count; i++)
            mpfr_set_d(&m->row[i], i == column ? sqrt((double)fit->reach) : 0, MPFR_RNDN);
        substitute(m, fit->count, m->row);
        for (size_t i = 0; i < fit->count; i++)
            fit->uncertainties[i] = mpfr_number_p(&m->row[i])
                                        ? hypot(fit->uncertainties[i], real_to_double(&m->row[i]))
                                        : INFINITY;
    }
}

void mender_fit(const mender *m, mending *fit) {
    for (size_t i = 0; i < fit->count; i++)
        for (size_t j = i; j <= fit->count; j++)
            mpfr_set_zero(&triangle_row(m, i)[j], 1);
    fit->misfit = 0;
    for (fit->reach = 0; fit->reach < m->series->limit; fit->reach++) {
        load_term(m, fit, fit->reach);
        const double left_over = rotate(m, fit->count, false);
        if (!(left_over <= 1))
            break;
        fit->misfit += left_over * left_over;
        load_term(m, fit, fit->reach);
        rotate(m, fit->count, true);
    }
    solve(m, fit);
}
