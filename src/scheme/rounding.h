/* How far each coefficient of a table may be from the value that it stands for. */
#ifndef SCHEME_ROUNDING_H
#define SCHEME_ROUNDING_H

#include "numerics/reals.h"
#include "scheme/analysis.h"

typedef struct rounding {
    analysis_rules rules;
    mpfr_prec_t precision;
    long longest_digits; /* of the decimal with the most digits */
    long longest_place;
    /* Stencils are published as a, b, c and typed as a/2, b/4, c/6, so an entry with far more digits than
     * this rounded one is no more precise. NULL for tableaux. */
    const number *coarsest;
    double largest;
    double floor;      /* no entry is trusted beyond this share of its size */
    double least_size; /* for that, an entry other than 0 counts as this large at least */
    bool by_rows;
    bool all_fractions;
    size_t largest_denominator; /* in bits */
} rounding;

/* Tables often print more digits than are right, so none is trusted beyond a few roundings to double. */
#define DOUBLE_UNCERTAINTY 1e-15

enum {
    USUAL_BITS = 320, /* 96 digits: more than any published table has */
    ALWAYS_SHORT = 2, /* a decimal of so few digits is exact */
    NEVER_SHORT = 7   /* one of so many is likelier to be rounded */
};

/* `rules` may be NULL. */
rounding rounding_of(const evs_scheme *scheme, const analysis_rules *rules);

/* The rounding for one of the scheme's arrays, which is `r` unless the array is an accessory. */
rounding rounding_of_array(const rounding *r, const evs_scheme *scheme, size_t array);

/* A unit in the last place, since tables are truncated as well as rounded; 0 for an exact entry. */
double rounding_of_digits(const rounding *r, const number *entry);

/* Whether a decimal whose last place is `unit` reduces further than chance would have it, as 0.037109375 does
 * to 19/512. */
bool rounding_is_simple_fraction(const number *entry, double unit);

/* What an entry may be off by if it was rounded and then padded with zeros, or held in single precision. 0 if
 * that leaves fewer than `least_digits`. */
double rounding_as_printed(const number *entry, long least_digits);

/* Whether tolerances come from the digits, and not from the rules. */
static inline bool rounding_follows_digits(const rounding *r) {
    return r->rules.tolerance == 0 && !r->rules.certified_digits;
}

/* rounding_of_digits, but at least the floor. In a certificate, uncertainties count in units of 10^-digits.
 */
double rounding_uncertainty(const rounding *r, const number *entry);

/* Whether two entries may stand for the same value. */
bool rounding_agree(const rounding *r, const number *first, const number *second);

/* The size of a residual in those units, and a tolerance in them as a plain number. */
double rounding_scaled(const rounding *r, mpfr_srcptr residual);
double rounding_unscaled(const rounding *r, double tolerance);

/* The same table, trusted no further than its conditions turned out to hold. */
rounding rounding_observed(const rounding *r, const order_verdict *v);

/* The relative error of the table's entries, for judgements that cannot carry each one through. */
double rounding_slack(const rounding *r);

/* The likeliest way to write a value that is known to within `uncertainty`, given what was typed in its
 * place. */
void rounding_suggest(const rounding *r, const number *typed, mpfr_srcptr value, double uncertainty,
                      number *suggested);

#endif
