/* The order of a stencil or of Adams-Bashforth weights, from the Taylor series of its error.
 *
 * Term k of that series is the sum of w o^k / k! over the right side, less that of w o^(k-M) / (k-M)! over
 * the left. Adams-Bashforth weights are the left side of the compact stencil y(1) - y(0) = sum of weight[i]
 * y'(-i). */
#include "families/weights/moments.h"
#include "families/weights/classical.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TERMS = 2 * MAX_OFFSETS, TOLERANCE_BITS = 128, SHORT_OFFSET = 6, TERMS_THAT_SHOW_PRECISION = 6 };

/* An order is nearly met when its terms are this small beside the first one that is not. */
static const double near_share = 0.03;

typedef struct term {
    const number *weight; /* NULL for 1 */
    const number *offset; /* NULL for `place` */
    long place;
    int sign;
    bool left;
} term;

typedef struct series {
    term terms[MOST_TERMS];
    size_t count;
    size_t derivative;
    const rounding *rounding;
    mpfr_ptr memory;
    mpfr_ptr miss, tolerance, digits_tolerance, factor, part;
} series;

static bool series_start(series *s, const evs_scheme *scheme, const rounding *r) {
    const bool adams = is_adams(scheme);
    s->count = 0;
    s->derivative = adams ? 1 : stencil_derivative(scheme);
    s->rounding = r;
    for (size_t j = 0; j < weights_of(scheme)->count; j++)
        s->terms[s->count++] = (term){&weights_of(scheme)->at[j], adams ? NULL : &offsets_of(scheme)->at[j],
                                      -(long)j, adams ? -1 : 1, adams};
    for (size_t j = 0; j < lhs_weights_of(scheme)->count; j++)
        s->terms[s->count++] =
            (term){&lhs_weights_of(scheme)->at[j], &lhs_offsets_of(scheme)->at[j], 0, -1, true};
    if (adams)
        s->terms[s->count++] = (term){.place = 1, .sign = 1};
    if (!lhs_weights_of(scheme)->count)
        s->terms[s->count++] = (term){.sign = -1, .left = !adams};
    s->memory = reals_new(5, r->precision + 8 * (mpfr_prec_t)s->count);
    if (!s->memory)
        return false;
    s->miss = s->memory;
    s->tolerance = s->memory + 1;
    s->digits_tolerance = s->memory + 2;
    s->factor = s->memory + 3;
    s->part = s->memory + 4;
    return true;
}

/* Sets `factor` to what multiplies a weight in term k. */
static void set_factor(const series *s, const term *t, size_t k) {
    if (t->left && k < s->derivative) {
        mpfr_set_zero(s->factor, 1);
        return;
    }
    const size_t power = t->left ? k - s->derivative : k;
    if (t->offset)
        mpfr_set_q(s->factor, t->offset->value, MPFR_RNDN);
    else
        mpfr_set_si(s->factor, t->place, MPFR_RNDN);
    mpfr_pow_ui(s->factor, s->factor, power, MPFR_RNDN);
    /* A whole divisor is short, where one of the working precision would cost a long division. */
    mpz_t factorial;
    mpz_init(factorial);
    mpz_fac_ui(factorial, power);
    mpfr_div_z(s->factor, s->factor, factorial, MPFR_RNDN);
    mpz_clear(factorial);
    mpfr_mul_si(s->factor, s->factor, t->sign, MPFR_RNDN);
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
static double evaluate(const series *s, size_t k) {
    const rounding *r = s->rounding;
    for (size_t i = 0; i < 3; i++)
        mpfr_set_zero(&s->memory[i], 1);
    for (const term *t = s->terms; t < s->terms + s->count; t++) {
        set_factor(s, t, k);
        if (t->weight) {
            const double moved = r->rules.certified_digits ? 0
                                                           : (double)k * offset_share(t->offset) *
                                                                 fabs(number_to_double(t->weight));
            add_carried(s, s->tolerance, rounding_doubt(r, t->weight) + moved);
            add_carried(s, s->digits_tolerance, rounding_of_digits(r, t->weight) + moved);
            mpfr_mul_q(s->factor, s->factor, t->weight->value, MPFR_RNDN);
        }
        mpfr_add(s->miss, s->miss, s->factor, MPFR_RNDN);
    }
    if (r->rules.tolerance > 0)
        mpfr_set_d(s->tolerance, r->rules.tolerance, MPFR_RNDN);
    mpfr_div(s->part, s->miss, s->tolerance, MPFR_RNDN);
    return mpfr_zero_p(s->miss) ? 0 : rounding_scaled(r, s->part);
}

/* The first term that no weights on these offsets could cancel along with all before it. */
static bool find_limit(const evs_scheme *scheme, series *s, size_t *limit) {
    *limit = is_adams(scheme) ? weights_of(scheme)->count + 1
                              : weights_of(scheme)->count + lhs_weights_of(scheme)->count + s->derivative + 1;
    if (is_adams(scheme) || lhs_weights_of(scheme)->count || weights_of(scheme)->count <= s->derivative)
        return true;
    evs_scheme *best = classical_stencil(offsets_of(scheme), s->derivative);
    const rounding exact = {.precision = s->rounding->precision};
    series ideal;
    const bool ready = best && series_start(&ideal, best, &exact);
    if (ready) {
        *limit = weights_of(scheme)->count + (evaluate(&ideal, weights_of(scheme)->count) < 1e-50);
        free(ideal.memory);
    }
    evs_scheme_free(best);
    return ready;
}

/* The floor is a share of the terms' sizes, and in a wide stencil a true error term can lie under it. It
 * shows by being far larger than all the misses before it. */
static size_t first_failure(const series *s, size_t limit, order_verdict *v) {
    const analysis_rules *rules = &s->rounding->rules;
    double sharpest = 1e-60;
    size_t k = 0;
    for (; k < limit && !stop_asked(rules->stop); k++) {
        const double ratio = evaluate(s, k);
        const bool stands_out = rules->tolerance == 0 && !rules->certified_digits &&
                                k >= TERMS_THAT_SHOW_PRECISION && ratio > 1e10 * sharpest &&
                                mpfr_cmpabs(s->miss, s->digits_tolerance) > 0;
        const bool met = ratio <= 1 && !stands_out;
        if (met || k <= s->derivative)
            v->tolerance = fmax(v->tolerance, rounding_unscaled(s->rounding, real_to_double(s->tolerance)));
        if (!met)
            break;
        sharpest = fmax(sharpest, ratio);
    }
    return k;
}

static size_t order_from(const series *s, size_t failed) {
    return failed > s->derivative ? failed - s->derivative : 0;
}

completed moments_analyse(const evs_scheme *scheme, const rounding *r, analysis *found) {
    order_verdict *v = &found->main;
    series s;
    size_t limit = 0;
    if (!series_start(&s, scheme, r))
        return false;
    const bool done = find_limit(scheme, &s, &limit);
    const size_t failed = first_failure(&s, limit, v);
    v->order = v->near_order = order_from(&s, failed);
    double left = lhs_weights_of(scheme)->count ? 0 : 1;
    for (size_t j = 0; j < lhs_weights_of(scheme)->count; j++)
        left += number_to_double(&lhs_weights_of(scheme)->at[j]);
    evaluate(&s, failed);
    v->residual = fabs(real_to_double(s.miss));
    v->error = real_to_double(s.miss) / left;
    /* A term as large as the one that failed could have passed unseen. */
    v->doubtful = v->order && r->rules.tolerance == 0 && r->longest_digits > 2 && r->longest_digits < 12 &&
                  v->tolerance > v->residual / 4;
    double largest = v->residual;
    for (size_t k = failed + 1; k <= limit && largest <= near_share && !stop_asked(r->rules.stop); k++) {
        evaluate(&s, k);
        const double size = fabs(real_to_double(s.miss));
        if (largest <= near_share * size && k > s.derivative) {
            v->near_order = order_from(&s, k);
            v->near_residual = largest;
        }
        largest = fmax(largest, size);
    }
    analysis_add_order(found, &r->rules);
    analysis_add_figure(found, "error_constant", "Error constant", v->error);
    free(s.memory);
    return done;
}

/* The term on the other side of the centre, if its weight mirrors that of term j; otherwise j. */
static size_t mirror_of(const series *s, size_t j, int *sign) {
    const term *t = &s->terms[j];
    *sign = !t->left && s->derivative % 2 ? -1 : 1;
    for (size_t m = 0; t->offset && m < s->count; m++) {
        const term *other = &s->terms[m];
        if (other->offset && other->left == t->left &&
            number_to_double(other->offset) == -number_to_double(t->offset) &&
            number_to_double(other->weight) == *sign * number_to_double(t->weight))
            return m;
    }
    return j;
}

/* Solves term `failed` for weight j, with weight m following it, and offers it if the order rises enough. */
static void try_weight(series *s, size_t j, size_t m, int sign, size_t failed, size_t limit,
                       const evs_scheme *scheme, analysis *found) {
    MPFR_DECL_INIT(value, 320);
    const term typed = s->terms[j], mirrored = s->terms[m];
    set_factor(s, &mirrored, failed);
    mpfr_mul_si(value, s->factor, m == j ? 0 : sign, MPFR_RNDN);
    set_factor(s, &typed, failed);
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
    s->terms[m].weight = &tried[1];
    s->terms[j].weight = &tried[0];
    const size_t order = order_from(s, first_failure(s, limit, &(order_verdict){0}));
    s->rounding = strict;
    s->terms[m] = mirrored;
    s->terms[j] = typed;
    /* A mirrored pair can always be made to gain two orders. Only more than that points to a typo. */
    suspect *offered = order > found->main.order + (m == j ? 0 : 2)
                           ? suspects_offer(found, order, 0, typed.weight, &tried[0])
                           : NULL;
    if (offered) {
        const bool left = j >= weights_of(scheme)->count;
        snprintf(offered->entry, sizeof offered->entry, "%sweights[%zu]", left ? "lhs_" : "",
                 j + 1 - (left ? weights_of(scheme)->count : 0));
        offered->with_mirror = m != j;
    }
    number_clear(&tried[0]);
    number_clear(&tried[1]);
}

completed moments_find_typos(const evs_scheme *scheme, const rounding *r, analysis *found) {
    series s;
    size_t limit = 0;
    if (!series_start(&s, scheme, r))
        return false;
    const bool done = find_limit(scheme, &s, &limit);
    const size_t failed = first_failure(&s, limit, &(order_verdict){0});
    for (size_t j = 0; failed < limit && j < s.count && s.terms[j].weight && !stop_asked(r->rules.stop);
         j++) {
        int sign = 1;
        const size_t m = mirror_of(&s, j, &sign);
        try_weight(&s, j, m, sign, failed, limit, scheme, found);
    }
    free(s.memory);
    return done;
}
