/* A stencil's action on the wave exp(i kh x / h), in doubles. */
#ifndef FAMILIES_STENCIL_SYMBOL_H
#define FAMILIES_STENCIL_SYMBOL_H

#include "base/bounds.h"
#include "families/stencil/stencil.h"

typedef struct symbol_side {
    size_t count;
    double offsets[MAX_OFFSETS];
    double weights[MAX_OFFSETS];
} symbol_side;

typedef struct symbol {
    size_t derivative;
    symbol_side right, left;
} symbol;

void symbol_of(symbol *s, const evs_scheme *stencil);

/* |symbol - (i kh)^M|. */
double symbol_error(const symbol *s, double kh);

/* The kh, at most pi, up to which that stays within `max_error`. */
double symbol_band(const symbol *s, double max_error);

/* The largest error on [0, band], and the root of its mean square there. */
double symbol_largest_error(const symbol *s, double band);
double symbol_mean_error(const symbol *s, double band);

/* Whether the left side stays clear of 0 at every wavenumber. */
bool symbol_is_invertible(const symbol *s);
bool stencil_is_invertible(const evs_scheme *stencil);

#endif
