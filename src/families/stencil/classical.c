/* The stencil of highest order, in exact arithmetic.
 *
 * Whatever the left side, the right side is fixed by interpolation, and is exact for polynomials below its
 * number of points. What is left is that the left side give 0 on x^j times the product of (offset - x), for
 * as many j as it can. That is far quicker than solving for both sides at once. */
#include "families/stencil/stencil.h"

#include "numerics/elimination.h"
#include "numerics/lagrange.h"

#include <math.h>

/* The M-th derivative of x^shift times the polynomial, over M!. */
static void derivative_at(const numbers *polynomial, size_t shift, size_t derivative, mpq_srcptr x,
                          mpq_ptr value, mpq_ptr term) {
    for (size_t power = polynomial->count + shift; power-- > derivative;) {
        mpq_mul(value, value, x);
        if (power < shift)
            continue;
        mpq_set_ui(term, 1, 1);
        mpz_bin_uiui(mpq_numref(term), power, derivative);
        mpq_mul(term, term, polynomial->at[power - shift].value);
        mpq_add(value, value, term);
    }
}

/* Makes 1 of the weight nearest offset 0 that is not 0. */
static void normalise(const numbers *offsets, const numbers *weights, mpq_ptr unit) {
    double nearest = INFINITY;
    for (size_t l = 0; l < offsets->count; l++)
        if (!number_is_zero(&weights->at[l]) && fabs(number_to_double(&offsets->at[l])) < nearest) {
            nearest = fabs(number_to_double(&offsets->at[l]));
            mpq_set(unit, weights->at[l].value);
        }
    for (size_t l = 0; l < offsets->count; l++)
        mpq_div(weights->at[l].value, weights->at[l].value, unit);
}

static completed find_left_side(evs_scheme *s, mpq_ptr term, stop_hook *stop) {
    const numbers *left = &s->array[FD_LHS_OFFSETS];
    const size_t m = left->count, derivative = stencil_derivative(s);
    numbers product = {0};
    elimination e;
    completed done = elimination_start(&e, m, stop) && numbers_resize(&product, offsets_of(s)->count + 1) &&
                     numbers_resize(&s->array[FD_LHS_WEIGHTS], m);
    if (done)
        lagrange_product(offsets_of(s), offsets_of(s)->count, &product, stop);
    /* Where a left offset is none of the right's, the conditions run out of solutions; where all are, their
     * slopes do. */
    for (size_t shift = 0; done && e.rank + 1 < m && shift < (derivative + 2) * m; shift++) {
        for (size_t l = 0; l < m && !stop_asked(stop); l++)
            derivative_at(&product, shift, derivative, left->at[l].value, e.equation[l].value, term);
        elimination_add(&e, 0, m);
        done = !stop_happened(stop);
    }
    size_t first_free = 0;
    while (done && !elimination_is_free(&e, first_free))
        first_free++;
    if (done) {
        elimination_vector(&e, first_free, s->array[FD_LHS_WEIGHTS].at);
        normalise(left, &s->array[FD_LHS_WEIGHTS], term);
    }
    elimination_free(&e);
    numbers_free(&product);
    return done;
}

/* The left side takes x^k to M! times the sum of l binomial(k, M) p^(k-M). Without one, that is 0 for k > M.
 */
static completed find_right_side(evs_scheme *s, mpq_ptr term, stop_hook *stop) {
    const relation r = stencil_kind.relate(s);
    numbers on_powers = {0};
    completed done = numbers_resize(&on_powers, r.inverts_left ? offsets_of(s)->count : r.derivative + 1);
    for (size_t k = r.derivative; done && k < on_powers.count; k++) {
        mpq_ptr sum = on_powers.at[k].value;
        for (size_t j = r.right; j < r.count && !stop_asked(stop); j++) {
            relation_factor(&r, j, k, term);
            if (r.terms[j].weight)
                mpq_mul(term, term, r.terms[j].weight->value);
            mpq_sub(sum, sum, term);
        }
        mpq_set_ui(term, 1, 1);
        mpz_fac_ui(mpq_numref(term), k);
        mpq_mul(sum, sum, term);
    }
    done = done && lagrange_weights(offsets_of(s), &on_powers, &s->array[FD_WEIGHTS], stop);
    numbers_free(&on_powers);
    return done;
}

evs_scheme *classical_stencil(const numbers *offsets, const numbers *lhs_offsets, size_t derivative,
                              stop_hook *stop) {
    evs_scheme *s = scheme_new(&stencil_family);
    mpq_t term;
    mpq_init(term);
    completed done =
        s && numbers_copy(&s->array[FD_OFFSETS], offsets) && numbers_resize(&s->array[FD_DERIVATIVE], 1);
    if (done)
        mpq_set_ui(s->array[FD_DERIVATIVE].at->value, derivative, 1);
    if (done && lhs_offsets && lhs_offsets->count)
        done = numbers_copy(&s->array[FD_LHS_OFFSETS], lhs_offsets) && find_left_side(s, term, stop);
    done = done && find_right_side(s, term, stop);
    mpq_clear(term);
    if (done)
        return s;
    evs_scheme_free(s);
    return NULL;
}

size_t offsets_shared(const numbers *offsets, const numbers *lhs_offsets) {
    size_t shared = 0;
    for (const number *right = offsets->at; right < offsets->at + offsets->count; right++) {
        shared += !lhs_offsets->count && number_is_zero(right);
        for (size_t l = 0; l < lhs_offsets->count; l++)
            shared += mpq_equal(right->value, lhs_offsets->at[l].value) != 0;
    }
    return shared;
}

/* A filter's error is a sum of values at n distinct points, which cannot vanish on all of 1, x, ... x^(n-1).
 * On n points, an explicit stencil gains one order over n - M just if it also gives 0 on the product. */
completed stencil_highest_order(const evs_scheme *stencil, stop_hook *stop, size_t *order) {
    const size_t points = stencil_size(stencil), left = stencil->array[FD_LHS_WEIGHTS].count;
    const size_t derivative = stencil_derivative(stencil);
    if (!derivative) {
        *order = points + (left ? left : 1) -
                 offsets_shared(offsets_of(stencil), &stencil->array[FD_LHS_OFFSETS]) - 1;
        return true;
    }
    numbers product = {0};
    if (!numbers_resize(&product, derivative + 1))
        return false;
    lagrange_product(offsets_of(stencil), points, &product, stop);
    *order = left ? points + left + 1 : points - derivative + number_is_zero(&product.at[derivative]);
    numbers_free(&product);
    return !stop_happened(stop);
}
