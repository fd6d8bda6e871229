#include "families/weights/series.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum {
    BITS_PER_TERM = 8, /* that the sums cancel by */
    LOST_BITS = 64,    /* a sum this far above the working precision is rounding */
    SHORT_OFFSET = 6,  /* digits, up to which an offset is taken as exact */
    TERMS_THAT_SHOW_PRECISION = 6
};

enum { RESIDUAL, TOLERANCE, DIGITS, PRINTED, SIZE, LEFT, FACTORS };
enum { SUM, PRODUCT, WORK };

/* The floor is a share of the terms' sizes, and in a wide stencil a true error term can lie under it. It
 * shows by being this much larger than all the residuals before it, even if those are exact zeros. */
static const double standing_out = 1e10, least_ratio = 1e-60;

/* An offset such as 0.33333333 is rounded too. */
static double offset_share(const number *offset) {
    if (!offset || offset->form == NUMBER_FRACTION || number_is_zero(offset))
        return 0;
    if (offset->form == NUMBER_DOUBLE)
        return DOUBLE_UNCERTAINTY;
    return offset->digits <= SHORT_OFFSET
               ? 0
               : pow(10, (double)offset->last_place) / fabs(number_to_double(offset));
}

/* Weights such as 0.5625 and 1.125 are exact, however many zeros follow. */
static double as_printed(const number *weight) {
    const double unit = rounding_as_printed(weight, ALWAYS_SHORT + 1);
    return rounding_is_simple_fraction(weight, unit) ? 0 : unit;
}

static struct weight_uncertainty uncertainty_of(const rounding *r, const relation_term *t) {
    if (!t->weight)
        return (struct weight_uncertainty){0};
    return (struct weight_uncertainty){
        .by_rules = rounding_uncertainty(r, t->weight),
        .by_digits = rounding_of_digits(r, t->weight),
        .as_printed = r->rules.find_suspects ? as_printed(t->weight) : 0,
        .by_offset = r->rules.certified_digits ? 0 : offset_share(t->offset) * fabs(term_weight(t))};
}

completed series_start(series *s, const relation *given, size_t highest, const rounding *r) {
    const mpfr_prec_t precision = r->precision + BITS_PER_TERM * (mpfr_prec_t)given->count;
    *s = (series){.relation = given,
                  .rounding = r,
                  .limit = given->derivative + highest,
                  .columns = FACTORS + (r->rules.find_suspects ? given->count : 0),
                  .powers = reals_new(given->count + WORK, precision)};
    s->table = reals_new((s->limit + 1) * s->columns, USUAL_BITS);
    if (!s->table || !s->powers)
        return false;
    s->work = s->powers + given->count;
    for (size_t j = 0; j < given->count; j++)
        s->uncertainty[j] = uncertainty_of(r, &given->terms[j]);
    return true;
}

void series_free(series *s) {
    free(s->table);
    free(s->powers);
}

/* Takes weight j's factor from term k - 1 to term k: see relation_factor. */
static void advance(const series *s, size_t j, size_t k) {
    const relation_term *t = &s->relation->terms[j];
    const bool left = j >= s->relation->right;
    const size_t first = left ? s->relation->derivative : 0;
    mpfr_ptr factor = &s->powers[j];
    if (k == first)
        mpfr_set_si(factor, left ? -1 : 1, MPFR_RNDN);
    if (k <= first)
        return;
    if (t->offset)
        mpfr_mul_q(factor, factor, t->offset->value, MPFR_RNDN);
    else
        mpfr_mul_si(factor, factor, t->step, MPFR_RNDN);
    mpfr_div_ui(factor, factor, k - first, MPFR_RNDN);
}

static void add_carried(mpfr_ptr sum, mpfr_srcptr factor, double uncertainty) {
    if (uncertainty == 0)
        return;
    MPFR_DECL_INIT(carried, 64);
    mpfr_abs(carried, factor, MPFR_RNDN);
    mpfr_mul_d(carried, carried, uncertainty, MPFR_RNDN);
    mpfr_add(sum, sum, carried, MPFR_RNDN);
}

static void add_weight(const series *s, size_t j, size_t k, mpfr_ptr row) {
    const relation_term *t = &s->relation->terms[j];
    const struct weight_uncertainty *u = &s->uncertainty[j];
    mpfr_srcptr factor = &s->powers[j];
    mpfr_ptr product = &s->work[PRODUCT];
    if (t->weight)
        mpfr_mul_q(product, factor, t->weight->value, MPFR_RNDN);
    else
        mpfr_mul_si(product, factor, t->held, MPFR_RNDN);
    mpfr_add(&s->work[SUM], &s->work[SUM], product, MPFR_RNDN);
    if (j >= s->relation->right)
        mpfr_add(&row[LEFT], &row[LEFT], product, MPFR_RNDN);
    add_carried(&row[SIZE], product, 1);
    add_carried(&row[TOLERANCE], factor, u->by_rules + (double)k * u->by_offset);
    add_carried(&row[DIGITS], factor, u->by_digits + (double)k * u->by_offset);
    add_carried(&row[PRINTED], factor, u->as_printed);
    if (s->columns > FACTORS)
        mpfr_set(&row[FACTORS + j], factor, MPFR_RNDN);
}

static void add_term(series *s) {
    const size_t k = s->known++;
    mpfr_ptr row = s->table + k * s->columns, sum = &s->work[SUM];
    mpfr_set_zero(sum, 1);
    for (size_t j = 0; j < s->relation->count; j++) {
        advance(s, j, k);
        add_weight(s, j, k, row);
    }
    if (!mpfr_zero_p(sum) && mpfr_get_exp(sum) > mpfr_get_exp(&row[SIZE]) - mpfr_get_prec(sum) + LOST_BITS)
        mpfr_set(&row[RESIDUAL], sum, MPFR_RNDN);
    if (s->rounding->rules.tolerance > 0)
        mpfr_set_d(&row[TOLERANCE], s->rounding->rules.tolerance, MPFR_RNDN);
}

series_term series_at(series *s, size_t k) {
    assert(k <= s->limit);
    while (s->known <= k)
        add_term(s);
    mpfr_srcptr row = s->table + k * s->columns;
    return (series_term){.residual = &row[RESIDUAL],
                         .tolerance = &row[TOLERANCE],
                         .digits = &row[DIGITS],
                         .printed = &row[PRINTED],
                         .size = &row[SIZE],
                         .left = &row[LEFT],
                         .factors = &row[FACTORS]};
}

double series_ratio(mpfr_srcptr value, mpfr_srcptr unit) {
    MPFR_DECL_INIT(ratio, 64);
    mpfr_div(ratio, value, unit, MPFR_RNDN);
    return mpfr_zero_p(value) ? 0 : fabs(real_to_double(ratio));
}

size_t series_first_failure(series *s) {
    const rounding *r = s->rounding;
    MPFR_DECL_INIT(share, 64);
    double sharpest = least_ratio;
    size_t k = 0;
    for (; k < s->limit && !stop_asked(r->rules.stop); k++) {
        const series_term t = series_at(s, k);
        mpfr_div(share, t.residual, t.tolerance, MPFR_RNDN);
        const double ratio = mpfr_zero_p(t.residual) ? 0 : rounding_scaled(r, share);
        const bool stands_out = rounding_follows_digits(r) && k >= TERMS_THAT_SHOW_PRECISION &&
                                ratio > standing_out * sharpest && mpfr_cmpabs(t.residual, t.digits) > 0;
        if (!(ratio <= 1) || stands_out)
            break;
        sharpest = fmax(sharpest, ratio);
    }
    return k;
}
