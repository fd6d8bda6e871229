#include "families/stencil/symbol.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { SAMPLES = 4096 };

/* A left side that falls to this share of its weights has lost nine digits, and counts as singular. */
static const double singular_share = 1e-9;

void symbol_of(symbol *s, const evs_scheme *stencil) {
    *s = (symbol){.derivative = stencil_derivative(stencil), .left = {.count = 1, .weights = {1}}};
    s->right.count = evs_scheme_values(stencil, "offsets", s->right.offsets, MAX_OFFSETS);
    evs_scheme_values(stencil, "weights", s->right.weights, MAX_OFFSETS);
    if (stencil->array[FD_LHS_WEIGHTS].count) {
        s->left.count = evs_scheme_values(stencil, "lhs_offsets", s->left.offsets, MAX_OFFSETS);
        evs_scheme_values(stencil, "lhs_weights", s->left.weights, MAX_OFFSETS);
    }
}

static double complex side_at(const symbol_side *side, double kh) {
    double complex sum = 0;
    for (size_t j = 0; j < side->count; j++)
        sum += side->weights[j] * (cos(side->offsets[j] * kh) + sin(side->offsets[j] * kh) * I);
    return sum;
}

double symbol_error(const symbol *s, double kh) {
    static const double complex powers_of_i[] = {1, I, -1, -I};
    const double error = cabs(side_at(&s->right, kh) / side_at(&s->left, kh) -
                              powers_of_i[s->derivative % 4] * pow(kh, (double)s->derivative));
    return isnan(error) ? INFINITY : error;
}

static double negated_left_side(const symbol *s, double kh) {
    return -cabs(side_at(&s->left, kh));
}

typedef double (*measure)(const symbol *, double);

/* Where a measure peaks between two points. */
static double peak_between(const symbol *s, measure f, double low, double high) {
    for (int step = 0; step < 30; step++) {
        const double third = (high - low) / 3;
        if (f(s, low + third) < f(s, high - third))
            low += third;
        else
            high -= third;
    }
    return (low + high) / 2;
}

/* Scans [0, end], following each peak between the samples, until the measure passes `level`. Returns the
 * largest value seen, and where it stopped in *at. */
static double scan(const symbol *s, measure f, double end, double level, double *at) {
    double before = -INFINITY, now = f(s, 0), largest = now;
    *at = 0;
    for (int i = 1; i <= SAMPLES && largest <= level; i++) {
        const double next = f(s, end * i / SAMPLES);
        *at = end * i / SAMPLES;
        if (now > before && now >= next && now >= fmin(0.9 * largest, 1.1 * largest))
            *at = peak_between(s, f, end * fmax(i - 2, 0) / SAMPLES, *at);
        largest = fmax(largest, fmax(next, f(s, *at)));
        before = now;
        now = next;
    }
    return largest;
}

double symbol_band(const symbol *s, double max_error) {
    double high = 0;
    if (scan(s, symbol_error, M_PI, max_error, &high) <= max_error)
        return M_PI;
    double low = fmax(high - 2 * M_PI / SAMPLES, 0);
    for (int step = 0; step < 45; step++) {
        const double middle = (low + high) / 2;
        *(symbol_error(s, middle) <= max_error ? &low : &high) = middle;
    }
    return low;
}

double symbol_largest_error(const symbol *s, double band) {
    return scan(s, symbol_error, band, INFINITY, &(double){0});
}

double symbol_mean_error(const symbol *s, double band) {
    double sum = 0;
    for (int i = 0; i <= SAMPLES; i++)
        sum += (i % SAMPLES ? 2 + 2 * (i % 2) : 1) *
               pow(symbol_error(s, band * i / SAMPLES), 2); /* Simpson's rule */
    return sqrt(sum / (3 * SAMPLES));
}

static double total_weight(const symbol_side *side) {
    double size = 0;
    for (size_t j = 0; j < side->count; j++)
        size += fabs(side->weights[j]);
    return size;
}

bool symbol_is_invertible(const symbol *s) {
    return -scan(s, negated_left_side, M_PI, INFINITY, &(double){0}) >
           singular_share * total_weight(&s->left);
}

bool stencil_is_invertible(const evs_scheme *stencil) {
    symbol s;
    symbol_of(&s, stencil);
    return symbol_is_invertible(&s);
}

static wave_response respond(const void *state, double kh) {
    enum { ROUNDINGS = 64 }; /* in a sum over the widest stencil, at most */
    const symbol *s = state;
    const double complex exact = side_at(&s->left, kh) * cpow(kh * (double complex)I, (double)s->derivative);
    return (wave_response){.ratio = side_at(&s->right, kh) / exact,
                           .noise = ROUNDINGS * DBL_EPSILON * total_weight(&s->right) / cabs(exact)};
}

completed stencil_portray(const evs_scheme *stencil, portrait *out) {
    symbol *s = malloc(sizeof *s);
    if (s)
        symbol_of(s, stencil);
    *out = (portrait){.respond = respond, .derivative = stencil_derivative(stencil), .state = s};
    return s;
}
