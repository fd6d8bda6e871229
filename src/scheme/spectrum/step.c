/* Along the ray from 0 through an eigenvalue, the step is stable up to the first peak of the growth that
 * passes its uncertainty. An optimal method touches 1 on the way, so a test of the far end would not do. */
#include "scheme/spectrum/step.h"

#include "numerics/peak.h"
#include "scheme/family.h"
#include "scheme/spectrum/spectrum.h"

#include <stdlib.h>

enum { SAMPLES_PER_PEAK = 16, LEAST_SAMPLES = 32, COARSE_INTERVALS = 16, CURVE_INTERVALS = 512 };

/* A method that is stable up to this |z| has no limit. */
static const double farthest = 1e12;

/* Whatever the digits, more growth than this in one step is not put down to them; and more than the second is
 * worth a warning. */
static const double most_excused = 1e-2, notable_excess = 1e-6;

/* Growth of `weak_growth` a step takes 10^8 steps to show. It is passed over if it ends at a wall: a step
 * within `wall_width` of the one at which growth is `wall_height` times as fast. */
static const double weak_growth = 1e-8, wall_height = 100, wall_width = 0.01;

/* A peak rises less than this above its highest sample: of the growth, and as a share of the step. */
static const double most_rise = 0.1;

/* Steps that differ by less than this share are one and the same. */
static const double same_step = 1e-4;

typedef struct limit {
    const amplification *stepper;
    const evs_spectrum *spectrum;
    stop_hook *stop;
    double allowance; /* the growth that counts as none, beyond the uncertainty */
    double cap;       /* no larger step is looked at */
    double excused;   /* the largest growth that was put down to the uncertainty */
} limit;

/* Its points are given by log(1 + |z|), which spaces the peaks of polynomials and of rational functions
 * alike.
 */
typedef struct ray {
    limit *limit;
    double complex direction;
} ray;

static double growth(const amplification *a, double complex z) {
    const double factor = a->at(a->state, z);
    return factor < 2 ? factor - 1 : 1;
}

/* Positive if z is unstable. */
static double excess(const limit *l, double complex z) {
    const double over = growth(l->stepper, z) - l->allowance;
    return over > 0 ? over - fmin(l->stepper->uncertainty(l->stepper->state, z), most_excused) : over;
}

static double growth_along(const void *state, double v) {
    const ray *r = state;
    return growth(r->limit->stepper, expm1(v) * r->direction);
}

static double excess_along(const void *state, double v) {
    const ray *r = state;
    return excess(r->limit, expm1(v) * r->direction);
}

/* Where the growth rises steeply, the end is where it passes 0 as typed, so that the step errs on the safe
 * side. Otherwise it is where the uncertainty is used up. */
static double end_before(const ray *r, double stable, double unstable) {
    const real_function over = {.at = excess_along, .state = r}, typed = {.at = growth_along, .state = r};
    const graph_point from = graph_at(over, stable), to = graph_at(over, unstable);
    if (from.value > 0 || to.value <= 0)
        return stable;
    const graph_point end = graph_at(typed, crossing_between(over, 0, from, to, 0));
    const graph_point back = graph_at(typed, fmax(stable, log1p(expm1(end.x) * (1 - wall_width))));
    return end.value > 0 && back.value < -end.value ? crossing_between(typed, 0, back, end, 0) : end.x;
}

static double scan_ray(const ray *r, double end) {
    scan peaks = {.f = {.at = growth_along, .state = r},
                  .end = end,
                  .intervals = LEAST_SAMPLES + SAMPLES_PER_PEAK * r->limit->stepper->degree,
                  .crowded = true,
                  .tolerance = 1e-9};
    double stable = 0;
    for (graph_point peak; scan_next_peak(&peaks, -most_rise, &peak);) {
        if (peak.value > 0 && excess_along(r, peak.x) > 0)
            return end_before(r, stable, peak.x);
        if (peak.x < end)
            r->limit->excused = fmax(r->limit->excused, peak.value - r->limit->allowance);
        stable = peak.x;
    }
    return end;
}

/* The step for one eigenvalue, up to the cap. Peaks crowd before a ray's end, so a scan that went far beyond
 * that is repeated. */
static double step_for(limit *l, double complex lambda) {
    const double modulus = cabs(lambda);
    if (modulus == 0 || l->cap == 0 || stop_asked(l->stop))
        return l->cap;
    const ray r = {.limit = l, .direction = lambda / modulus};
    const double whole = log1p(l->cap * modulus);
    double end = whole, reached = scan_ray(&r, end);
    while (reached > 0 && expm1(reached) < expm1(end) * (1 - 2 * most_rise)) {
        end = reached;
        reached = scan_ray(&r, end);
    }
    return reached == whole ? l->cap : expm1(reached) / modulus;
}

typedef struct curve_scan {
    limit *limit;
} curve_scan;

static double negated_step(const void *state, double t) {
    limit *l = ((const curve_scan *)state)->limit;
    return -step_for(l, spectrum_curve_at(l->spectrum, t));
}

/* The least step between the samples too. The cap is lifted meanwhile, so that each dip has its sides. */
static void follow_curve(limit *l) {
    for (size_t i = 1; i <= COARSE_INTERVALS; i++)
        l->cap = step_for(l, spectrum_curve_at(l->spectrum, (double)i / COARSE_INTERVALS));
    double least = l->cap;
    l->cap *= 1 + most_rise;
    const curve_scan along = {.limit = l};
    scan dips = {.f = {.at = negated_step, .state = &along},
                 .end = 1,
                 .intervals = CURVE_INTERVALS,
                 .tolerance = 1e-8};
    for (graph_point dip; least > 0 && scan_next_peak(&dips, -least * (1 + most_rise / 2), &dip);)
        least = fmin(least, -dip.value);
    l->cap = least;
}

/* A point whose own ray is not scanned lies beside one that is, and is tested at the step. */
static void visit_points(limit *l) {
    const evs_spectrum *s = l->spectrum;
    size_t count;
    const double complex *rays = spectrum_rays(s, &count);
    for (size_t i = count; i--;)
        l->cap = step_for(l, rays[i]);
    for (size_t i = 0; i < s->all.count && l->cap > 0 && !stop_asked(l->stop); i++)
        if (excess(l, l->cap * s->all.points[i]) > 0)
            l->cap = step_for(l, s->all.points[i]);
}

static double largest_step(limit *l, double allowance, double cap) {
    l->allowance = allowance;
    l->cap = cap;
    l->excused = 0;
    if (l->spectrum->trace)
        follow_curve(l);
    if (l->spectrum->all.count)
        visit_points(l);
    return l->cap;
}

/* Near 0 growth is too slow for doubles, and the leading terms decide. With growth c y^m on the imaginary
 * axis, the eigenvalue -d y^n + iy is stable while c (h y)^m <= h d y^n. */
static double step_near_origin(const limit *l) {
    const evs_spectrum *s = l->spectrum;
    const axis_term own = l->stepper->growth, damping = s->all.curve.damping;
    if (!(own.factor > 0))
        return INFINITY;
    for (size_t i = 0; i < s->all.count; i++)
        if (creal(s->all.points[i]) == 0)
            return 0;
    if (!s->trace || (damping.power && damping.power < own.power))
        return INFINITY;
    return damping.power == own.power ? pow(fmax(damping.factor, 0) / own.factor, 1 / (double)(own.power - 1))
                                      : 0;
}

typedef struct steps {
    double strict, weak, reported;
} steps;

static steps find_steps(limit *l, const analysis *found) {
    if (analysis_number(found, "zero_stable") == 0)
        return (steps){0};
    if (analysis_number(found, "a_stable") == 1)
        return (steps){.strict = INFINITY, .weak = INFINITY, .reported = INFINITY};
    const double unbounded = farthest / l->spectrum->radius;
    steps h = {.weak = largest_step(l, weak_growth, unbounded)};
    h.reported = h.strict = largest_step(l, 0, fmin(h.weak, step_near_origin(l)));
    if (h.strict < h.weak * (1 - wall_width)) {
        limit beyond = *l;
        const double wall = h.weak * (1 + wall_width);
        if (h.weak < unbounded && largest_step(&beyond, wall_height * weak_growth, wall) < wall)
            h.reported = h.weak;
    }
    h.weak = h.weak < unbounded ? h.weak : INFINITY;
    if (h.strict >= unbounded)
        h.reported = h.strict = INFINITY;
    return h;
}

static void add_step(analysis *found, const char *key, const char *label, double step) {
    analysis_add_figure(found, key, label, step);
    if (isinf(step))
        analysis_show(found, label, "unbounded");
}

/* A lone ray has its peaks along it, and a wide spectrum on its rim. */
static double internal_amplification(const limit *l, double step) {
    const evs_spectrum *s = l->spectrum;
    const size_t points = 1 + SAMPLES_PER_PEAK * l->stepper->degree * l->stepper->degree / s->tip_count;
    double largest = 0;
    for (size_t i = 0; i < s->tip_count; i++)
        for (size_t m = 1; m <= points; m++)
            largest = fmax(largest, l->stepper->internal(l->stepper->state,
                                                         step * (double)m / (double)points * s->tips[i]));
    return largest;
}

static void report(const limit *l, steps h, analysis *found) {
    const evs_spectrum *s = l->spectrum;
    if (s->trace)
        analysis_show(found, "Spectrum", "%s", s->name);
    else
        analysis_show(found, "Spectrum", "%s, %zu eigenvalue%s", s->name, s->given_count,
                      s->given_count == 1 ? "" : "s");
    add_step(found, "max_step", "Largest stable step", h.reported);
    if (l->stepper->evaluations)
        add_step(found, "max_step_per_evaluation", "Step per evaluation",
                 h.reported / (double)l->stepper->evaluations);
    else
        analysis_set(found, "max_step_per_evaluation", json_null());
    if (l->stepper->internal && h.reported > 0 && isfinite(h.reported)) {
        const double largest = internal_amplification(l, h.reported);
        analysis_set(found, "internal_amplification", json_double(largest));
        analysis_show(found, "Internal amplification", "%.3g", largest);
    }
    analysis_set(found, "strict_step", json_double(h.strict));
    if (h.reported > h.strict * (1 + same_step))
        analysis_warn(found,
                      "At steps above %.6g some waves grow, but by less than %g a step up to the step given.",
                      h.strict, weak_growth);
    else if (h.weak > h.strict * (1 + wall_width) && h.strict == 0)
        analysis_warn(
            found,
            "No step is stable on this spectrum: the method amplifies waves on or near the imaginary "
            "axis. Their growth stays under %g a step up to h = %.3g.",
            weak_growth, h.weak);
    if (l->excused > notable_excess)
        analysis_warn(found,
                      "The step is stable only within the digits: as typed, a smaller one amplifies by up to "
                      "1 + %.2g.",
                      l->excused);
    if (s->moved > 0)
        analysis_warn(found,
                      "Real parts of up to %+.2g in the spectrum were put down to rounding, and taken for 0.",
                      s->moved);
    if (s->damped > 0)
        analysis_warn(found,
                      "The spectrum's smallest real parts are rounded to 0, and were taken for %.0e: more "
                      "digits would show whether the longest waves are stable.",
                      -s->damped);
}

completed step_analyse(const evs_scheme *scheme, const rounding *r, analysis *found) {
    amplification stepper = {0};
    const completed done = scheme->family->amplify(scheme, r, found, &stepper);
    if (done) {
        limit l = {.stepper = &stepper, .spectrum = r->rules.spectrum, .stop = r->rules.stop};
        const steps h = find_steps(&l, found);
        report(&l, h, found);
    }
    free(stepper.state);
    return done;
}
