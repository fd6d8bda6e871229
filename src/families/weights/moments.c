#include "families/weights/moments.h"

#include "families/weights/typos.h"

#include <math.h>

/* An order is nearly met when its terms are this small beside the first one that is not. */
static const double near_share = 0.03;

/* As a share of its size, a true error term is this many times the noise before it. The terms of a stencil
 * that was optimised for a band grow more slowly. */
static const double clear_jump = 1000;

/* Beyond this share, printed digits excuse nothing. */
static const double excusable_share = 0.01;

/* An error constant is fixed when it is this many times its uncertainty. */
static const double fixing_ratio = 2;

enum { LOW_ORDER = 2, CONSTANT_DIGITS = 6, FEW_DIGITS = 12 };

/* Noise shows in the first terms, where it may be that of six digits. A table that meets those to all its
 * digits must do better to be given more. */
static double noise_bound(size_t strict_order) {
    return strict_order == 0 ? 5e-6 : strict_order <= LOW_ORDER ? 1e-6 : 1e-8;
}

static double share_of(series *s, size_t k) {
    const series_term t = series_at(s, k);
    return series_ratio(t.residual, t.size);
}

static bool is_as_printed(series *s, size_t k) {
    const series_term t = series_at(s, k);
    MPFR_DECL_INIT(allowed, 64);
    mpfr_add(allowed, t.tolerance, t.printed, MPFR_RNDN);
    return series_ratio(t.residual, allowed) <= 1 && share_of(s, k) <= excusable_share;
}

typedef struct plain_failure {
    size_t term;
    bool doubtful; /* it does not stand clear of the noise */
} plain_failure;

/* The term that stands clearest of those before it, if they can all be noise. Failing that, the first that
 * the printed digits do not excuse, in a table that fails from the start. */
static plain_failure find_plain_failure(series *s, size_t strict) {
    const rounding *r = s->rounding;
    plain_failure clearest = {.term = strict};
    if (!r->rules.find_suspects || !rounding_follows_digits(r))
        return clearest;
    const size_t strict_order = series_order(s, strict);
    size_t printed = strict;
    double noise = 0, best_jump = clear_jump;
    for (size_t k = strict; k < s->limit && !stop_asked(r->rules.stop); k++) {
        const bool excused = strict_order <= LOW_ORDER && is_as_printed(s, k);
        if (!excused && !(share_of(s, k) <= noise_bound(strict_order)))
            break;
        printed += excused && printed == k;
        noise = fmax(noise, share_of(s, k));
        if (share_of(s, k + 1) > best_jump * noise) {
            best_jump = share_of(s, k + 1) / noise;
            clearest.term = k + 1;
        }
    }
    if (clearest.term > strict || strict_order)
        return clearest;
    return (plain_failure){.term = printed, .doubtful = printed > strict && printed < s->limit};
}

static void find_near_order(series *s, size_t failed, order_verdict *v) {
    double largest = v->residual;
    for (size_t k = failed + 1;
         k <= s->limit && largest <= near_share && !stop_asked(s->rounding->rules.stop); k++) {
        const double size = fabs(real_to_double(series_at(s, k).residual));
        if (largest <= near_share * size && k > s->relation->derivative) {
            v->near_order = series_order(s, k);
            v->near_residual = largest;
        }
        largest = fmax(largest, size);
    }
}

static order_verdict verdict_of(series *s, size_t strict, plain_failure plain) {
    const rounding *r = s->rounding;
    const size_t failed = plain.term, order = series_order(s, failed);
    order_verdict v = {.order = order,
                       .near_order = order,
                       .residual = fabs(real_to_double(series_at(s, failed).residual)),
                       .beyond_digits = order && failed > strict};
    for (size_t k = 0; k < failed + !order; k++) {
        const series_term t = series_at(s, k);
        v.tolerance = fmax(v.tolerance, rounding_unscaled(r, real_to_double(t.tolerance)));
        v.accuracy = order ? fmax(v.accuracy, fabs(real_to_double(t.residual))) : 0;
    }
    v.tolerance = fmax(v.tolerance, v.accuracy);
    /* A term as large as the one that failed could have passed unseen. */
    v.doubtful = v.accuracy > 0 &&
                 (plain.doubtful || (r->rules.tolerance == 0 && r->longest_digits > ALWAYS_SHORT &&
                                     r->longest_digits < FEW_DIGITS && v.tolerance > v.residual / 4));
    find_near_order(s, failed, &v);
    return v;
}

/* A failed term over its uncertainty: that of the digits, or what the terms before it turned out to have. A
 * result's own digits are the scheme, and stand for nothing else. */
static double sureness_of(series *s, size_t failed) {
    const analysis_rules *rules = &s->rounding->rules;
    const series_term t = series_at(s, failed);
    if (!rules->find_suspects)
        return INFINITY;
    double noise = 0;
    for (size_t k = 0; k < failed && rules->tolerance == 0; k++)
        noise = fmax(noise, share_of(s, k));
    return fmin(series_ratio(t.residual, t.digits), share_of(s, failed) / noise);
}

/* The first term over the sum of the left side (Hairer, Norsett and Wanner, Solving ODEs I, III.2). */
static void add_error_constant(series *s, size_t failed, analysis *found) {
    const series_term t = series_at(s, failed);
    const double sureness = sureness_of(s, failed);
    double left = 0;
    for (size_t j = s->relation->right; j < s->relation->count; j++)
        left += term_weight(&s->relation->terms[j]);
    const bool is_fixed = sureness >= fixing_ratio || !found->main.order;
    const double constant = found->main.error =
        is_fixed && left != 0 ? real_to_double(t.residual) / left : NAN;
    analysis_set(found, "error_constant", json_double(constant));
    if (!is_fixed)
        analysis_show(found, "Error constant", "not fixed by these digits");
    else if (left != 0)
        analysis_show(found, "Error constant", "%.*g",
                      (int)fmin(fmax(log10(sureness), 0) + 1, CONSTANT_DIGITS), constant);
}

static completed judge_series(series *s, analysis *found) {
    const rounding *r = s->rounding;
    const size_t strict = series_first_failure(s);
    plain_failure plain = find_plain_failure(s, strict);
    bool explained = false;
    found->suspects_are_known = plain.term > strict && !scheme_illegible_entries(s->relation->scheme);
    if (stop_happened(r->rules.stop) ||
        (found->suspects_are_known && !weights_find_typos(s, plain.term, found, &explained)))
        return false;
    if (explained)
        plain = (plain_failure){.term = strict};
    found->main = verdict_of(s, strict, plain);
    analysis_add_order(found, &r->rules);
    analysis_add_accuracy(found, r);
    add_error_constant(s, plain.term, found);
    return true;
}

completed moments_analyse(const relation *given, size_t highest, const rounding *r, analysis *found) {
    series s;
    const completed done = series_start(&s, given, highest, r) && judge_series(&s, found);
    series_free(&s);
    return done;
}

completed moments_order(const relation *given, size_t highest, const rounding *r, size_t *order) {
    series s;
    const completed done = series_start(&s, given, highest, r);
    *order = done ? series_order(&s, find_plain_failure(&s, series_first_failure(&s)).term) : 0;
    series_free(&s);
    return done;
}

completed moments_find_typos(const relation *given, size_t highest, const rounding *r, analysis *found) {
    series s;
    bool explained;
    completed done = series_start(&s, given, highest, r);
    /* Digits too few to settle this order would let a correct table be "mended" to the next. */
    if (done && scheme_illegible_entries(given->scheme))
        done = weights_recover(&s, found);
    else if (done && !found->main.doubtful)
        done = weights_find_typos(&s, series_first_failure(&s), found, &explained);
    series_free(&s);
    return done;
}
