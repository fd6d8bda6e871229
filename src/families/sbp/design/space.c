#include "families/sbp/design/space.h"

#include <assert.h>
#include <math.h>

/* The interior's weight that takes row i to column j, where j is beyond i; NULL if it does not reach. */
static mpq_srcptr weight_between(const sbp_space *f, size_t i, size_t j) {
    return j - i <= f->interior->weights.count ? f->interior->weights.at[j - i - 1].value : NULL;
}

static void multiply_by_power(mpq_ptr value, size_t base, size_t power) {
    for (size_t k = 0; k < power; k++)
        mpz_mul_ui(mpq_numref(value), mpq_numref(value), base);
    mpq_canonicalize(value);
}

/* Summing by parts x^a against x^b, where a + b = n, leaves S out:
 * n sum H_i i^(n-1) = the sum over i < rows <= j of w_(j-i) (i^a j^b + i^b j^a). */
static void pose_quadrature(sbp_space *f, size_t n, mpq_ptr term) {
    mpq_ptr constant = f->norms.equation[f->rows].value;
    for (size_t i = 0; i < f->rows; i++) {
        mpq_ptr coefficient = f->norms.equation[i].value;
        mpq_set_ui(coefficient, n, 1);
        multiply_by_power(coefficient, i, n - 1);
        mpq_add(constant, constant, coefficient);
        for (size_t j = f->rows; weight_between(f, i, j); j++)
            for (size_t side = 0; side < 2; side++) {
                mpq_set(term, weight_between(f, i, j));
                multiply_by_power(term, side ? i : j, n / 2);
                multiply_by_power(term, side ? j : i, n - n / 2);
                mpq_sub(constant, constant, term);
            }
    }
}

/* Leja's points, each as far as can be from those before. Their Lagrange polynomials stay small, so rounding
 * the free entries moves the others little. */
static void choose_pivots(sbp_space *f) {
    for (f->pivots = 0; f->pivots <= f->order && f->pivots < f->rows; f->pivots++) {
        double farthest = 0;
        for (size_t i = 0; i < f->rows; i++) {
            double product = 1;
            for (size_t a = 0; a < f->pivots; a++)
                product *= fabs((double)i - (double)f->pivot[a]);
            f->pivot[f->pivots] = product > farthest ? i : f->pivot[f->pivots];
            farthest = fmax(farthest, product);
        }
        f->is_pivot[f->pivot[f->pivots]] = true;
    }
}

/* At most six factors of at most 80, so that a long holds every product. */
static void tabulate(sbp_space *f, size_t point, size_t a) {
    long value = 1, slope = 0, divisor = 1;
    for (size_t b = 0; b < f->pivots; b++) {
        if (b == a)
            continue;
        const long distance = (long)point - (long)f->pivot[b];
        slope = slope * distance + value;
        value *= distance;
        divisor *= (long)f->pivot[a] - (long)f->pivot[b];
    }
    mpq_ptr places[] = {numbers_row(&f->values, point)[a].value, numbers_row(&f->slopes, point)[a].value};
    for (size_t k = 0; k < 2; k++) {
        mpz_set_si(mpq_numref(places[k]), k ? slope : value);
        mpz_set_si(mpq_denref(places[k]), divisor);
        mpq_canonicalize(places[k]);
    }
}

completed sbp_space_start(sbp_space *f, const sbp_interior *interior, size_t order, size_t rows) {
    assert(order <= SBP_MOST_BOUNDARY_ORDER && 2 * order <= interior->order);
    assert(interior->weights.count <= rows && rows <= SBP_MOST_ROWS);
    *f = (sbp_space){.interior = interior, .rows = rows, .order = order, .solvable = true};
    choose_pivots(f);
    const size_t points = rows + interior->weights.count;
    if (!elimination_start(&f->norms, rows, NULL) || !numbers_make_matrix(&f->values, points, f->pivots) ||
        !numbers_make_matrix(&f->slopes, points, f->pivots))
        return false;
    mpq_t term;
    mpq_init(term);
    for (size_t n = 1; n <= 2 * order; n++) {
        pose_quadrature(f, n, term);
        f->solvable &= elimination_add(&f->norms, 0, rows);
    }
    mpq_clear(term);
    for (size_t point = 0; point < points; point++)
        for (size_t a = 0; a < f->pivots; a++)
            tabulate(f, point, a);
    return true;
}

void sbp_space_free(sbp_space *f) {
    elimination_free(&f->norms);
    numbers_free(&f->values);
    numbers_free(&f->slopes);
    *f = (sbp_space){0};
}

static void set_rounded(number *to, double value, long places) {
    number_set_double(to, value);
    number_round_to_place(to, -places);
    to->form = NUMBER_FRACTION;
}

static void add_one(mpq_ptr value) {
    mpz_add(mpq_numref(value), mpq_numref(value), mpq_denref(value));
}

static void complete_norm(const sbp_space *f, const double *wanted, long places, number *norm, mpq_ptr term) {
    for (size_t i = 0; i < f->rows; i++)
        if (elimination_is_free(&f->norms, i))
            set_rounded(&norm[i], wanted[i] - 1, places);
    for (size_t i = 0; i < f->rows; i++) {
        if (elimination_is_free(&f->norms, i))
            continue;
        const number *row = numbers_row(&f->norms.rows, i);
        mpq_neg(norm[i].value, row[f->rows].value);
        for (size_t j = 0; j < f->rows; j++) {
            mpq_mul(term, row[j].value, norm[j].value);
            if (j != i)
                mpq_sub(norm[i].value, norm[i].value, term);
        }
    }
    for (size_t i = 0; i < f->rows; i++)
        add_one(norm[i].value);
}

/* Row i is exact for pivot a's Lagrange polynomial l, which is 0 at the other pivots: Q l = H l'. */
static void complete_entry(const sbp_space *f, sbp_closure *c, size_t i, size_t a, mpq_ptr term) {
    const number *row = numbers_row(&c->skew, i);
    mpq_ptr entry = numbers_row(&c->skew, i)[f->pivot[a]].value;
    mpq_mul(entry, c->norm.at[i].value, numbers_row(&f->slopes, i)[a].value);
    if (!i) {
        mpq_div_2exp(term, f->values.at[a].value, 1);
        mpq_add(entry, entry, term);
    }
    for (size_t j = 0; j < f->rows || weight_between(f, i, j); j++)
        if (j >= f->rows || !f->is_pivot[j]) {
            mpq_mul(term, j < f->rows ? row[j].value : weight_between(f, i, j),
                    numbers_row(&f->values, j)[a].value);
            mpq_sub(entry, entry, term);
        }
    mpq_neg(numbers_row(&c->skew, f->pivot[a])[i].value, entry);
}

completed sbp_space_close(const sbp_space *f, const double *norm, const double *skew, long places,
                          sbp_closure *out) {
    const size_t rows = f->rows;
    if (!numbers_resize(&out->norm, rows) || !numbers_make_matrix(&out->skew, rows, rows))
        return false;
    mpq_t term;
    mpq_init(term);
    complete_norm(f, norm, places, out->norm.at, term);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < i && !f->is_pivot[i]; j++)
            if (!f->is_pivot[j]) {
                set_rounded(&out->skew.at[i * rows + j], skew[i * rows + j], places);
                mpq_neg(out->skew.at[j * rows + i].value, out->skew.at[i * rows + j].value);
            }
    for (size_t i = 0; i < rows; i++)
        for (size_t a = 0; a < f->pivots && !f->is_pivot[i]; a++)
            complete_entry(f, out, i, a, term);
    for (size_t b = 0; b < f->pivots; b++)
        for (size_t a = 0; a < b; a++)
            complete_entry(f, out, f->pivot[b], a, term);
    mpq_clear(term);
    return true;
}

static completed fill_operator(evs_scheme *op, const sbp_space *f, const sbp_closure *c) {
    const size_t rows = f->rows, reach = f->interior->weights.count;
    numbers *offsets = &op->array[SBP_OFFSETS], *weights = &op->array[SBP_WEIGHTS];
    if (!numbers_resize(offsets, 2 * reach + 1) || !numbers_resize(weights, 2 * reach + 1) ||
        !numbers_copy(&op->array[SBP_NORM], &c->norm) ||
        !numbers_make_matrix(&op->array[SBP_BOUNDARY], rows, rows + reach))
        return false;
    for (size_t k = 0; k <= 2 * reach; k++)
        mpq_set_si(offsets->at[k].value, (long)k - (long)reach, 1);
    for (size_t k = 1; k <= reach; k++) {
        mpq_set(weights->at[reach + k].value, weight_between(f, 0, k));
        mpq_neg(weights->at[reach - k].value, weight_between(f, 0, k));
    }
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < rows || weight_between(f, i, j); j++) {
            mpq_ptr entry = numbers_row(&op->array[SBP_BOUNDARY], i)[j].value;
            mpq_set(entry, j < rows ? c->skew.at[i * rows + j].value : weight_between(f, i, j));
            if (!i && !j)
                mpq_set_si(entry, -1, 2);
            /* A norm that rounding has made 0 is left for the caller to reject. */
            if (!number_is_zero(&c->norm.at[i]))
                mpq_div(entry, entry, c->norm.at[i].value);
        }
    return true;
}

evs_scheme *sbp_space_operator(const sbp_space *f, const double *norm, const double *skew, long places) {
    sbp_closure c = {0};
    evs_scheme *op = scheme_new(&sbp_family);
    if (op && !(sbp_space_close(f, norm, skew, places, &c) && fill_operator(op, f, &c))) {
        evs_scheme_free(op);
        op = NULL;
    }
    numbers_free(&c.norm);
    numbers_free(&c.skew);
    return op;
}
