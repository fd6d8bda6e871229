#include "families/weights/design/space.h"

#include "numerics/elimination.h"

#include <math.h>
#include <stdlib.h>

enum { LARGEST_WHOLE_WEIGHT = 1000000 }; /* that is printed as an integer */

/* Holds the terms that the family holds, or with none, the left weight nearest 0 at 1. A symmetric space
 * solves for the later of each mirrored pair. */
static void impose_form(elimination *e, const relation *r, bool symmetric) {
    size_t unit = r->right;
    for (size_t j = r->right; j < r->count; j++)
        unit = fabs(term_offset(&r->terms[j])) < fabs(term_offset(&r->terms[unit])) ? j : unit;
    for (size_t j = 0; j < r->count; j++)
        unit = r->terms[j].weight ? unit : r->count;
    for (size_t j = 0; j < r->count; j++) {
        const size_t mirror = symmetric ? relation_mirror(r, j) : r->count;
        if (!r->terms[j].weight || j == unit) {
            mpq_set_si(e->equation[j].value, -1, 1);
            mpq_set_si(e->equation[r->count].value, j == unit ? 1 : r->terms[j].held, 1);
        } else if (mirror < j || (mirror == j && relation_parity(r, j) < 0)) {
            mpq_set_si(e->equation[mirror].value, relation_parity(r, j), 1);
            mpq_set_si(e->equation[j].value, -1, 1);
        }
        elimination_add(e, j, j + 1);
    }
}

/* Pivots are taken from the right side while it has any, which leaves the left side free. Its free entries
 * are the coordinates of the evolution, so checkpoints depend on this choice. */
static void impose_order(elimination *e, const relation *r, bool symmetric, size_t order) {
    for (size_t k = symmetric ? r->derivative % 2 : 0; k < r->derivative + order; k += symmetric ? 2 : 1) {
        for (size_t j = 0; j < r->count && !stop_asked(e->stop); j++)
            relation_factor(r, j, k, e->equation[j].value);
        elimination_add(e, 0, r->right);
    }
}

/* Keeps the right side's free entries in order of their distance from 0. */
static void add_free_entry(weight_space *f, size_t j) {
    size_t k = f->freedom++;
    for (; k && j < f->right && mpfr_cmpabs(&f->offsets[f->free_entry[k - 1]], &f->offsets[j]) > 0; k--)
        f->free_entry[k] = f->free_entry[k - 1];
    f->free_entry[k] = j;
    f->right_freedom += j < f->right;
}

completed space_start(weight_space *f, const weights_kind *kind, const evs_scheme *pattern, size_t order,
                      mpfr_prec_t precision, stop_hook *stop) {
    const relation r = kind->relate(pattern);
    const size_t n = r.count;
    *f = (weight_space){.kind = kind,
                        .pattern = pattern,
                        .derivative = r.derivative,
                        .right = r.right,
                        .entries = n,
                        .symmetric = true,
                        .inverts_left = r.inverts_left,
                        .left = symbol_of(&r).left,
                        .precision = precision,
                        .offsets = reals_new((n + 2) * n, precision)};
    elimination e;
    completed done = elimination_start(&e, n, stop) && f->offsets && numbers_make_matrix(&f->exact, n + 1, n);
    for (size_t j = 0; done && j < n; j++) {
        term_exact_offset(&r.terms[j], f->exact.at->value);
        mpfr_set_q(&f->offsets[j], f->exact.at->value, MPFR_RNDN);
        f->symmetric &= relation_mirror(&r, j) < n;
    }
    if (done) {
        f->base = f->offsets + n;
        f->directions = f->base + n;
        impose_form(&e, &r, f->symmetric);
        impose_order(&e, &r, f->symmetric, order);
        done = !stop_happened(stop);
    }
    for (size_t j = 0; done && j < n; j++)
        if (elimination_is_free(&e, j))
            add_free_entry(f, j);
    for (size_t k = 0; done && k <= f->freedom; k++)
        elimination_vector(&e, k ? f->free_entry[k - 1] : n, numbers_row(&f->exact, k));
    for (size_t i = 0; done && i < (f->freedom + 1) * n; i++)
        mpfr_set_q(&f->base[i], f->exact.at[i].value, MPFR_RNDN);
    elimination_free(&e);
    return done;
}

void space_free(weight_space *f) {
    free(f->offsets);
    numbers_free(&f->exact);
}

void space_member(const weight_space *f, mpfr_srcptr multiples, mpfr_ptr vector) {
    for (size_t j = 0; j < f->entries; j++) {
        mpfr_set(&vector[j], &f->base[j], MPFR_RNDN);
        for (size_t k = 0; k < f->freedom; k++)
            if (!mpfr_zero_p(space_vector(f, k) + j))
                mpfr_fma(&vector[j], &multiples[k], space_vector(f, k) + j, &vector[j], MPFR_RNDN);
    }
}

symbol_side space_left_side(const weight_space *f, mpfr_srcptr vector) {
    symbol_side side = f->left;
    for (size_t j = 0; j < side.count; j++)
        side.weights[j] = real_to_double(&vector[f->right + j]);
    return side;
}

evs_scheme *space_scheme(const weight_space *f, mpfr_srcptr multiples, size_t digits, stop_hook *stop) {
    mpfr_ptr sum = reals_new(2, f->precision + reals_bits(digits));
    evs_scheme *scheme = sum ? scheme_copy(f->pattern) : NULL;
    const relation r = f->kind->relate(scheme ? scheme : f->pattern);
    for (size_t j = 0; scheme && j < f->entries && !stop_asked(stop); j++) {
        if (!r.terms[j].weight)
            continue;
        mpfr_set_q(sum, f->exact.at[j].value, MPFR_RNDN);
        for (size_t k = 0; k < f->freedom; k++) {
            mpfr_mul_q(sum + 1, &multiples[k], numbers_row(&f->exact, k + 1)[j].value, MPFR_RNDN);
            mpfr_add(sum, sum, sum + 1, MPFR_RNDN);
        }
        number_set_rounded(r.terms[j].weight, sum, digits);
        if (mpfr_integer_p(sum) && mpfr_cmpabs_ui(sum, LARGEST_WHOLE_WEIGHT) < 0)
            r.terms[j].weight->form = NUMBER_FRACTION;
    }
    free(sum);
    if (!stop_happened(stop))
        return scheme;
    evs_scheme_free(scheme);
    return NULL;
}
