/* A relation's action on the wave exp(i kh x / h), in doubles. Its symbol is the right side's sum of
 * weight exp(i offset kh) over the left side's, and would ideally be (i kh)^M. */
#ifndef FAMILIES_WEIGHTS_SYMBOL_H
#define FAMILIES_WEIGHTS_SYMBOL_H

#include "families/weights/relation.h"

typedef struct symbol_side {
    size_t count;
    double offsets[MAX_OFFSETS];
    double weights[MAX_OFFSETS];
} symbol_side;

typedef struct symbol {
    size_t derivative;
    symbol_side right, left;
} symbol;

symbol symbol_of(const relation *r);
double complex symbol_side_at(const symbol_side *side, double kh);

/* The kh, at most pi, up to which the error |symbol - (i kh)^M| stays within `max_error`. */
double symbol_band(const symbol *s, double max_error);

/* The largest error on [0, band], and the root of its mean square there. */
double symbol_largest_error(const symbol *s, double band);
double symbol_mean_error(const symbol *s, double band);

/* The symbol's modulus, which is 0 if it is lost in rounding; the largest on [0, pi]; and the first kh at
 * which it has fallen to 1/2, or NaN. */
double symbol_gain(const symbol *s, double kh);
double symbol_largest_gain(const symbol *s);
double symbol_cutoff(const symbol *s);

/* Whether the left side stays clear of 0 at every wavenumber. */
bool symbol_is_invertible(const symbol *s);

/* A portrait's `respond`, whose state is a symbol. */
wave_response symbol_respond(const void *state, double kh);

#endif
