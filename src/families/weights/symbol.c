#include "families/weights/symbol.h"

#include "numerics/peak.h"

#include <float.h>
#include <math.h>

enum {
    INTERVALS = 4096, /* 64 to a ripple of the widest stencil */
    ROUNDINGS = 64    /* in a sum over the widest stencil, at most */
};

/* A left side that falls to this share of its weights has lost nine digits, and counts as singular. To see
 * that, its dip must be located more closely still. */
static const double singular_share = 1e-9, peak_tolerance = 1e-12;

/* A peak rises less than this share above its highest sample, so lower ones need not be climbed. */
static const double most_rise = 0.1;

symbol symbol_of(const relation *r) {
    symbol s = {.derivative = r->derivative};
    for (size_t j = 0; j < r->count; j++) {
        symbol_side *side = j < r->right ? &s.right : &s.left;
        side->offsets[side->count] = term_offset(&r->terms[j]);
        side->weights[side->count++] = term_weight(&r->terms[j]);
    }
    return s;
}

double complex symbol_side_at(const symbol_side *side, double kh) {
    double complex sum = 0;
    for (size_t j = 0; j < side->count; j++)
        sum += side->weights[j] * (cos(side->offsets[j] * kh) + sin(side->offsets[j] * kh) * I);
    return sum;
}

static double complex ideal_at(const symbol *s, double kh) {
    static const double complex powers_of_i[] = {1, I, -1, -I};
    return powers_of_i[s->derivative % 4] * pow(kh, (double)s->derivative);
}

static double error_at(const void *state, double kh) {
    const symbol *s = state;
    const double error = cabs(symbol_side_at(&s->right, kh) / symbol_side_at(&s->left, kh) - ideal_at(s, kh));
    return isnan(error) ? INFINITY : error;
}

static double negated_modulus(const void *side, double kh) {
    return -cabs(symbol_side_at(side, kh));
}

/* The highest point on [0, end], or the first peak that passes `level`. */
static graph_point highest(real_function f, double end, double level) {
    scan s = {.f = f, .end = end, .intervals = INTERVALS, .tolerance = peak_tolerance};
    graph_point top = graph_at(f, 0), peak;
    while (top.value <= level && scan_next_peak(&s, top.value - most_rise * fabs(top.value), &peak))
        top = peak.value > top.value ? peak : top;
    return top;
}

double symbol_band(const symbol *s, double max_error) {
    const real_function f = {.at = error_at, .state = s};
    const graph_point over = highest(f, M_PI, max_error);
    if (over.value <= max_error)
        return M_PI;
    return over.x > 0 ? crossing_between(f, max_error, graph_at(f, 0), over, 0) : 0;
}

double symbol_largest_error(const symbol *s, double band) {
    return highest((real_function){.at = error_at, .state = s}, band, INFINITY).value;
}

/* Simpson's rule. */
double symbol_mean_error(const symbol *s, double band) {
    double sum = 0;
    for (int i = 0; i <= INTERVALS; i++)
        sum += (i % INTERVALS ? 2 + 2 * (i % 2) : 1) * pow(error_at(s, band * i / INTERVALS), 2);
    return sqrt(sum / (3 * INTERVALS));
}

static double total_weight(const symbol_side *side) {
    double size = 0;
    for (size_t j = 0; j < side->count; j++)
        size += fabs(side->weights[j]);
    return size;
}

double symbol_gain(const symbol *s, double kh) {
    const double right = cabs(symbol_side_at(&s->right, kh));
    return right <= ROUNDINGS * DBL_EPSILON * total_weight(&s->right)
               ? 0
               : right / cabs(symbol_side_at(&s->left, kh));
}

static double gain_at(const void *s, double kh) {
    return symbol_gain(s, kh);
}

static double loss_at(const void *s, double kh) {
    return 1 - symbol_gain(s, kh);
}

double symbol_largest_gain(const symbol *s) {
    return highest((real_function){.at = gain_at, .state = s}, M_PI, INFINITY).value;
}

double symbol_cutoff(const symbol *s) {
    static const double half = 0.5;
    const real_function f = {.at = loss_at, .state = s};
    const graph_point over = highest(f, M_PI, half);
    return over.value <= half ? NAN : over.x > 0 ? crossing_between(f, half, graph_at(f, 0), over, 0) : 0;
}

bool symbol_is_invertible(const symbol *s) {
    return -highest((real_function){.at = negated_modulus, .state = &s->left}, M_PI, INFINITY).value >
           singular_share * total_weight(&s->left);
}

wave_response symbol_respond(const void *state, double kh) {
    const symbol *s = state;
    const double complex exact = symbol_side_at(&s->left, kh) * ideal_at(s, kh);
    return (wave_response){.ratio = symbol_side_at(&s->right, kh) / exact,
                           .noise = ROUNDINGS * DBL_EPSILON * total_weight(&s->right) / cabs(exact)};
}
