/* The compact stencil of highest order, in exact arithmetic.
 *
 * Whatever the left side, the right side is fixed by interpolation, and is exact for polynomials below its
 * number of points. What is left is that the left side give 0 on x^j times the product of (x - offset), for
 * as many j as it can. */
#include "families/weights/classical.h"

#include <stdlib.h>

/* The M-th derivative at x. */
static void derivative_at(const numbers *polynomial, size_t shift, size_t derivative, mpq_srcptr x,
                          mpq_ptr value, mpq_ptr term) {
    mpq_set_ui(value, 0, 1);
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

static void expand_product(numbers *polynomial, const numbers *offsets, mpq_ptr term) {
    mpq_set_ui(polynomial->at[0].value, 1, 1);
    for (size_t j = 0; j < offsets->count; j++)
        for (size_t k = j + 2; k--;) {
            mpq_mul(term, polynomial->at[k].value, offsets->at[j].value);
            mpq_neg(polynomial->at[k].value, term);
            if (k)
                mpq_add(polynomial->at[k].value, polynomial->at[k].value, polynomial->at[k - 1].value);
        }
}

/* `basis` holds `count` left sides as rows. Removes one, and makes the others meet one more condition. */
static size_t impose(numbers *basis, size_t count, const numbers *condition, numbers *misses, mpq_ptr term,
                     stop_hook *stop) {
    const size_t m = condition->count;
    size_t pivot = count;
    for (size_t i = 0; i < count; i++) {
        mpq_set_ui(misses->at[i].value, 0, 1);
        for (size_t l = 0; l < m && !stop_asked(stop); l++) {
            mpq_mul(term, basis->at[i * m + l].value, condition->at[l].value);
            mpq_add(misses->at[i].value, misses->at[i].value, term);
        }
        pivot = number_is_zero(&misses->at[i]) ? pivot : i;
    }
    if (pivot == count || stop_happened(stop))
        return count;
    for (size_t i = 0; i < pivot; i++) {
        mpq_div(misses->at[i].value, misses->at[i].value, misses->at[pivot].value);
        for (size_t l = 0; l < m && !stop_asked(stop); l++) {
            mpq_mul(term, misses->at[i].value, basis->at[pivot * m + l].value);
            mpq_sub(basis->at[i * m + l].value, basis->at[i * m + l].value, term);
        }
    }
    for (size_t l = 0; l < m; l++)
        mpq_swap(basis->at[pivot * m + l].value, basis->at[(count - 1) * m + l].value);
    return count - 1;
}

size_t offsets_nearest_zero(const numbers *offsets, const numbers *weights) {
    size_t nearest = offsets->count;
    double least = 0;
    for (size_t l = 0; l < offsets->count; l++) {
        const double offset = number_to_double(&offsets->at[l]), distance = offset < 0 ? -offset : offset;
        if ((!weights || !number_is_zero(&weights->at[l])) &&
            (nearest == offsets->count || distance < least)) {
            nearest = l;
            least = distance;
        }
    }
    return nearest;
}

static bool find_left_side(evs_scheme *s, mpq_ptr term, stop_hook *stop) {
    const size_t m = s->array[FD_LHS_OFFSETS].count;
    numbers product = {0}, basis = {0}, condition = {0}, misses = {0};
    const bool ready = numbers_resize(&product, s->array[FD_OFFSETS].count + 1) &&
                       numbers_resize(&basis, m * m) && numbers_resize(&condition, m) &&
                       numbers_resize(&misses, m) && numbers_resize(&s->array[FD_LHS_WEIGHTS], m);
    if (ready) {
        expand_product(&product, &s->array[FD_OFFSETS], term);
        for (size_t l = 0; l < m; l++)
            mpq_set_ui(basis.at[l * m + l].value, 1, 1);
        /* Where a left offset is none of the right's, the conditions run out of solutions; where all are,
         * their slopes do. */
        for (size_t count = m, shift = 0;
             count > 1 && shift < (stencil_derivative(s) + 2) * m && !stop_asked(stop); shift++) {
            for (size_t l = 0; l < m && !stop_asked(stop); l++)
                derivative_at(&product, shift, stencil_derivative(s), s->array[FD_LHS_OFFSETS].at[l].value,
                              condition.at[l].value, term);
            count = impose(&basis, count, &condition, &misses, term, stop);
        }
        const size_t unit = offsets_nearest_zero(&s->array[FD_LHS_OFFSETS], &basis);
        for (size_t l = 0; l < m && !stop_asked(stop); l++)
            mpq_div(s->array[FD_LHS_WEIGHTS].at[l].value, basis.at[l].value, basis.at[unit].value);
    }
    numbers_free(&product);
    numbers_free(&basis);
    numbers_free(&condition);
    numbers_free(&misses);
    return ready && !stop_happened(stop);
}

static bool find_right_side(evs_scheme *s, mpq_ptr term, stop_hook *stop) {
    numbers shifted = {0};
    bool done = numbers_resize(&shifted, s->array[FD_OFFSETS].count) &&
                numbers_resize(&s->array[FD_WEIGHTS], s->array[FD_OFFSETS].count);
    for (size_t l = 0; done && l < s->array[FD_LHS_OFFSETS].count; l++) {
        for (size_t j = 0; j < shifted.count; j++)
            mpq_sub(shifted.at[j].value, s->array[FD_OFFSETS].at[j].value,
                    s->array[FD_LHS_OFFSETS].at[l].value);
        evs_scheme *explicit = classical_stencil_until(&shifted, stencil_derivative(s), stop);
        done = explicit;
        for (size_t j = 0; done && j < shifted.count; j++) {
            mpq_mul(term, explicit->array[FD_WEIGHTS].at[j].value, s->array[FD_LHS_WEIGHTS].at[l].value);
            mpq_add(s->array[FD_WEIGHTS].at[j].value, s->array[FD_WEIGHTS].at[j].value, term);
        }
        evs_scheme_free(explicit);
    }
    numbers_free(&shifted);
    return done;
}

evs_scheme *classical_compact(const numbers *offsets, const numbers *lhs_offsets, size_t derivative,
                              stop_hook *stop) {
    evs_scheme *s = stencil_new(offsets, derivative);
    if (!s)
        return NULL;
    mpq_t term;
    mpq_init(term);
    const bool done = numbers_copy(&s->array[FD_LHS_OFFSETS], lhs_offsets) && find_left_side(s, term, stop) &&
                      find_right_side(s, term, stop);
    mpq_clear(term);
    if (done)
        return s;
    evs_scheme_free(s);
    return NULL;
}
