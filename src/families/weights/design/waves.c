#include "families/weights/design/waves.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* MPFR is fastest just under a whole number of limbs. Newton's steps double the bits of a node. */
enum { SPARE = 8, NODE_BITS = 191, NEWTON_STEPS = 6, CHARGED_BITS = 127, SIZE_BITS_WITHIN = 24 };

/* Polynomials resolve a wave with half a point for each radian that it turns through, and then converge to
 * doubles within a few more. A left side brings poles, which may lie just beyond the band. */
static const double points_per_radian = 0.55;
enum { POINTS_TO_CONVERGE = 20, POINTS_FOR_POLES = 48 };

size_t waves_points(const weight_space *f, double widest) {
    double reach = 0;
    for (size_t j = 0; j < f->entries; j++)
        reach = fmax(reach, fabs(real_to_double(&f->offsets[j])));
    const size_t left = f->entries - f->right;
    return f->entries + (size_t)fmin(reach * widest * points_per_radian, MAX_POINTS) + POINTS_TO_CONVERGE +
           (left > 1 ? POINTS_FOR_POLES + 2 * left : 0);
}

/* Leaves P_n(x) in `now` and its derivative in `before`, by (k + 1) P_k+1 = (2 k + 1) x P_k - k P_k-1. */
static void legendre(size_t n, mpfr_srcptr x, mpfr_ptr now, mpfr_ptr before, mpfr_ptr term) {
    mpfr_set_ui(now, 1, MPFR_RNDN);
    mpfr_set_zero(before, 1);
    for (size_t k = 0; k < n; k++) {
        mpfr_mul(term, x, now, MPFR_RNDN);
        mpfr_sub(before, term, before, MPFR_RNDN);
        mpfr_mul_ui(before, before, k, MPFR_RNDN);
        mpfr_div_ui(before, before, k + 1, MPFR_RNDN);
        mpfr_add(term, term, before, MPFR_RNDN);
        mpfr_set(before, now, MPFR_RNDN);
        mpfr_set(now, term, MPFR_RNDN);
    }
    mpfr_fms(before, x, now, before, MPFR_RNDN);
    mpfr_sqr(term, x, MPFR_RNDN);
    mpfr_sub_ui(term, term, 1, MPFR_RNDN);
    mpfr_div(before, before, term, MPFR_RNDN);
    mpfr_mul_ui(before, before, n, MPFR_RNDN);
}

/* Gauss-Legendre nodes, from Tricomi's first guess (Abramowitz and Stegun, 22.16.6). */
static void place_nodes(const waves *w) {
    const size_t n = w->points;
    MPFR_DECL_INIT(x, NODE_BITS);
    MPFR_DECL_INIT(value, NODE_BITS);
    MPFR_DECL_INIT(slope, NODE_BITS);
    MPFR_DECL_INIT(term, NODE_BITS);
    for (size_t i = 0; 2 * i < n && !stop_asked(w->stop); i++) {
        mpfr_set_d(x, -cos(M_PI * ((double)i + 0.75) / ((double)n + 0.5)), MPFR_RNDN);
        for (int step = 0; step < NEWTON_STEPS; step++) {
            legendre(n, x, value, slope, term);
            mpfr_div(value, value, slope, MPFR_RNDN);
            mpfr_sub(x, x, value, MPFR_RNDN);
        }
        /* The weight on [0, 1] is 1 / ((1 - x^2) slope^2). */
        mpfr_sqr(term, x, MPFR_RNDN);
        mpfr_ui_sub(term, 1, term, MPFR_RNDN);
        mpfr_rec_sqrt(term, term, MPFR_RNDN);
        mpfr_abs(slope, slope, MPFR_RNDN);
        for (size_t side = 0; side < 2; side++) {
            const size_t k = side ? n - 1 - i : i;
            mpfr_div(&w->roots[k], term, slope, MPFR_RNDN);
            mpfr_mul_si(&w->nodes[k], x, side ? -1 : 1, MPFR_RNDN);
            mpfr_add_ui(&w->nodes[k], &w->nodes[k], 1, MPFR_RNDN);
            mpfr_div_2ui(&w->nodes[k], &w->nodes[k], 1, MPFR_RNDN);
            w->node_values[k] = real_to_double(&w->nodes[k]);
            w->root_values[k] = real_to_double(&w->roots[k]);
            w->barycentric[k] = (k % 2 ? -1 : 1) / real_to_double(slope);
        }
    }
}

/* The charges keep the condition under 1 / DBL_EPSILON times the size of the directions, however narrow the
 * band. */
static mpfr_prec_t charged_precision(const weight_space *f) {
    mpfr_exp_t size = SIZE_BITS_WITHIN;
    for (mpfr_srcptr entry = f->base; entry < f->directions + f->freedom * f->entries; entry++)
        if (mpfr_regular_p(entry) && mpfr_get_exp(entry) > size)
            size = mpfr_get_exp(entry);
    const mpfr_prec_t bits = CHARGED_BITS + size - SIZE_BITS_WITHIN;
    return bits < f->precision ? bits : f->precision;
}

completed waves_start(waves *w, const weight_space *f, double widest, charging c, stop_hook *stop) {
    const size_t n = waves_points(f, widest), vectors = f->freedom + 1, parts = f->symmetric ? 1 : 2;
    *w = (waves){.space = f,
                 .points = n,
                 .parts = parts,
                 .height = parts * n + (c.digits ? f->entries : 0),
                 .charging = c,
                 .stop = stop,
                 .node_values = calloc(3 * n, sizeof(double))};
    w->nodes = reals_new(8 * n + (4 * n + w->height + f->freedom) * vectors + f->entries + SPARE,
                         c.digits ? charged_precision(f) : f->precision);
    if (!w->nodes || !w->node_values)
        return false;
    w->root_values = w->node_values + n;
    w->barycentric = w->root_values + n;
    w->roots = w->nodes + n;
    w->ideal = w->roots + n;
    w->symbol = w->ideal + 2 * n;
    w->inverse = w->symbol + 2 * n;
    w->right = w->inverse + 2 * n;
    w->left = w->right + 2 * n * vectors;
    w->columns = w->left + 2 * n * vectors;
    w->triangle = w->columns + w->height * vectors;
    w->member = w->triangle + vectors * f->freedom;
    w->spare = w->member + f->entries;
    place_nodes(w);
    return true;
}

void waves_free(waves *w) {
    free(w->nodes);
    free(w->node_values);
}

/* The product of two complex numbers whose parts lie `apart`. */
static void multiply(mpfr_ptr to, size_t to_apart, mpfr_srcptr first, size_t first_apart, mpfr_srcptr second,
                     size_t second_apart, mpfr_ptr spare) {
    mpfr_fmms(spare, first, second, first + first_apart, second + second_apart, MPFR_RNDN);
    mpfr_fmma(to + to_apart, first, second + second_apart, first + first_apart, second, MPFR_RNDN);
    mpfr_set(to, spare, MPFR_RNDN);
}

static void fill_point(const waves *w, size_t i) {
    const weight_space *f = w->space;
    const size_t n = w->points;
    mpfr_ptr kh = w->spare + 1, wave = kh + 1, turn = wave + 2, gap = turn + 2, last_gap = gap + 1;
    mpfr_mul_d(kh, &w->nodes[i], w->band, MPFR_RNDN);
    mpfr_set_zero(&w->ideal[(1 - f->derivative % 2) * n + i], 1);
    mpfr_ptr ideal = &w->ideal[f->derivative % 2 * n + i];
    mpfr_pow_ui(ideal, kh, f->derivative, MPFR_RNDN);
    mpfr_setsign(ideal, ideal, f->derivative % 4 >= 2, MPFR_RNDN);
    mpfr_set_ui(wave, 1, MPFR_RNDN);
    mpfr_set_zero(wave + 1, 1);
    mpfr_set_nan(last_gap);
    for (size_t j = 0; j < f->entries; j++) {
        /* Offsets are mostly evenly spaced, so one sine serves many. */
        mpfr_set(gap, &f->offsets[j], MPFR_RNDN);
        if (j)
            mpfr_sub(gap, gap, &f->offsets[j - 1], MPFR_RNDN);
        if (!mpfr_equal_p(gap, last_gap)) {
            mpfr_set(last_gap, gap, MPFR_RNDN);
            mpfr_mul(gap, gap, kh, MPFR_RNDN);
            mpfr_sin_cos(turn + 1, turn, gap, MPFR_RNDN);
        }
        multiply(wave, 1, wave, 1, turn, 1, w->spare);
        for (size_t k = 0; k <= f->freedom; k++) {
            for (size_t part = 0; part < 2; part++)
                reals_add_product((j < f->right ? w->right : w->left) + (2 * k + part) * n + i,
                                  space_vector(f, k) + j, wave + part, w->spare);
        }
    }
}

void waves_set_band(waves *w, double band) {
    w->band = band;
    for (mpfr_ptr sum = w->right; sum < w->columns; sum++)
        mpfr_set_zero(sum, 1);
    for (size_t i = 0; i < w->points && !stop_asked(w->stop); i++)
        fill_point(w, i);
}

/* Stores a complex value, whose parts are neighbours, in a column. */
static void store(const waves *w, size_t column, size_t i, mpfr_srcptr value) {
    for (size_t part = 0; part < w->parts; part++)
        mpfr_mul(&w->columns[column * w->height + part * w->points + i],
                 value + (w->parts == 1 ? w->space->derivative % 2 : part), &w->roots[i], MPFR_RNDN);
}

static void dot(const waves *w, mpfr_ptr sum, size_t first, size_t second) {
    mpfr_set_zero(sum, 1);
    for (size_t i = 0; i < w->height; i++)
        reals_add_product(sum, &w->columns[first * w->height + i], &w->columns[second * w->height + i],
                          w->spare);
}

static double norm_of(const waves *w, mpfr_srcptr values, size_t count) {
    mpfr_ptr sum = w->spare + 1;
    mpfr_set_zero(sum, 1);
    for (size_t i = 0; i < count; i++)
        reals_add_product(sum, &values[i], &values[i], w->spare);
    mpfr_sqrt(sum, sum, MPFR_RNDN);
    return real_to_double(sum);
}

/* The error for each unit of entry j: a last place of the digits, or what doubles lose in the weight, in the
 * sum and in the phase. */
static double charge_rate(const waves *w, size_t j) {
    const weight_space *f = w->space;
    const double phase = fabs(real_to_double(&f->offsets[j])) * w->band;
    return fmax(pow(10, 1 - (double)w->charging.digits), DBL_EPSILON * (2 + phase)) * w->charging.share *
           w->steepness * (j < f->right ? 1 : pow(w->band, (double)f->derivative));
}

static mpfr_ptr charges_of(const waves *w, size_t column) {
    return w->columns + column * w->height + w->parts * w->points;
}

static double charge(waves *w, mpfr_srcptr multiples) {
    const weight_space *f = w->space;
    w->steepness = 0;
    for (size_t i = 0; i < w->points; i++) {
        const double size = hypot(real_to_double(&w->inverse[i]), real_to_double(&w->inverse[w->points + i]));
        w->steepest = size > w->steepness ? i : w->steepest;
        w->steepness = fmax(w->steepness, size);
    }
    space_member(f, multiples, w->member);
    for (size_t j = 0; j < f->entries; j++)
        mpfr_mul_d(charges_of(w, f->freedom) + j, &w->member[j], charge_rate(w, j), MPFR_RNDN);
    return norm_of(w, charges_of(w, f->freedom), f->entries);
}

/* A direction moves the weights, and if it moves the left side, the steepness too. */
static void fill_charge_jacobian(const waves *w, size_t k) {
    const weight_space *f = w->space;
    const size_t n = w->points;
    mpfr_ptr easing = w->spare + 1, column = charges_of(w, k);
    multiply(easing, 1, &w->left[2 * n * k + w->steepest], n, &w->inverse[w->steepest], n, w->spare);
    for (size_t j = 0; j < f->entries; j++) {
        mpfr_fms(&column[j], easing, &w->member[j], &f->directions[k * f->entries + j], MPFR_RNDN);
        if (!mpfr_zero_p(&column[j]))
            mpfr_mul_d(&column[j], &column[j], -charge_rate(w, j), MPFR_RNDN);
    }
}

wave_error waves_measure(waves *w, mpfr_srcptr multiples) {
    const size_t n = w->points, count = w->space->freedom;
    mpfr_ptr sums = w->spare + 1, size = sums + 4;
    for (size_t i = 0; i < n; i++) {
        if (stop_asked(w->stop))
            return (wave_error){.fit = INFINITY};
        for (size_t which = 0; which < 4; which++) {
            mpfr_srcptr side = (which < 2 ? w->right : w->left) + which % 2 * n + i;
            mpfr_set(&sums[which], side + 2 * n * count, MPFR_RNDN);
            for (size_t k = 0; k < count; k++)
                reals_add_product(&sums[which], &multiples[k], side + 2 * n * k, w->spare);
        }
        mpfr_fmma(size, sums + 2, sums + 2, sums + 3, sums + 3, MPFR_RNDN);
        mpfr_div(&w->inverse[i], sums + 2, size, MPFR_RNDN);
        mpfr_div(&w->inverse[n + i], sums + 3, size, MPFR_RNDN);
        mpfr_neg(&w->inverse[n + i], &w->inverse[n + i], MPFR_RNDN);
        multiply(&w->symbol[i], n, sums, 1, &w->inverse[i], n, w->spare);
        for (size_t part = 0; part < 2; part++)
            mpfr_sub(&sums[part], &w->symbol[part * n + i], &w->ideal[part * n + i], MPFR_RNDN);
        store(w, count, i, sums);
    }
    const double fit = norm_of(w, w->columns + count * w->height, w->parts * n);
    return (wave_error){.fit = fit, .rounding = w->charging.digits ? charge(w, multiples) : 0};
}

void waves_linearise(const waves *w) {
    const size_t n = w->points, count = w->space->freedom;
    mpfr_ptr slope = w->spare + 1;
    for (size_t k = 0; k < count && !stop_asked(w->stop); k++) {
        if (w->charging.digits)
            fill_charge_jacobian(w, k);
        for (size_t i = 0; i < n; i++) {
            multiply(slope, 1, (w->about_ideal ? w->ideal : w->symbol) + i, n, &w->left[2 * n * k + i], n,
                     w->spare);
            for (size_t part = 0; part < 2; part++)
                mpfr_sub(slope + part, &w->right[(2 * k + part) * n + i], slope + part, MPFR_RNDN);
            multiply(slope, 1, slope, 1, &w->inverse[i], n, w->spare);
            store(w, k, i, slope);
        }
    }
    /* Modified Gram-Schmidt, which the extra digits make as good as any. */
    for (size_t k = 0; k <= count; k++) {
        mpfr_ptr column = w->columns + k * w->height, factors = w->triangle + k * count;
        for (size_t earlier = 0; earlier < k; earlier++) {
            if (stop_asked(w->stop))
                return;
            dot(w, &factors[earlier], earlier, k);
            mpfr_neg(slope, &factors[earlier], MPFR_RNDN);
            for (size_t i = 0; i < w->height; i++)
                reals_add_product(&column[i], slope, &w->columns[earlier * w->height + i], w->spare);
        }
        if (k == count)
            break;
        dot(w, &factors[k], k, k);
        mpfr_sqrt(&factors[k], &factors[k], MPFR_RNDN);
        for (size_t i = 0; i < w->height; i++)
            mpfr_div(&column[i], &column[i], &factors[k], MPFR_RNDN);
    }
}

void waves_to_directions(const waves *w, mpfr_ptr step) {
    const size_t count = w->space->freedom;
    for (size_t k = count; k--;) {
        mpfr_div(&step[k], &step[k], &w->triangle[k * count + k], MPFR_RNDN);
        mpfr_neg(w->spare + 1, &step[k], MPFR_RNDN);
        for (size_t earlier = 0; earlier < k; earlier++)
            reals_add_product(&step[earlier], w->spare + 1, &w->triangle[k * count + earlier], w->spare);
    }
}

/* The barycentric formula (Berrut and Trefethen, SIAM Review 46, 2004). */
void waves_interpolate(const waves *w, double x, double *factors) {
    double sum = 0;
    for (size_t i = 0; i < w->points; i++) {
        const double gap = x - w->node_values[i];
        sum += factors[i] = w->barycentric[i] / (gap == 0 ? DBL_EPSILON * DBL_EPSILON : gap);
    }
    for (size_t i = 0; i < w->points; i++)
        factors[i] /= sum * w->root_values[i];
}
