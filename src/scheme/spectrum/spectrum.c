#include "scheme/spectrum/spectrum.h"

#include "base/checksum.h"
#include "base/host.h"
#include "scheme/family.h"

#include <stdlib.h>
#include <string.h>

/* Shares of the spectral radius. An eigensolver leaves a simple eigenvalue within the first of its place, and
 * a double one within the second. */
static const double solver_noise = 1e-13, largest_rounding = 2e-8;

/* Sector 0 is the imaginary axis, and the last the real one. Beside them stability changes with the logarithm
 * of the angle, so within `narrow_angle` the sectors grow geometrically. */
enum { NARROW_SECTORS = 256, EVEN_SECTORS = 1024, SECTORS = 2 * (NARROW_SECTORS + 1) + EVEN_SECTORS };
static const double narrow_angle = 0.01, narrow_growth = 1.1;

/* The foot of a curve is under this share of the radius high, and the curve leaves it within `narrow_angle`.
 */
static const double highest_foot = 0.25;

static double complex in_quadrant(double complex value) {
    return CMPLX(fmin(creal(value), 0), fabs(cimag(value)));
}

double complex spectrum_curve_at(const evs_spectrum *s, double t) {
    return in_quadrant(s->all.curve.at(s->all.curve.state, t));
}

static size_t narrow_sector(double angle) {
    return angle > 0 ? (size_t)fmax(1, NARROW_SECTORS + 1 + log(angle / narrow_angle) / log(narrow_growth))
                     : 0;
}

static size_t sector_of(double complex value) {
    const double angle = atan2(-creal(value), cimag(value)), rest = atan2(cimag(value), -creal(value));
    if (creal(value) == 0 || angle < narrow_angle)
        return narrow_sector(creal(value) == 0 ? 0 : angle);
    if (rest < narrow_angle)
        return SECTORS - 1 - narrow_sector(rest);
    return NARROW_SECTORS + 1 +
           (size_t)((EVEN_SECTORS - 1) * (angle - narrow_angle) / (M_PI_2 - 2 * narrow_angle));
}

static void offer_tips(evs_spectrum *s, const double complex *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        double complex *tip = &s->tips[sector_of(values[i])];
        *tip = cabs(values[i]) > cabs(*tip) ? values[i] : *tip;
    }
    s->checksum = checksum_add(s->checksum, values, count * sizeof *values);
}

static bool is_finite(double complex value) {
    return isfinite(cabs(value));
}

static evs_status measure(evs_spectrum *s, const source *from, const size_t *lines) {
    for (size_t i = 0; i < s->all.count; i++) {
        if (!is_finite(s->all.points[i]))
            return REFUSE_AT(from, lines ? lines[i] : 0, "eigenvalue %zu is not a finite number", i + 1);
        s->radius = fmax(s->radius, cabs(s->all.points[i]));
    }
    for (size_t i = 0; s->trace && i <= TRACE_INTERVALS; i++) {
        s->trace[i] = s->all.curve.at(s->all.curve.state, (double)i / TRACE_INTERVALS);
        if (!is_finite(s->trace[i]))
            return REFUSE_AT(from, 0, "its eigenvalues are unbounded");
        s->radius = fmax(s->radius, cabs(s->trace[i]));
    }
    if (!s->all.count && !s->trace)
        return REFUSE_AT(from, lines != NULL, "there are no eigenvalues");
    if (s->radius == 0)
        return REFUSE_AT(from, 0, "every eigenvalue is 0, which puts no limit on the step");
    /* Squares of the eigenvalues, and of the steps, must be doubles too. */
    if (fabs(log10(s->radius)) > 100)
        return REFUSE_AT(from, 0,
                         "the largest eigenvalue has modulus %g: scale it to between 1e-100 and 1e100",
                         s->radius);
    return EVS_OK;
}

static evs_status fold(evs_spectrum *s, const source *from, const size_t *lines) {
    const double noise = solver_noise * s->radius, most = largest_rounding * s->radius;
    s->given_count = s->all.count;
    s->all.count = 0;
    for (size_t i = 0; i < s->given_count; i++) {
        const double x = creal(s->all.points[i]), y = cimag(s->all.points[i]);
        if (x > most)
            return REFUSE_AT(from, lines ? lines[i] : 0,
                             "eigenvalue %zu, %g%+gi, lies in the right half-plane, so its solution grows at "
                             "any step. For u_t + L u = 0, give the eigenvalues of -L",
                             i + 1, x, y);
        s->moved = x > noise ? fmax(s->moved, x) : s->moved;
        const double complex value = CMPLX(x < -noise ? x : 0, fabs(y) > noise ? fabs(y) : 0);
        if (value != 0)
            s->all.points[s->all.count++] = value;
    }
    for (size_t i = 0; s->trace && i <= TRACE_INTERVALS; i++) {
        if (creal(s->trace[i]) > most)
            return REFUSE_AT(from, 0,
                             "at kh = %.4g its eigenvalue has the real part %+.2g, so that wave grows at any "
                             "step. The equation is u_t = -u_x, whose upwind side is the left, or u_t = u_xx",
                             M_PI * (double)i / TRACE_INTERVALS, creal(s->trace[i]));
        s->trace[i] = in_quadrant(s->trace[i]);
    }
    return EVS_OK;
}

/* A dissipative scheme's eigenvalues leave 0 along the imaginary axis, and the first have real parts that
 * rounding has erased. On the axis they would forbid every step to a method of order 2, so they get the
 * damping that the rounding could hide. */
static void damp_foot(evs_spectrum *s) {
    double complex *const points = s->all.points;
    double top = 0;
    for (size_t i = 0; i < s->all.count; i++)
        top = creal(points[i]) == 0 ? fmax(top, cimag(points[i])) : top;
    bool leaves = false;
    for (size_t i = 0; top < highest_foot * s->radius && i < s->all.count; i++)
        leaves |=
            cimag(points[i]) > top && cimag(points[i]) < 3 * top && -creal(points[i]) < narrow_angle * top;
    const double hidden = fmin(s->all.rounding, narrow_angle * top), noise = solver_noise * s->radius;
    s->damped = leaves && hidden > noise ? hidden : 0;
    for (size_t i = 0; leaves && i < s->all.count; i++)
        if (creal(points[i]) == 0)
            points[i] -= fmax(hidden, noise);
}

static evs_status prepare(evs_spectrum *s, const source *from, const size_t *lines) {
    s->tips = calloc(SECTORS, sizeof *s->tips);
    s->trace = s->all.curve.at ? calloc(TRACE_INTERVALS + 1, sizeof *s->trace) : NULL;
    if (!s->tips || (s->all.curve.at && !s->trace))
        return OUT_OF_MEMORY(from->error);
    TRY(measure(s, from, lines));
    TRY(fold(s, from, lines));
    damp_foot(s);
    offer_tips(s, s->all.points, s->all.count);
    offer_tips(s, s->trace, s->trace ? TRACE_INTERVALS + 1 : 0);
    for (size_t i = 0; i < SECTORS; i++)
        if (s->tips[i] != 0)
            s->tips[s->tip_count++] = s->tips[i];
    return EVS_OK;
}

evs_status spectrum_new(const source *from, eigenvalues given, const size_t *lines, evs_spectrum **spectrum) {
    evs_spectrum *s = calloc(1, sizeof *s);
    if (!s) {
        free(given.points);
        free(given.curve.state);
        return OUT_OF_MEMORY(from->error);
    }
    s->all = given;
    memcpy(s->name, from->name, sizeof s->name);
    const evs_status status = prepare(s, from, lines);
    if (status == EVS_OK)
        *spectrum = s;
    else
        evs_spectrum_free(s);
    return status;
}

evs_status evs_spectrum_of_eigenvalues(const double *parts, size_t count, evs_spectrum **spectrum,
                                       evs_error *error) {
    CLEAR_OUTPUT(spectrum, error);
    if (!parts || !count || count > MAX_EIGENVALUES)
        return REFUSE(error, "a spectrum needs from 1 to 1,000,000 eigenvalues");
    const eigenvalues given = {.points = malloc(count * sizeof *given.points), .count = count};
    if (!given.points)
        return OUT_OF_MEMORY(error);
    memcpy(given.points, parts, count * sizeof *given.points);
    const source from = source_named("the spectrum", error);
    return spectrum_new(&from, given, NULL, spectrum);
}

evs_status evs_spectrum_of_scheme(const evs_scheme *scheme, evs_spectrum **spectrum, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(spectrum, error);
    if (!scheme)
        return REFUSE(error, "a scheme is needed");
    const source from = source_named(scheme->name[0] ? scheme->name : "the scheme", error);
    if (!scheme->family->spectrum)
        return REFUSE(error, "%s is %s, which is no scheme in space and so has no spectrum", from.name,
                      scheme->family->noun);
    evs_scheme *whole = NULL;
    TRY(scheme_recovered(scheme, &whole, error));
    eigenvalues given = {0};
    evs_error cause;
    const evs_status status = whole->family->spectrum(whole, &given, &cause);
    evs_scheme_free(whole);
    if (status == EVS_OK)
        return spectrum_new(&from, given, NULL, spectrum);
    free(given.points);
    free(given.curve.state);
    return status == EVS_BAD_INPUT ? REFUSE(error, "%s %s", from.name, cause.message)
                                   : FAIL(error, status, "%s", cause.message);
}

void evs_spectrum_free(evs_spectrum *spectrum) {
    if (spectrum) {
        free(spectrum->all.points);
        free(spectrum->all.curve.state);
        free(spectrum->trace);
        free(spectrum->tips);
    }
    free(spectrum);
}
