#include "design/weights/fit.h"

#include "design/weights/minimax.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_STEPS = 80, MOST_HALVINGS = 14, LEFT_SAMPLES_PER_ENTRY = 48 };

bool band_fit_start(band_fit *fit, const family *f, session *s, double widest) {
    *fit = (band_fit){.session = s, .multiples = reals_new(4 * f->entries + 1, f->precision)};
    if (!fit->multiples)
        return false;
    fit->step = fit->multiples + f->entries;
    fit->tried = fit->step + f->entries;
    fit->vector = fit->tried + f->entries;
    return waves_start(&fit->waves, f, widest);
}

void band_fit_free(band_fit *fit) {
    waves_free(&fit->waves);
    free(fit->multiples);
}

/* Adams-Bashforth weights are a left side that nobody has to invert. */
static size_t left_samples(const family *f) {
    return f->pattern->lhs_offsets.count > 1 ? LEFT_SAMPLES_PER_ENTRY * (f->entries - f->right) + 1 : 0;
}

static double complex left_side(const family *f, mpfr_srcptr vector, size_t sample) {
    const double kh = M_PI * (double)sample / (double)(left_samples(f) - 1);
    double complex sum = 0;
    for (size_t j = f->right; j < f->entries; j++)
        sum += real_to_double(&vector[j]) * cexp(real_to_double(&f->offsets[j]) * kh * I);
    return sum;
}

static bool is_invertible(const band_fit *fit, mpfr_srcptr multiples) {
    const family *f = fit->waves.family;
    family_member(f, multiples, fit->vector);
    double complex before = 0;
    for (size_t i = 0; i < left_samples(f); i++) {
        const double complex now = left_side(f, fit->vector, i);
        if (!(cabs(now) > LEAST_LEFT_SIDE) || (i && creal(now * conj(before)) <= 0))
            return false;
        before = now;
    }
    return true;
}

static double measure(band_fit *fit, mpfr_srcptr multiples, bool largest) {
    fit->evaluations++;
    if (!is_invertible(fit, multiples))
        return INFINITY;
    const double mean = waves_measure(&fit->waves, multiples);
    if (!isfinite(mean))
        return INFINITY;
    const double error = largest ? minimax_largest(&fit->waves) : mean;
    fit->failed |= isnan(error);
    return error;
}

/* Keeps the left side on its present side of 0. Unknowns count from where the last column stands. */
static void fill_limits(const band_fit *fit, mpfr_srcptr scale, const double *start, size_t unknowns,
                        double *limits) {
    const waves *w = &fit->waves;
    const family *f = w->family;
    family_member(f, fit->multiples, fit->vector);
    double complex *present = (double complex *)(limits + left_samples(f) * (unknowns + 1));
    for (size_t i = 0; i < left_samples(f); i++) {
        present[i] = left_side(f, fit->vector, i);
        limits[i * (unknowns + 1) + unknowns] = cabs(present[i]) - LEAST_LEFT_SIDE;
    }
    for (size_t k = 0; k < f->freedom; k++) {
        for (size_t j = 0; j < f->freedom; j++)
            mpfr_mul_ui(&fit->step[j], scale, j == k, MPFR_RNDN);
        waves_to_directions(w, fit->step);
        family_member(f, fit->step, fit->vector);
        for (size_t j = f->right; j < f->entries; j++)
            mpfr_sub(&fit->vector[j], &fit->vector[j], &f->base[j], MPFR_RNDN);
        for (size_t i = 0; i < left_samples(f); i++) {
            double *row = limits + i * (unknowns + 1);
            row[k] = creal(left_side(f, fit->vector, i) * conj(present[i])) / cabs(present[i]);
            row[unknowns] -= row[k] * start[k];
        }
    }
}

/* Leaves in fit->step the change that the linear model says is best. */
static bool find_step(band_fit *fit, bool largest) {
    const waves *w = &fit->waves;
    const size_t count = w->family->freedom, limit_count = left_samples(w->family),
                 unknowns = count + largest;
    mpfr_srcptr shares =
        w->triangle + count * count; /* of the present error, along the orthonormal columns */
    mpfr_ptr scale = fit->vector + w->family->entries;
    waves_linearise(w);
    /* With no limits to start within, the least-squares fit is the origin, and its error the unit. */
    mpfr_set_zero(scale, 1);
    for (size_t i = 0; i < w->parts * w->points; i++)
        mpfr_hypot(scale, scale, &w->columns[count * w->parts * w->points + i], MPFR_RNDN);
    for (size_t k = 0; limit_count && k < count; k++)
        mpfr_hypot(scale, scale, &shares[k], MPFR_RNDN);
    double y[FAMILY_MOST_ENTRIES + 1] = {0};
    static const double origin[FAMILY_MOST_ENTRIES];
    double *limits = calloc(limit_count * (unknowns + 3) + 1, sizeof *limits);
    bool done = limits;
    if (done && limit_count) {
        for (size_t k = 0; k < count; k++) {
            mpfr_div(fit->step, &shares[k], scale, MPFR_RNDN);
            y[k] = real_to_double(fit->step);
        }
        fill_limits(fit, scale, y, unknowns, limits);
    }
    if (done && largest)
        done = minimax_step(w, scale, limits, limit_count, y);
    else if (done && limit_count)
        done =
            convex_solve(&(convex_problem){count, limits, limit_count, .nearest = origin, .gap = 1e-12}, y);
    free(limits);
    for (size_t k = 0; k < count; k++) {
        mpfr_mul_d(&fit->step[k], scale, y[k], MPFR_RNDN);
        mpfr_sub(&fit->step[k], &fit->step[k], &shares[k], MPFR_RNDN);
    }
    waves_to_directions(w, fit->step);
    return done;
}

/* The right side's directions come first, so the leading columns span just those. */
void band_fit_right_side(band_fit *fit) {
    const waves *w = &fit->waves;
    const size_t count = w->family->freedom;
    if (!isfinite(measure(fit, fit->multiples, false)))
        return;
    waves_linearise(w);
    for (size_t k = 0; k < count; k++)
        mpfr_mul_ui(&fit->step[k], &w->triangle[count * count + k], k < w->family->right_freedom, MPFR_RNDN);
    waves_to_directions(w, fit->step);
    for (size_t k = 0; k < w->family->right_freedom; k++)
        mpfr_sub(&fit->multiples[k], &fit->multiples[k], &fit->step[k], MPFR_RNDN);
}

static double descend(band_fit *fit, bool largest, double least_gain) {
    const family *f = fit->waves.family;
    const bool linear = f->freedom == f->right_freedom;
    double error = measure(fit, fit->multiples, largest);
    for (int step = 0; step < (linear ? 1 : MOST_STEPS) && isfinite(error) && f->freedom && !fit->failed;
         step++) {
        if (step && session_poll(fit->session))
            break;
        fit->failed |= !find_step(fit, largest);
        const double before = error;
        for (unsigned halving = 0; halving < MOST_HALVINGS && error == before; halving++) {
            for (size_t k = 0; k < f->freedom; k++) {
                mpfr_div_2ui(&fit->tried[k], &fit->step[k], halving, MPFR_RNDN);
                mpfr_add(&fit->tried[k], &fit->tried[k], &fit->multiples[k], MPFR_RNDN);
            }
            const double reached = measure(fit, fit->tried, largest);
            for (size_t k = 0; (reached < error || linear) && k < f->freedom; k++)
                mpfr_set(&fit->multiples[k], &fit->tried[k], MPFR_RNDN);
            if (linear)
                return reached;
            error = fmin(error, reached);
        }
        if (error > before * (1 - least_gain))
            break;
    }
    return error;
}

double band_fit_improve(band_fit *fit, bool largest) {
    const family *f = fit->waves.family;
    fit->waves.about_ideal = f->freedom > f->right_freedom;
    if (fit->waves.about_ideal)
        descend(fit, largest, 1e-2);
    fit->waves.about_ideal = false;
    return descend(fit, largest, 1e-9);
}
