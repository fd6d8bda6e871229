#include "families/weights/design/space.h"

#include "families/weights/classical.h"

#include <stdlib.h>

enum { HELD = -1 };

/* The order conditions, as rows with a column for each entry and a last one for the constant. Mirrored
 * entries share the column of the first. */
typedef struct elimination {
    weight_space *f;
    int column[SPACE_MOST_ENTRIES];
    int sign[SPACE_MOST_ENTRIES];
    int pivot_row[SPACE_MOST_ENTRIES];
    size_t rows;
    mpfr_ptr matrix, term;
    stop_hook *stop;
} elimination;

static size_t mirror_of(const weight_space *f, size_t j) {
    const size_t from = j < f->right ? 0 : f->right, to = j < f->right ? f->right : f->entries;
    for (size_t k = from; k < to; k++)
        if (mpfr_cmpabs(&f->offsets[k], &f->offsets[j]) == 0 &&
            mpfr_sgn(&f->offsets[k]) == -mpfr_sgn(&f->offsets[j]))
            return k;
    return f->entries;
}

static void set_offsets(weight_space *f) {
    const evs_scheme *p = f->pattern;
    for (size_t j = 0; j < f->entries; j++)
        if (is_adams(p))
            mpfr_set_si(&f->offsets[j], j < 2 ? (long)j : 2 - (long)j, MPFR_RNDN);
        else if (j < f->right || lhs_offsets_of(p)->count)
            mpfr_set_q(&f->offsets[j],
                       (j < f->right ? &offsets_of(p)->at[j] : &lhs_offsets_of(p)->at[j - f->right])->value,
                       MPFR_RNDN);
    f->symmetric = true;
    for (size_t j = 0; j < f->entries; j++)
        f->symmetric &= mirror_of(f, j) < f->entries;
}

/* The base gets the values of the entries that are held. */
static void assign_columns(elimination *e) {
    const weight_space *f = e->f;
    const bool adams = is_adams(f->pattern);
    const size_t unit =
        f->right +
        (lhs_offsets_of(f->pattern)->count ? offsets_nearest_zero(lhs_offsets_of(f->pattern), NULL) : 0);
    for (size_t j = 0; j < f->entries; j++) {
        const size_t mirror = f->symmetric ? mirror_of(f, j) : j;
        const bool odd = f->symmetric && j < f->right && f->derivative % 2;
        e->column[j] = (int)(mirror < j ? mirror : j);
        e->sign[j] = odd && mirror < j ? -1 : 1;
        e->pivot_row[j] = -1;
        if (adams ? j < 2 : j == unit || mirror == unit) {
            e->column[j] = HELD;
            mpfr_set_si(&f->base[j], j ? 1 : -1, MPFR_RNDN);
        } else if (odd && mirror == j) {
            e->column[j] = HELD;
        }
    }
}

static void fill_row(const elimination *e, size_t k, mpfr_ptr row) {
    const weight_space *f = e->f;
    for (size_t j = 0; j <= f->entries; j++)
        mpfr_set_zero(&row[j], 1);
    for (size_t j = 0; j < f->entries && !stop_asked(e->stop); j++) {
        const bool left = j >= f->right;
        if (left && k < f->derivative)
            continue;
        mpfr_pow_ui(e->term, &f->offsets[j], left ? k - f->derivative : k, MPFR_RNDN);
        for (size_t i = 0; left && i < f->derivative; i++)
            mpfr_mul_ui(e->term, e->term, k - i, MPFR_RNDN);
        mpfr_mul_si(e->term, e->term, left ? -e->sign[j] : e->sign[j], MPFR_RNDN);
        if (e->column[j] == HELD)
            mpfr_mul(e->term, e->term, &f->base[j], MPFR_RNDN);
        mpfr_ptr to = &row[e->column[j] == HELD ? f->entries : (size_t)e->column[j]];
        mpfr_add(to, to, e->term, MPFR_RNDN);
    }
}

static void subtract_row(const elimination *e, mpfr_ptr row, mpfr_srcptr other, size_t pivot) {
    if (stop_asked(e->stop))
        return;
    mpfr_neg(e->term, &row[pivot], MPFR_RNDN);
    for (size_t j = 0; j <= e->f->entries && !mpfr_zero_p(e->term); j++)
        if (!mpfr_zero_p(&other[j]))
            mpfr_fma(&row[j], e->term, &other[j], &row[j], MPFR_RNDN);
    mpfr_set_zero(&row[pivot], 1);
}

static size_t largest_in(mpfr_srcptr row, size_t from, size_t to) {
    size_t largest = from;
    for (size_t j = from; j < to; j++)
        largest = mpfr_cmpabs(&row[j], &row[largest]) > 0 ? j : largest;
    return largest;
}

/* Gauss-Jordan. Pivots are taken from the right side while it has any, which leaves the left side free. */
static void add_condition(elimination *e, size_t k) {
    const weight_space *f = e->f;
    const size_t width = f->entries + 1;
    mpfr_ptr row = e->matrix + e->rows * width;
    fill_row(e, k, row);
    mpfr_srcptr largest = &row[largest_in(row, 0, f->entries)];
    if (mpfr_zero_p(largest))
        return;
    const mpfr_exp_t negligible = mpfr_get_exp(largest) - f->precision * 3 / 4;
    for (size_t j = 0; j < f->entries; j++)
        if (e->pivot_row[j] >= 0)
            subtract_row(e, row, e->matrix + (size_t)e->pivot_row[j] * width, j);
    size_t pivot = largest_in(row, 0, f->right);
    if (mpfr_zero_p(&row[pivot]) || mpfr_get_exp(&row[pivot]) < negligible)
        pivot = largest_in(row, f->right, f->entries);
    if (mpfr_zero_p(&row[pivot]) || mpfr_get_exp(&row[pivot]) < negligible)
        return;
    mpfr_set(e->term, &row[pivot], MPFR_RNDN);
    for (size_t j = 0; j < width; j++)
        mpfr_div(&row[j], &row[j], e->term, MPFR_RNDN);
    for (size_t i = 0; i < e->rows; i++)
        subtract_row(e, e->matrix + i * width, row, pivot);
    e->pivot_row[pivot] = (int)e->rows++;
}

/* The vector for a column that is free, or for the constant's. */
static void read_solution(const elimination *e, size_t column, mpfr_ptr vector) {
    for (size_t j = 0; j < e->f->entries; j++) {
        if (e->column[j] == HELD)
            continue;
        const int row = e->pivot_row[e->column[j]];
        if (row < 0)
            mpfr_set_si(&vector[j], e->column[j] == (int)column ? e->sign[j] : 0, MPFR_RNDN);
        else
            mpfr_mul_si(&vector[j], &e->matrix[(size_t)row * (e->f->entries + 1) + column], -e->sign[j],
                        MPFR_RNDN);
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

bool space_start(weight_space *f, const evs_scheme *pattern, size_t order, mpfr_prec_t precision,
                 stop_hook *stop) {
    const bool adams = is_adams(pattern);
    *f = (weight_space){pattern, adams ? 1 : stencil_derivative(pattern),
                        adams ? 2 : weights_of(pattern)->count, .precision = precision};
    const size_t left = adams ? weights_of(pattern)->count : lhs_offsets_of(pattern)->count;
    const size_t n = f->entries = f->right + (left ? left : 1);
    f->offsets = reals_new((n + 2) * n, precision);
    elimination e = {f, .stop = stop, .term = reals_new((n + 1) * (n + 1) + 1, precision)};
    if (f->offsets && e.term) {
        f->base = f->offsets + n;
        f->directions = f->base + n;
        e.matrix = e.term + 1;
        set_offsets(f);
        assign_columns(&e);
        for (size_t k = 0; k < f->derivative + order && !stop_asked(stop); k++)
            if (!f->symmetric || k % 2 == f->derivative % 2)
                add_condition(&e, k);
        read_solution(&e, n, f->base);
        for (size_t j = 0; j < n; j++)
            if (e.column[j] == (int)j && e.pivot_row[j] < 0)
                add_free_entry(f, j);
        for (size_t k = 0; k < f->freedom; k++)
            read_solution(&e, f->free_entry[k], f->directions + k * n);
    }
    free(e.term);
    return f->base && !stop_happened(stop);
}

void space_free(weight_space *f) {
    free(f->offsets);
}

void space_member(const weight_space *f, mpfr_srcptr multiples, mpfr_ptr vector) {
    for (size_t j = 0; j < f->entries; j++) {
        mpfr_set(&vector[j], &f->base[j], MPFR_RNDN);
        for (size_t k = 0; k < f->freedom; k++)
            if (!mpfr_zero_p(&f->directions[k * f->entries + j]))
                mpfr_fma(&vector[j], &multiples[k], &f->directions[k * f->entries + j], &vector[j],
                         MPFR_RNDN);
    }
}

/* Makes a member meet its order to more digits. */
static bool refine_member(const weight_space *f, size_t order, mpfr_ptr vector, stop_hook *stop) {
    weight_space fine;
    const bool ready = space_start(&fine, f->pattern, order, mpfr_get_prec(vector), stop);
    if (ready) {
        /* Its pivots may differ, so its multiples are read from the entries. */
        for (size_t k = 0; k < fine.freedom; k++)
            mpfr_set(&vector[f->entries + k], &vector[fine.free_entry[k]], MPFR_RNDN);
        space_member(&fine, vector + f->entries, vector);
    }
    space_free(&fine);
    return ready;
}

evs_scheme *space_scheme(const weight_space *f, size_t order, mpfr_srcptr multiples, size_t digits,
                         stop_hook *stop) {
    mpfr_ptr vector = reals_new(2 * f->entries, f->precision + reals_bits(digits));
    if (!vector)
        return NULL;
    space_member(f, multiples, vector);
    evs_scheme *scheme =
        digits <= SPACE_DIGITS || refine_member(f, order, vector, stop) ? scheme_copy(f->pattern) : NULL;
    if (scheme) {
        const numbers *lists[] = {weights_of(scheme), lhs_weights_of(scheme)};
        mpfr_srcptr next = is_adams(scheme) ? vector + f->right : vector;
        for (size_t side = 0; side < 2; side++)
            for (size_t j = 0; j < lists[side]->count; j++, next++) {
                number_set_rounded(&lists[side]->at[j], next, digits);
                if (mpfr_integer_p(next) && mpfr_cmpabs_ui(next, 1000000) < 0)
                    lists[side]->at[j].form = NUMBER_FRACTION;
            }
    }
    free(vector);
    return scheme;
}
