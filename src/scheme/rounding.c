#include "scheme/rounding.h"

#include "scheme/family.h"

#include <float.h>
#include <math.h>

/* No table is taken to be coarser than this as a whole, however few digits it has. */
#define LOOSEST_SLACK 1e-4

enum { DERIVED_DIGITS = 3 };

/* Fractions of n bits can approximate a number to 2n. Beyond this many more bits, no double shows a residual.
 */
enum { MOST_FRACTION_BITS = 800 };

/* One rounded decimal in about this many reduces to a denominator that much shorter than its power of ten. */
enum { RARE_REDUCTION = 100 };

static void note_entries(rounding *r, const numbers *list) {
    for (const number *n = list->at; n && n < list->at + list->count; n++) {
        const long digits = n->form == NUMBER_DOUBLE ? DBL_DECIMAL_DIG : n->digits;
        r->largest = fmax(r->largest, fabs(number_to_double(n)));
        if (n->form == NUMBER_FRACTION || number_is_zero(n)) {
            const size_t bits = mpz_sizeinbase(mpq_denref(n->value), 2);
            r->largest_denominator = bits > r->largest_denominator ? bits : r->largest_denominator;
        } else if (digits > r->longest_digits) {
            r->longest_digits = digits;
            r->longest_place = n->form == NUMBER_DOUBLE ? -DBL_DECIMAL_DIG : n->last_place;
        }
    }
}

/* Nobody rounds to a few digits beside fractions of twice as many, so those count as the longest entries. */
static void note_long_fractions(rounding *r) {
    const long digits = (long)((double)r->largest_denominator * log10(2));
    if (r->longest_digits <= ALWAYS_SHORT || r->longest_digits >= NEVER_SHORT ||
        digits < 2 * r->longest_digits)
        return;
    r->longest_digits = digits;
    r->longest_place = -digits;
}

static const number *find_coarsest(const rounding *r, const numbers *list, const number *coarsest) {
    for (const number *n = list->at; n && n < list->at + list->count; n++)
        if (n->form == NUMBER_DECIMAL && !number_is_zero(n) && rounding_of_digits(r, n) > 0 &&
            (!coarsest || n->last_place > coarsest->last_place))
            coarsest = n;
    return coarsest;
}

static bool sets_tolerance(const evs_scheme *scheme, const array_spec *spec) {
    return spec->role == ROLE_COEFFICIENTS && (spec->form || !scheme->form || !scheme->family->derive);
}

rounding rounding_of(const evs_scheme *scheme, const analysis_rules *rules) {
    const family *f = scheme->family;
    rounding r = {.rules = rules ? *rules : (analysis_rules){0},
                  .floor = DOUBLE_UNCERTAINTY,
                  .by_rows = f->rounded_by_rows};
    for (size_t i = 0; i < f->array_count; i++)
        if (sets_tolerance(scheme, &f->arrays[i]))
            note_entries(&r, &scheme->array[i]);
    const number *coarsest = NULL;
    for (size_t i = 0; !r.by_rows && i < f->array_count; i++)
        if (sets_tolerance(scheme, &f->arrays[i]))
            coarsest = find_coarsest(&r, &scheme->array[i], coarsest);
    r.coarsest = coarsest;
    r.all_fractions = r.longest_digits == 0;
    const double asked = r.rules.tolerance > 0 ? fmax(-log10(r.rules.tolerance), 0) : 0;
    if (r.by_rows)
        note_long_fractions(&r);
    r.precision = USUAL_BITS + reals_bits(r.rules.certified_digits + (size_t)asked);
    if (r.all_fractions)
        r.precision += (mpfr_prec_t)fmin(2 * (double)r.largest_denominator, MOST_FRACTION_BITS);
    return r;
}

/* The largest among the coefficients. Small ones are often given to a fixed place, so they count as 0.1. */
static double relative_rounding(const rounding *r, const evs_scheme *scheme) {
    double largest = 0;
    for (size_t i = 0; !r->all_fractions && i < scheme->family->array_count; i++)
        for (size_t k = 0; scheme->family->arrays[i].role == ROLE_COEFFICIENTS && k < scheme->array[i].count;
             k++) {
            const number *n = &scheme->array[i].at[k];
            largest = fmax(largest, rounding_of_digits(r, n) / fmax(fabs(number_to_double(n)), 0.1));
        }
    return largest;
}

rounding rounding_of_array(const rounding *r, const evs_scheme *scheme, size_t array) {
    const family *f = scheme->family;
    rounding own = *r;
    if (!role_is_accessory(f->arrays[array].role) || !scheme->array[array].count)
        return own;
    own.longest_digits = own.longest_place = 0;
    for (size_t i = 0; i < f->array_count; i++)
        if (f->arrays[i].role == ROLE_ACCESSORY)
            note_entries(&own, &scheme->array[i]);
    /* It may have been computed from the rounded coefficients, and its small entries as differences. */
    own.floor = fmax(r->floor, fmin(relative_rounding(r, scheme), LOOSEST_SLACK));
    own.least_size = 1;
    own.all_fractions &= own.longest_digits == 0;
    return own;
}

bool rounding_is_simple_fraction(const number *entry, double unit) {
    return mpz_get_d(mpq_denref(entry->value)) * RARE_REDUCTION <= round(1 / unit);
}

/* A tableau's zeros are its structure. But the outer weights of a wide stencil are tiny, and 0.0000 in a
 * table of four places may be one of them. */
static double rounding_of_zero(const rounding *r, const number *entry) {
    return !r->by_rows && entry->form == NUMBER_DECIMAL && r->longest_digits > ALWAYS_SHORT &&
                   entry->last_place <= r->longest_place
               ? pow(10, (double)entry->last_place)
               : 0;
}

double rounding_of_digits(const rounding *r, const number *entry) {
    if (entry->form == NUMBER_FRACTION || number_is_zero(entry))
        return rounding_of_zero(r, entry);
    if (entry->form == NUMBER_DOUBLE)
        return DBL_EPSILON * fabs(number_to_double(entry));
    const bool few_digits =
        entry->digits <= ALWAYS_SHORT ||
        ((entry->digits < NEVER_SHORT || r->by_rows) && 2 * entry->digits <= r->longest_digits) ||
        (entry->digits + DERIVED_DIGITS <= r->longest_digits &&
         rounding_is_simple_fraction(entry, pow(10, (double)entry->last_place)));
    /* In a table with a fixed number of places, a small entry has few digits and is rounded all the same. */
    const bool ends_early = entry->last_place > r->longest_place || r->longest_digits <= ALWAYS_SHORT;
    if (few_digits && ends_early)
        return 0;
    const bool derived = r->coarsest && entry->digits >= r->coarsest->digits + DERIVED_DIGITS;
    return pow(10, (double)(derived ? r->coarsest : entry)->last_place);
}

double rounding_as_printed(const number *entry, long least_digits) {
    if (entry->form == NUMBER_FRACTION || number_is_zero(entry))
        return 0;
    const double value = number_to_double(entry);
    number bare;
    number_init(&bare);
    number_set(&bare, entry);
    number_as_decimal(&bare, entry->form == NUMBER_DOUBLE ? DBL_DIG : (size_t)entry->digits);
    const long digits = bare.digits;
    const double unit = pow(10, (double)bare.last_place);
    number_clear(&bare);
    if (digits > FLT_DECIMAL_DIG && fabs(value) < FLT_MAX && fabs((double)(float)value - value) <= unit)
        return FLT_EPSILON * fabs(value);
    return digits >= least_digits ? unit : 0;
}

double rounding_uncertainty(const rounding *r, const number *entry) {
    const double size = fabs(number_to_double(entry));
    /* A designed tableau has one entry of each row moved by the others' roundings, so that the row adds up
     * exactly. Weights are rounded one by one, and the tiny outer ones decide a wide stencil's order. */
    if (r->rules.certified_digits)
        return size > 0 ? 10 * (r->by_rows ? r->largest : pow(10, floor(log10(size)))) : 0;
    return fmax(rounding_of_digits(r, entry), r->floor * (size > 0 ? fmax(size, r->least_size) : 0));
}

bool rounding_agree(const rounding *r, const number *first, const number *second) {
    return fabs(number_to_double(first) - number_to_double(second)) <=
           rounding_uncertainty(r, first) + rounding_uncertainty(r, second);
}

double rounding_scaled(const rounding *r, mpfr_srcptr residual) {
    if (!r->rules.certified_digits)
        return fabs(real_to_double(residual));
    MPFR_DECL_INIT(scaled, 64);
    mpfr_ui_pow_ui(scaled, 10, r->rules.certified_digits, MPFR_RNDN);
    mpfr_mul(scaled, scaled, residual, MPFR_RNDN);
    return fabs(real_to_double(scaled));
}

double rounding_unscaled(const rounding *r, double tolerance) {
    return tolerance * pow(10, -(double)r->rules.certified_digits);
}

rounding rounding_observed(const rounding *r, const order_verdict *v) {
    rounding observed = *r;
    observed.floor = fmax(r->floor, v->beyond_digits ? v->accuracy : 0);
    return observed;
}

double rounding_slack(const rounding *r) {
    if (r->rules.certified_digits)
        return fmax(rounding_unscaled(r, 100), 1e-80);
    const double digits = r->longest_digits > ALWAYS_SHORT ? pow(10, 1 - (double)r->longest_digits) : 0;
    return fmin(fmax(digits, 10 * r->floor), LOOSEST_SLACK);
}

static bool is_near(mpq_srcptr candidate, mpfr_srcptr value, double uncertainty) {
    MPFR_DECL_INIT(gap, 64);
    mpfr_sub_q(gap, value, candidate, MPFR_RNDN);
    return fabs(real_to_double(gap)) <= uncertainty;
}

/* The first convergent of the continued fraction that is near enough. False if its denominator is too long.
 */
static bool simplest_fraction(mpq_ptr fraction, mpfr_srcptr value, double uncertainty, size_t most_bits) {
    mpq_t rest, before;
    mpz_t whole;
    mpq_inits(rest, before, NULL);
    mpz_init(whole);
    mpfr_get_q(rest, value);
    mpz_set_ui(mpq_numref(fraction), 1);
    mpz_set_ui(mpq_denref(fraction), 0);
    bool fits;
    do {
        mpz_fdiv_qr(whole, mpq_numref(rest), mpq_numref(rest), mpq_denref(rest));
        mpz_swap(mpq_numref(rest), mpq_denref(rest));
        mpz_addmul(mpq_numref(before), whole, mpq_numref(fraction));
        mpz_addmul(mpq_denref(before), whole, mpq_denref(fraction));
        mpq_swap(before, fraction);
        fits = mpz_sizeinbase(mpq_denref(fraction), 2) <= most_bits;
    } while (fits && mpz_sgn(mpq_denref(rest)) && !is_near(fraction, value, uncertainty));
    mpq_clears(rest, before, NULL);
    mpz_clear(whole);
    return fits;
}

/* What was typed, changed in as few leading digits as will do: that undoes a wrong or swapped digit exactly.
 */
static bool fewest_digits_changed(const number *typed, mpfr_srcptr value, double uncertainty,
                                  number *suggested) {
    MPFR_DECL_INIT(change, 256);
    mpfr_sub_q(change, value, typed->value, MPFR_RNDN);
    for (size_t digits = 1; digits <= 3 && !mpfr_zero_p(change); digits++) {
        number_set_rounded(suggested, change, digits);
        const bool well_above_uncertainty = pow(10, (double)suggested->last_place) > 20 * uncertainty;
        mpq_add(suggested->value, suggested->value, typed->value);
        number_round_to_place(suggested, typed->last_place);
        if (well_above_uncertainty && is_near(suggested->value, value, uncertainty))
            return true;
    }
    return false;
}

void rounding_suggest(const rounding *r, const number *typed, mpfr_srcptr value, double uncertainty,
                      number *suggested) {
    const double size = fabs(real_to_double(value));
    const double floored = fmax(uncertainty, 10 * fmin(r->floor, DOUBLE_UNCERTAINTY) * size);
    number_set(suggested, typed);
    mpq_neg(suggested->value, suggested->value);
    if (is_near(suggested->value, value, floored))
        return;
    suggested->form = NUMBER_FRACTION;
    if (r->all_fractions &&
        simplest_fraction(suggested->value, value, 1e-75 * size, r->largest_denominator + 24))
        return;
    /* Any number has a fraction this near with a denominator of 1 / sqrt(uncertainty): only a far shorter one
     * means much. */
    const double telling_bits = fmax(-log2(floored + DBL_MIN) / 2 - 5, 1);
    if ((typed->form == NUMBER_FRACTION || size <= floored) &&
        simplest_fraction(suggested->value, value, floored, (size_t)telling_bits))
        return;
    if (typed->form == NUMBER_DECIMAL && fewest_digits_changed(typed, value, floored, suggested))
        return;
    number_set_rounded(suggested, value, 70);
    if (rounding_of_digits(r, typed) > 0 && typed->form == NUMBER_DECIMAL && typed->digits <= 60)
        number_round_to_place(suggested, typed->last_place);
    else if (floored > 1e-13 * size && floored < size)
        number_round_to_place(suggested, (long)floor(log10(floored)));
    else if (isfinite(size))
        number_set_double(suggested, real_to_double(value));
}
