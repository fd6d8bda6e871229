#include "families/weights/moments.h"

#include <math.h>
#include <stdlib.h>

enum {
    TOLERANCE_BITS = 128,
    BITS_PER_TERM = 8, /* that the sums cancel by */
    SHORT_OFFSET = 6,  /* digits, up to which an offset is taken as exact */
    TERMS_THAT_SHOW_PRECISION = 6
};

/* An order is nearly met when its terms are this small beside the first one that is not. */
static const double near_share = 0.03;

typedef struct series {
    relation relation;
    size_t limit; /* the first term that no weights could cancel along with all before it */
    const rounding *rounding;
    mpq_t exact;
    mpfr_ptr miss, tolerance, digits_tolerance, factor, part;
} series;

static completed series_start(series *s, const relation *given, size_t highest, const rounding *r) {
    *s = (series){.relation = *given,
                  .limit = given->derivative + highest,
                  .rounding = r,
                  .miss = reals_new(5, r->precision + BITS_PER_TERM * (mpfr_prec_t)given->count)};
    if (!s->miss)
        return false;
    s->tolerance = s->miss + 1;
    s->digits_tolerance = s->miss + 2;
    s->factor = s->miss + 3;
    s->part = s->miss + 4;
    mpq_init(s->exact);
    return true;
}

static void series_free(series *s) {
    mpq_clear(s->exact);
    free(s->miss);
}

static void set_factor(series *s, size_t j, size_t k) {
    relation_factor(&s->relation, j, k, s->exact);
    mpfr_set_q(s->factor, s->exact, MPFR_RNDN);
}

/* An offset such as 0.33333333 is rounded too. */
static double offset_share(const number *offset) {
    if (!offset || offset->form == NUMBER_FRACTION || number_is_zero(offset))
        return 0;
    if (offset->form == NUMBER_DOUBLE)
        return DOUBLE_DOUBT;
    return offset->digits <= SHORT_OFFSET
               ? 0
               : pow(10, (double)offset->last_place) / fabs(number_to_double(offset));
}

static void add_carried(const series *s, mpfr_ptr sum, double doubt) {
    MPFR_DECL_INIT(carried, TOLERANCE_BITS);
    mpfr_abs(carried, s->factor, MPFR_RNDN);
    mpfr_mul_d(carried, carried, doubt, MPFR_RNDN);
    mpfr_add(sum, sum, carried, MPFR_RNDN);
}

/* Sets the miss of term k and its tolerances, and returns the first over the second. */
static double evaluate(series *s, size_t k) {
    const rounding *r = s->rounding;
    for (size_t i = 0; i < 3; i++)
        mpfr_set_zero(&s->miss[i], 1);
    for (size_t j = 0; j < s->relation.count; j++) {
        const relation_term *t = &s->relation.terms[j];
        set_factor(s, j, k);
        if (t->weight) {
            const double moved = r->rules.certified_digits ? 0
                                                           : (double)k * offset_share(t->offset) *
                                                                 fabs(number_to_double(t->weight));
            add_carried(s, s->tolerance, rounding_doubt(r, t->weight) + moved);
            add_carried(s, s->digits_tolerance, rounding_of_digits(r, t->weight) + moved);
            mpfr_mul_q(s->factor, s->factor, t->weight->value, MPFR_RNDN);
        } else {
            mpfr_mul_si(s->factor, s->factor, t->held, MPFR_RNDN);
        }
        mpfr_add(s->miss, s->miss, s->factor, MPFR_RNDN);
    }
    if (r->rules.tolerance > 0)
        mpfr_set_d(s->tolerance, r->rules.tolerance, MPFR_RNDN);
    mpfr_div(s->part, s->miss, s->tolerance, MPFR_RNDN);
    return mpfr_zero_p(s->miss) ? 0 : rounding_scaled(r, s->part);
}

/* The floor is a share of the terms' sizes, and in a wide stencil a true error term can lie under it. It
 * shows by being far larger than all the misses before it. */
static size_t first_failure(series *s, order_verdict *v) {
    const analysis_rules *rules = &s->rounding->rules;
    double sharpest = 1e-60;
    size_t k = 0;
    for (; k < s->limit && !stop_asked(rules->stop); k++) {
        const double ratio = evaluate(s, k);
        const bool stands_out = rules->tolerance == 0 && !rules->certified_digits &&
                                k >= TERMS_THAT_SHOW_PRECISION && ratio > 1e10 * sharpest &&
                                mpfr_cmpabs(s->miss, s->digits_tolerance) > 0;
        const bool met = ratio <= 1 && !stands_out;
        if (met || k <= s->relation.derivative)
            v->tolerance = fmax(v->tolerance, rounding_unscaled(s->rounding, real_to_double(s->tolerance)));
        if (!met)
            break;
        sharpest = fmax(sharpest, ratio);
    }
    return k;
}

static size_t order_from(const series *s, size_t failed) {
    return failed > s->relation.derivative ? failed - s->relation.derivative : 0;
}

completed moments_analyse(const relation *given, size_t highest, const rounding *r, analysis *found) {
    order_verdict *v = &found->main;
    series s;
    if (!series_start(&s, given, highest, r))
        return false;
    const size_t failed = first_failure(&s, v);
    v->order = v->near_order = order_from(&s, failed);
    double left = 0;
    for (size_t j = given->right; j < given->count; j++)
        left += term_weight(&given->terms[j]);
    evaluate(&s, failed);
    v->residual = fabs(real_to_double(s.miss));
    v->error = real_to_double(s.miss) / left;
    /* A term as large as the one that failed could have passed unseen. */
    v->doubtful = v->order && r->rules.tolerance == 0 && r->longest_digits > 2 && r->longest_digits < 12 &&
                  v->tolerance > v->residual / 4;
    double largest = v->residual;
    for (size_t k = failed + 1; k <= s.limit && largest <= near_share && !stop_asked(r->rules.stop); k++) {
        evaluate(&s, k);
        const double size = fabs(real_to_double(s.miss));
        if (largest <= near_share * size && k > given->derivative) {
            v->near_order = order_from(&s, k);
            v->near_residual = largest;
        }
        largest = fmax(largest, size);
    }
    analysis_add_order(found, &r->rules);
    analysis_add_figure(found, "error_constant", "Error constant", v->error);
    series_free(&s);
    return true;
}

static void name_entry(suspect *s, const evs_scheme *scheme, const number *entry) {
    for (size_t i = 0; i < scheme->family->array_count; i++)
        for (size_t j = 0; j < scheme->array[i].count; j++)
            if (&scheme->array[i].at[j] == entry)
                scheme_name_entry(s->entry, sizeof s->entry, scheme->family->arrays[i].name,
                                  &scheme->array[i], j);
}

/* Solves term `failed` for weight j, with weight m following it, and offers it if the order rises enough. */
static void try_weight(series *s, size_t j, size_t m, size_t failed, analysis *found) {
    const int sign = relation_parity(&s->relation, j);
    MPFR_DECL_INIT(value, 320);
    const relation_term typed = s->relation.terms[j], mirrored = s->relation.terms[m];
    set_factor(s, m, failed);
    mpfr_mul_si(value, s->factor, m == j ? 0 : sign, MPFR_RNDN);
    set_factor(s, j, failed);
    mpfr_add(value, value, s->factor, MPFR_RNDN);
    evaluate(s, failed);
    const double doubt = fabs(real_to_double(s->tolerance) / real_to_double(value));
    mpfr_div(value, s->miss, value, MPFR_RNDN);
    mpfr_sub_q(value, value, typed.weight->value, MPFR_RNDN);
    mpfr_neg(value, value, MPFR_RNDN);
    if (!isfinite(real_to_double(value)) || !(doubt < 0.02 * (1 + fabs(real_to_double(value)))))
        return;
    number tried[2];
    number_init(&tried[0]);
    number_init(&tried[1]);
    rounding_suggest(s->rounding, typed.weight, value, doubt, &tried[0]);
    number_set(&tried[1], &tried[0]);
    if (sign < 0)
        mpq_neg(tried[1].value, tried[1].value);
    const rounding *strict = s->rounding;
    rounding loose = *strict;
    loose.loosened = &tried[0];
    loose.loosened_doubt = 2 * doubt;
    s->rounding = &loose;
    s->relation.terms[m].weight = &tried[1];
    s->relation.terms[j].weight = &tried[0];
    const size_t order = order_from(s, first_failure(s, &(order_verdict){0}));
    s->rounding = strict;
    s->relation.terms[m] = mirrored;
    s->relation.terms[j] = typed;
    /* A mirrored pair can always be made to gain two orders. Only more than that points to a typo. */
    suspect *offered = order > found->main.order + (m == j ? 0 : 2)
                           ? suspects_offer(found, order, 0, typed.weight, &tried[0])
                           : NULL;
    if (offered) {
        name_entry(offered, s->relation.scheme, typed.weight);
        offered->with_mirror = m != j;
    }
    number_clear(&tried[0]);
    number_clear(&tried[1]);
}

completed moments_find_typos(const relation *given, size_t highest, const rounding *r, analysis *found) {
    series s;
    if (!series_start(&s, given, highest, r))
        return false;
    const size_t failed = first_failure(&s, &(order_verdict){0});
    for (size_t j = 0; failed < s.limit && j < given->count && !stop_asked(r->rules.stop); j++) {
        const size_t m = relation_mirror(given, j);
        const bool follows =
            m < given->count && given->terms[m].offset &&
            term_weight(&given->terms[m]) == relation_parity(given, j) * term_weight(&given->terms[j]);
        if (given->terms[j].weight)
            try_weight(&s, j, follows ? m : j, failed, found);
    }
    series_free(&s);
    return true;
}
