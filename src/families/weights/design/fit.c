#include "families/weights/design/fit.h"

#include "families/weights/design/minimax.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_STEPS = 80, MOST_HALVINGS = 14, LEFT_SAMPLES_PER_ENTRY = 48 };

/* Rounding under the first share of the error has not moved the optimum; under the second, it does no harm.
 */
static const double unseen_share = 1e-9, harmless_share = 1e-3;

/* The steps about the ideal symbol need only find the basin. A projection's unit is the present error. */
static const double rough_gain = 1e-2, projection_gap = 1e-12;

/* An error this small is only that of doubles, on weights of an ordinary size. */
static const double floor_of_doubles = 20 * DBL_EPSILON;

completed band_fit_start(band_fit *fit, const weight_space *f, deadlines *d, double widest, charging c) {
    *fit = (band_fit){.deadlines = d, .multiples = reals_new(5 * f->entries + 1, f->precision)};
    if (!fit->multiples)
        return false;
    fit->step = fit->multiples + f->entries;
    fit->tried = fit->step + f->entries;
    fit->kept = fit->tried + f->entries;
    fit->vector = fit->kept + f->entries;
    return waves_start(&fit->waves, f, widest, c, &d->step.hook);
}

void band_fit_free(band_fit *fit) {
    waves_free(&fit->waves);
    free(fit->multiples);
}

void band_fit_keep(band_fit *fit) {
    reals_copy(fit->kept, fit->multiples, fit->waves.space->freedom);
}

void band_fit_restore(band_fit *fit) {
    reals_copy(fit->multiples, fit->kept, fit->waves.space->freedom);
}

static size_t left_samples(const weight_space *f) {
    return f->inverts_left && f->left.count > 1 ? LEFT_SAMPLES_PER_ENTRY * f->left.count + 1 : 0;
}

static double complex left_at(const weight_space *f, const symbol_side *left, size_t sample) {
    return symbol_side_at(left, M_PI * (double)sample / (double)(left_samples(f) - 1));
}

static bool is_invertible(const band_fit *fit, mpfr_srcptr multiples) {
    const weight_space *f = fit->waves.space;
    space_member(f, multiples, fit->vector);
    const symbol_side left = space_left_side(f, fit->vector);
    double complex before = 0;
    for (size_t i = 0; i < left_samples(f); i++) {
        const double complex now = left_at(f, &left, i);
        if (stop_asked(fit->waves.stop) || !(cabs(now) > LEAST_LEFT_SIDE) ||
            (i && creal(now * conj(before)) <= 0))
            return false;
        before = now;
    }
    return true;
}

static wave_error measure(band_fit *fit, mpfr_srcptr multiples, bool largest) {
    static const wave_error useless = {.fit = INFINITY};
    fit->evaluations++;
    if (!is_invertible(fit, multiples))
        return useless;
    wave_error error = waves_measure(&fit->waves, multiples);
    if (!isfinite(error.fit + error.rounding))
        return useless;
    if (largest)
        error.fit = minimax_largest(&fit->waves);
    fit->failed |= isnan(error.fit);
    return error;
}

static double total(wave_error error, bool largest) {
    return largest ? error.fit + error.rounding : hypot(error.fit, error.rounding);
}

/* Keeps the left side on its present side of 0. Unknowns count from where the last column stands. */
static void fill_constraints(const band_fit *fit, mpfr_srcptr scale, const double *start, size_t unknowns,
                             double *constraints) {
    const waves *w = &fit->waves;
    const weight_space *f = w->space;
    space_member(f, fit->multiples, fit->vector);
    symbol_side left = space_left_side(f, fit->vector);
    double complex *present = (double complex *)(constraints + left_samples(f) * (unknowns + 1));
    for (size_t i = 0; i < left_samples(f); i++) {
        present[i] = left_at(f, &left, i);
        constraints[i * (unknowns + 1) + unknowns] = cabs(present[i]) - LEAST_LEFT_SIDE;
    }
    for (size_t k = 0; k < f->freedom && !stop_asked(w->stop); k++) {
        for (size_t j = 0; j < f->freedom; j++)
            mpfr_mul_ui(&fit->step[j], scale, j == k, MPFR_RNDN);
        waves_to_directions(w, fit->step);
        space_member(f, fit->step, fit->vector);
        for (size_t j = f->right; j < f->entries; j++)
            mpfr_sub(&fit->vector[j], &fit->vector[j], &f->base[j], MPFR_RNDN);
        left = space_left_side(f, fit->vector);
        for (size_t i = 0; i < left_samples(f); i++) {
            double *row = constraints + i * (unknowns + 1);
            row[k] = creal(left_at(f, &left, i) * conj(present[i])) / cabs(present[i]);
            row[unknowns] -= row[k] * start[k];
        }
    }
}

/* Leaves in fit->step the change that the linear model says is best. */
static completed find_step(band_fit *fit, bool largest) {
    const waves *w = &fit->waves;
    const size_t count = w->space->freedom, constraint_count = left_samples(w->space),
                 unknowns = count + largest;
    mpfr_srcptr shares =
        w->triangle + count * count; /* of the present error, along the orthonormal columns */
    mpfr_ptr scale = fit->vector + w->space->entries;
    waves_linearise(w);
    if (stop_happened(w->stop))
        return true;
    /* With no constraints to start within, the least-squares fit is the origin, and its error the unit. */
    mpfr_set_zero(scale, 1);
    for (size_t i = 0; i < w->height; i++)
        mpfr_hypot(scale, scale, &w->columns[count * w->height + i], MPFR_RNDN);
    for (size_t k = 0; constraint_count && k < count; k++)
        mpfr_hypot(scale, scale, &shares[k], MPFR_RNDN);
    double y[MOST_TERMS + 1] = {0};
    static const double origin[MOST_TERMS];
    double *constraints = calloc(constraint_count * (unknowns + 3) + 1, sizeof *constraints);
    convex_outcome solved = {.out_of_memory = !constraints};
    if (constraints && constraint_count) {
        for (size_t k = 0; k < count; k++) {
            mpfr_div(fit->step, &shares[k], scale, MPFR_RNDN);
            y[k] = real_to_double(fit->step);
        }
        fill_constraints(fit, scale, y, unknowns, constraints);
    }
    stop_hook *stop = &fit->deadlines->search.hook;
    const convex_problem nearest = {.unknowns = count,
                                    .constraints = constraints,
                                    .constraint_count = constraint_count,
                                    .nearest = origin,
                                    .gap = projection_gap,
                                    .stop = stop};
    if (constraints && !stop_happened(w->stop) && (largest || constraint_count))
        solved = largest ? minimax_step(w, scale, constraints, constraint_count, stop, y)
                         : convex_solve(&nearest, y);
    free(constraints);
    for (size_t k = 0; k < count; k++) {
        mpfr_mul_d(&fit->step[k], scale, y[k], MPFR_RNDN);
        mpfr_sub(&fit->step[k], &fit->step[k], &shares[k], MPFR_RNDN);
    }
    waves_to_directions(w, fit->step);
    fit->gap = solved.converged ? 0 : solved.gap;
    return !solved.out_of_memory;
}

/* The right side's directions come first, so the leading columns span just those. */
void band_fit_right_side(band_fit *fit) {
    const waves *w = &fit->waves;
    const size_t count = w->space->freedom;
    if (!isfinite(measure(fit, fit->multiples, false).fit))
        return;
    waves_linearise(w);
    if (stop_happened(w->stop))
        return;
    for (size_t k = 0; k < count; k++)
        mpfr_mul_ui(&fit->step[k], &w->triangle[count * count + k], k < w->space->right_freedom, MPFR_RNDN);
    waves_to_directions(w, fit->step);
    for (size_t k = 0; k < w->space->right_freedom; k++)
        mpfr_sub(&fit->multiples[k], &fit->multiples[k], &fit->step[k], MPFR_RNDN);
}

/* Takes the step, or the longest of its halves that gains. */
static void take_step(band_fit *fit, bool largest, unsigned halvings) {
    const weight_space *f = fit->waves.space;
    for (unsigned halving = 0; halving < halvings && !stop_happened(fit->waves.stop); halving++) {
        for (size_t k = 0; k < f->freedom; k++) {
            mpfr_div_2ui(&fit->tried[k], &fit->step[k], halving, MPFR_RNDN);
            mpfr_add(&fit->tried[k], &fit->tried[k], &fit->multiples[k], MPFR_RNDN);
        }
        const wave_error reached = measure(fit, fit->tried, largest);
        if (total(reached, largest) < total(fit->error, largest)) {
            reals_copy(fit->multiples, fit->tried, f->freedom);
            fit->error = reached;
            return;
        }
    }
}

/* Gauss-Newton with step halving. Levenberg-Marquardt's solver has neither the digits nor the maximum norm.
 */
static void descend(band_fit *fit, bool largest, double least_gain) {
    const weight_space *f = fit->waves.space;
    const bool linear = f->freedom == f->right_freedom;
    for (int step = 0;
         step < (linear ? 1 : MOST_STEPS) && isfinite(fit->error.fit) && f->freedom && !fit->failed; step++) {
        if (step && stop_asked(&fit->deadlines->search.hook))
            break;
        const double before = total(fit->error, largest);
        fit->failed |= !find_step(fit, largest);
        take_step(fit, largest, linear ? 1 : MOST_HALVINGS);
        if (total(fit->error, largest) > before * (1 - least_gain))
            break;
    }
}

double band_fit_improve(band_fit *fit, bool largest) {
    const weight_space *f = fit->waves.space;
    fit->waves.about_ideal = f->freedom > f->right_freedom;
    fit->error = measure(fit, fit->multiples, largest);
    if (fit->waves.about_ideal) {
        descend(fit, largest, rough_gain);
        fit->waves.about_ideal = false;
        /* The waves may hold a step that was not taken. */
        measure(fit, fit->multiples, false);
    }
    descend(fit, largest, unseen_share);
    return total(fit->error, largest);
}

static double member_size(const band_fit *fit) {
    const weight_space *f = fit->waves.space;
    space_member(f, fit->multiples, fit->vector);
    double size = 0;
    for (size_t j = 0; j < f->entries; j++)
        size = hypot(size, real_to_double(&fit->vector[j]));
    return size;
}

void band_fit_sharpen(band_fit *fit, bool largest) {
    waves *w = &fit->waves;
    const wave_error charged = fit->error;
    const double before = total(charged, largest), size = member_size(fit);
    const bool at_floor = before < floor_of_doubles * fmax(pow(w->band, (double)w->space->derivative), 1);
    const bool harmless = charged.rounding < harmless_share * charged.fit;
    if (!(at_floor || harmless) || charged.rounding < unseen_share * charged.fit || !isfinite(before) ||
        stop_asked(&fit->deadlines->search.hook))
        return;
    const waves old = *w;
    waves_free(w);
    if (!waves_start(w, old.space, old.band, (charging){0}, old.stop)) {
        fit->failed = true;
        return;
    }
    waves_set_band(w, old.band);
    band_fit_keep(fit);
    band_fit_improve(fit, largest);
    fit->error.rounding = charged.rounding * member_size(fit) / size;
    if (!(total(fit->error, largest) < before * (at_floor ? 2 : 1 + harmless_share))) {
        band_fit_restore(fit);
        fit->error = charged;
    }
}
