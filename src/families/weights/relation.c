#include "families/weights/relation.h"

#include <math.h>

evs_scheme *weights_replaced(const evs_scheme *scheme, const double *values) {
    evs_scheme *copy = scheme_copy(scheme);
    for (size_t j = 0; copy && j < weights_of(copy)->count; j++)
        number_set_double(&weights_of(copy)->at[j], values[j]);
    return copy;
}

void term_exact_offset(const relation_term *t, mpq_ptr offset) {
    if (t->offset)
        mpq_set(offset, t->offset->value);
    else
        mpq_set_si(offset, t->step, 1);
}

size_t relation_mirror(const relation *r, size_t j) {
    mpq_t offset, other;
    mpq_inits(offset, other, NULL);
    term_exact_offset(&r->terms[j], offset);
    mpq_neg(offset, offset);
    size_t m = 0;
    for (; m < r->count; m++) {
        term_exact_offset(&r->terms[m], other);
        if ((m < r->right) == (j < r->right) && mpq_equal(offset, other))
            break;
    }
    mpq_clears(offset, other, NULL);
    return m;
}

void relation_factor(const relation *r, size_t j, size_t k, mpq_ptr factor) {
    const bool left = j >= r->right;
    if (left && k < r->derivative) {
        mpq_set_ui(factor, 0, 1);
        return;
    }
    const size_t power = left ? k - r->derivative : k;
    mpq_t factorial;
    mpq_init(factorial);
    mpz_fac_ui(mpq_numref(factorial), power);
    term_exact_offset(&r->terms[j], factor);
    mpz_pow_ui(mpq_numref(factor), mpq_numref(factor), power);
    mpz_pow_ui(mpq_denref(factor), mpq_denref(factor), power);
    mpq_div(factor, factor, factorial);
    if (left)
        mpq_neg(factor, factor);
    mpq_clear(factorial);
}

double relation_residual(const relation *r, size_t order, stop_hook *stop) {
    mpq_t sum, factor, held;
    mpq_inits(sum, factor, held, NULL);
    double largest = 0;
    for (size_t k = 0; k < r->derivative + order; k++) {
        mpq_set_ui(sum, 0, 1);
        for (size_t j = 0; j < r->count && !stop_asked(stop); j++) {
            relation_factor(r, j, k, factor);
            mpq_set_si(held, r->terms[j].held, 1);
            mpq_mul(factor, factor, r->terms[j].weight ? r->terms[j].weight->value : held);
            mpq_add(sum, sum, factor);
        }
        largest = fmax(largest, fabs(rational_to_double(sum)));
    }
    mpq_clears(sum, factor, held, NULL);
    return stop_happened(stop) ? NAN : largest;
}
