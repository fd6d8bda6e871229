/* For a fixed step, the least max |R| is a convex problem, and bisection finds the largest step at which it
 * is under 1 (Ketcheson and Ahmadia, Commun. Appl. Math. Comput. Sci. 7, 2012). The problem holds only a few
 * points. Wherever its solution peaks above 1 on the whole spectrum, that point joins them. */
#include "families/runge_kutta/design/step/optimum.h"

#include "families/runge_kutta/design/step/scaled.h"
#include "numerics/convex.h"
#include "numerics/peak.h"
#include "numerics/polynomial.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLES_PER_STAGE = 12, FIRST_PER_STAGE = 4, MOST_POINTS = 2048, MOST_EXCHANGES = 40, SOME_RAYS = 48 };

static const double least_reach = 1e-3, reach_tolerance = 2e-7, thorough_tolerance = 2e-5;

/* A peak rises less than this above its highest sample. */
static const double most_rise = 0.05;

/* R is the Taylor polynomial of the order, plus multiples y of basis polynomials in w = z / reach. These
 * start with w^(order + 1), and are orthonormal on samples of the spectrum, by Arnoldi's recurrence. */
typedef struct search {
    const rim *rim;
    size_t stages, order, terms, sample_count;
    double margin, reach;
    stop_hook *stop;
    bool out_of_memory;
    bool is_thorough; /* whether a polynomial must pass on every ray and at every eigenvalue */
    double recurrence[MAX_SEARCH_STAGES][MAX_SEARCH_STAGES];
    double y[MAX_SEARCH_STAGES + 1]; /* and the largest modulus */
    double complex samples[SAMPLES_PER_STAGE * MAX_SEARCH_STAGES];
    double complex basis[MAX_SEARCH_STAGES][SAMPLES_PER_STAGE * MAX_SEARCH_STAGES]; /* at the samples */
    double complex points[MOST_POINTS];
    size_t point_count;
    double cones[2 * MOST_POINTS * (MAX_SEARCH_STAGES + 2)];
} search;

static double complex first_term(const search *s, double complex w) {
    double complex power = w;
    for (size_t k = 0; k < s->order; k++)
        power *= w;
    return power;
}

static double inner_product(const search *s, const double complex *a, const double complex *b) {
    double sum = 0;
    for (size_t i = 0; i < s->sample_count; i++)
        sum += creal(a[i]) * creal(b[i]) + cimag(a[i]) * cimag(b[i]);
    return sum / (double)s->sample_count;
}

static void make_basis(search *s) {
    for (size_t j = 0; j < s->terms; j++) {
        double complex *own = s->basis[j];
        for (size_t i = 0; i < s->sample_count; i++)
            own[i] = j ? s->samples[i] * s->basis[j - 1][i] : first_term(s, s->samples[i]);
        /* Twice, since one pass of Gram and Schmidt leaves too much. */
        for (size_t pass = 0; pass < 2 * j; pass++) {
            const double share = inner_product(s, s->basis[pass % j], own);
            s->recurrence[j][pass % j] += share;
            for (size_t i = 0; i < s->sample_count; i++)
                own[i] -= share * s->basis[pass % j][i];
        }
        s->recurrence[j][j] = sqrt(inner_product(s, own, own));
        for (size_t i = 0; i < s->sample_count; i++)
            own[i] /= s->recurrence[j][j];
    }
}

static void basis_at(const search *s, double complex w, double complex *values) {
    for (size_t j = 0; j < s->terms; j++) {
        double complex value = j ? w * values[j - 1] : first_term(s, w);
        for (size_t k = 0; k < j; k++)
            value -= s->recurrence[j][k] * values[k];
        values[j] = value / s->recurrence[j][j];
    }
}

/* R less the Taylor polynomial. */
static double complex beyond_order(const search *s, double complex w) {
    double complex values[MAX_SEARCH_STAGES], sum = 0;
    basis_at(s, w, values);
    for (size_t j = 0; j < s->terms; j++)
        sum += s->y[j] * values[j];
    return sum;
}

static double complex taylor(const search *s, double complex w) {
    double complex sum = 1;
    for (size_t k = s->order; k; k--)
        sum = 1 + sum * s->reach * w / (double)k;
    return sum;
}

static double modulus_at(const search *s, double complex w) {
    if (w == 0)
        return 0;
    const scaling scale = scaling_at(s->reach * w, s->order);
    return sqrt(squared_modulus(scale.base + scaled_change(&scale, beyond_order(s, w))));
}

/* The curve if `tip` is 0, and else the ray to it. */
typedef struct path {
    const search *search;
    double complex tip;
} path;

static double complex point_on(const path *p, double t) {
    const evs_spectrum *spectrum = p->search->rim->spectrum;
    const double along = RIM_START + (1 - RIM_START) * t;
    return (p->tip != 0 ? along * p->tip : spectrum_curve_at(spectrum, along)) / spectrum->radius;
}

static double modulus_on(const void *state, double t) {
    const path *p = state;
    return modulus_at(p->search, point_on(p, t));
}

/* Half the margin is left for what lies between the points. */
static bool passes(search *s, double complex w, double modulus) {
    if (modulus <= 1 - s->margin / 2)
        return true;
    if (s->point_count < MOST_POINTS)
        s->points[s->point_count++] = w;
    return false;
}

static bool path_passes(search *s, double complex tip) {
    const path p = {.search = s, .tip = tip};
    scan peaks = {.f = {.at = modulus_on, .state = &p},
                  .end = 1,
                  .intervals = SAMPLES_PER_STAGE * s->stages * (tip != 0 ? 1 : 8),
                  .crowded = true,
                  .tolerance = 1e-7};
    bool all = true;
    for (graph_point peak; scan_next_peak(&peaks, 1 - most_rise, &peak);)
        all &= passes(s, point_on(&p, peak.x), peak.value);
    return all;
}

/* Of neighbours that fail, only the worst joins the problem. */
static bool points_pass(search *s, const double complex *points, size_t count, double radius) {
    bool all = true;
    for (size_t i = 0, worst = 0; i < count; worst = ++i) {
        double largest = 0;
        for (double modulus;
             i < count && !((modulus = modulus_at(s, points[i] / radius)) <= 1 - s->margin / 2); i++)
            if (!(modulus <= largest)) {
                largest = modulus;
                worst = i;
            }
        all &= passes(s, points[worst] / radius, largest);
    }
    return all;
}

/* Of the points that joined the problem since it had `before`, keeps only the worst. */
static void keep_worst(search *s, size_t before) {
    for (; s->point_count > before + 1; s->point_count--)
        if (modulus_at(s, s->points[s->point_count - 1]) > modulus_at(s, s->points[before]))
            s->points[before] = s->points[s->point_count - 1];
}

/* All that the certificate will look at. A gap in the spectrum leaves rays exposed, at the edges of the
 * clusters beyond it. */
static bool everything_passes(search *s) {
    const evs_spectrum *spectrum = s->rim->spectrum;
    size_t rays;
    const double complex *ends = spectrum_rays(spectrum, &rays);
    bool all = true;
    for (size_t block = 0; block < s->stages && !stop_asked(s->stop); block++) {
        const size_t before = s->point_count, count = spectrum->all.count;
        for (size_t i = block * rays / s->stages; i < (block + 1) * rays / s->stages; i++) {
            all &= path_passes(s, ends[i]);
            keep_worst(s, before);
        }
        for (size_t i = block * count / s->stages; i < (block + 1) * count / s->stages; i++) {
            all &= points_pass(s, &spectrum->all.points[i], 1, spectrum->radius);
            keep_worst(s, before);
        }
    }
    return all;
}

/* The rays are many and seldom fail, so the inner ones wait until all else has passed. */
static bool spectrum_passes(search *s) {
    const evs_spectrum *spectrum = s->rim->spectrum;
    bool all = !spectrum->trace || path_passes(s, 0);
    if (s->rim->is_curve)
        return all;
    const size_t tips = spectrum->tip_count;
    all &= points_pass(s, spectrum->tips, tips, spectrum->radius);
    all &= path_passes(s, spectrum->tips[0]);
    all &= tips == 1 || path_passes(s, spectrum->tips[tips - 1]);
    for (size_t i = 1; all && i + 1 < tips; i += 1 + tips / SOME_RAYS)
        all = path_passes(s, spectrum->tips[i]);
    /* The hull's corners are eigenvalues, but for its ends. Of very many, some stand for the rest. */
    const size_t stride = 1 + s->rim->count / MOST_POINTS;
    for (size_t i = 1; all && i + 1 < s->rim->count; i += stride)
        all = points_pass(s, &s->rim->vertices[i], 1, 1);
    return all && (!s->is_thorough || everything_passes(s));
}

/* The least of the largest modulus at the points. It starts from the fit to R = 0, or from the last solution.
 */
static double least_modulus(search *s) {
    const size_t width = s->terms + 2;
    double largest = 0;
    for (size_t i = 0; i < s->point_count; i++) {
        double complex values[MAX_SEARCH_STAGES + 2];
        const scaling scale = scaling_at(s->reach * s->points[i], s->order);
        basis_at(s, s->points[i], values);
        double complex sum = values[s->terms + 1] = scale.base;
        values[s->terms] = 0;
        for (size_t j = 0; j < s->terms; j++)
            sum += s->y[j] * (values[j] = scaled_change(&scale, values[j]));
        for (size_t j = 0; j < width; j++) {
            s->cones[2 * i * width + j] = creal(values[j]);
            s->cones[(2 * i + 1) * width + j] = cimag(values[j]);
        }
        largest = fmax(largest, cabs(sum));
    }
    if (!s->terms)
        return largest;
    s->y[s->terms] = 2 * largest;
    const convex_problem problem = {.unknowns = s->terms + 1,
                                    .cones = s->cones,
                                    .cone_count = s->point_count,
                                    .cone_rows = 2,
                                    .gap = s->margin / 10,
                                    .stop = s->stop};
    s->out_of_memory |= convex_solve(&problem, s->y).out_of_memory;
    return s->y[s->terms];
}

static bool can_reach(search *s, double reach) {
    double complex values[SAMPLES_PER_STAGE * MAX_SEARCH_STAGES];
    s->reach = reach;
    for (size_t i = 0; i < s->sample_count; i++)
        values[i] = taylor(s, s->samples[i]);
    for (size_t j = 0; j < s->terms; j++)
        s->y[j] = -inner_product(s, s->basis[j], values);
    for (size_t round = 0; round < MOST_EXCHANGES && !stop_asked(s->stop); round++) {
        const size_t before = s->point_count;
        if (!(least_modulus(s) <= 1 - s->margin))
            return false;
        if (spectrum_passes(s))
            return true;
        if (s->point_count == before)
            return false;
    }
    return false;
}

/* Leaves the largest reach under `high`, and its polynomial, in `s`. It tries `reach` first. */
static void bisect(search *s, double reach, double high) {
    double low = 0, kept[MAX_SEARCH_STAGES + 1] = {0};
    /* Chebyshev's polynomial has the longest segment of all. */
    const double most = 2 * (double)(s->stages * s->stages);
    while (high > least_reach && high > low * (1 + (s->is_thorough ? thorough_tolerance : reach_tolerance))) {
        if (reach <= most && can_reach(s, reach)) {
            low = reach;
            memcpy(kept, s->y, sizeof kept);
        } else {
            high = reach;
        }
        reach = isinf(high) ? 2 * low : (low + high) / 2;
    }
    s->reach = low;
    memcpy(s->y, kept, sizeof kept);
}

static void set_coefficients(const search *s, double *coefficients) {
    long double powers[MAX_SEARCH_STAGES][MAX_SEARCH_STAGES] = {{1}}; /* of each basis polynomial, in w */
    for (size_t j = 0; j < s->terms; j++)
        for (size_t m = 0; m <= j; m++) {
            powers[j][m] += m ? powers[j - 1][m - 1] : 0;
            for (size_t k = m; k < j; k++)
                powers[j][m] -= s->recurrence[j][k] * powers[k][m];
            powers[j][m] /= s->recurrence[j][j];
        }
    coefficients[0] = 1;
    for (size_t k = 1; k <= s->order; k++)
        coefficients[k] = coefficients[k - 1] / (double)k;
    for (size_t m = 0; m < s->terms; m++) {
        long double sum = 0;
        for (size_t j = m; j < s->terms; j++)
            sum += s->y[j] * powers[j][m];
        coefficients[s->order + 1 + m] = (double)(sum / powl(s->reach, (long double)(s->order + 1 + m)));
    }
}

static double part_of(double complex value, size_t place) {
    return place % 2 ? cimag(value) : creal(value);
}

/* The pivots of Gaussian elimination on the basis, which it spoils: discrete Leja points. */
static void choose_probes(search *s, step_probe *probes) {
    for (size_t j = 0; j < s->terms; j++) {
        const double complex *own = s->basis[j];
        size_t pivot = 0;
        for (size_t place = 1; place < 2 * s->sample_count; place++)
            if (fabs(part_of(own[place / 2], place)) > fabs(part_of(own[pivot / 2], pivot)))
                pivot = place;
        for (size_t k = j + 1; k < s->terms; k++) {
            const double share = part_of(s->basis[k][pivot / 2], pivot) / part_of(own[pivot / 2], pivot);
            for (size_t i = 0; i < s->sample_count; i++)
                s->basis[k][i] -= share * own[i];
        }
        const double complex w = s->samples[pivot / 2];
        probes[j] = (step_probe){.z = s->reach * w,
                                 .is_imaginary = pivot % 2,
                                 .value = part_of(taylor(s, w) + beyond_order(s, w), pivot)};
    }
}

completed step_optimum_find(step_optimum *best, const rk_goal *goal, stop_hook *stop) {
    *best = (step_optimum){0};
    search *s = rim_start(&best->rim, goal->spectrum) ? calloc(1, sizeof *s) : NULL;
    if (!s)
        return false;
    s->rim = &best->rim;
    s->stages = rk_main_stages(goal);
    s->order = goal->order;
    s->terms = s->stages - s->order;
    s->margin = step_margin(goal);
    s->stop = stop;
    s->sample_count = SAMPLES_PER_STAGE * s->stages;
    for (size_t i = 0; i < s->sample_count; i++)
        s->samples[i] = rim_sample(s->rim, i, s->sample_count);
    for (; s->point_count < FIRST_PER_STAGE * s->stages; s->point_count++)
        s->points[s->point_count] = rim_sample(s->rim, s->point_count, FIRST_PER_STAGE * s->stages);
    make_basis(s);
    bisect(s, (double)s->stages / 2, INFINITY);
    s->is_thorough = s->reach > 0 && !s->rim->is_curve && !everything_passes(s) && !stop_asked(stop);
    if (s->is_thorough)
        bisect(s, s->reach * (1 - thorough_tolerance / 2), s->reach);
    best->reach = s->reach;
    if (s->reach > 0) {
        set_coefficients(s, best->coefficients);
        choose_probes(s, best->probes);
    }
    const completed done = !s->out_of_memory;
    free(s);
    return done;
}
