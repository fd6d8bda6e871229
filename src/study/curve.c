#include "study/curve.h"

#include "base/bounds.h"
#include "families/multistep/adams.h"
#include "families/runge_kutta/tableau.h"
#include "families/stencil/stencil.h"
#include "numerics/least_squares.h"

#include <float.h>
#include <math.h>

/* The fit always takes the same five steps, a factor of 4 apart in all, so that it cannot be picked to
 * please: h from 1/32 for the exponential, and from 1/16 for the differential equation. */
enum { FIT_POINTS = 5, FIT_FROM_WEIGHTS = 4, FIT_FROM_TABLEAU = 2 };

static const double growth = 18;

static double exponential(double x) {
    return 2 * exp(growth * x);
}

typedef struct measured {
    double error;
    double rounding; /* the relative error that rounding alone can explain */
} measured;

/* Rounding errors add up like a random walk, of steps well under the worst case. */
static double summing_error(size_t count) {
    return DBL_EPSILON / 8 * sqrt((double)count);
}

static measured differentiate(const evs_scheme *stencil, double h) {
    double sum = 0;
    double size = 0;
    for (size_t j = 0; j < weights_of(stencil)->count; j++) {
        const double term = number_to_double(&weights_of(stencil)->at[j]) *
                            exponential(number_to_double(&offsets_of(stencil)->at[j]) * h);
        sum += term;
        size += fabs(term);
    }
    const double exact = h * growth * exponential(0);
    return (measured){fabs(sum / exact - 1), DBL_EPSILON * size / exact};
}

static measured integrate_weights(const evs_scheme *method, size_t count) {
    double weights[MAX_AB_STEPS];
    double slopes[MAX_AB_STEPS]; /* newest first */
    const size_t steps = evs_scheme_values(method, "weights", weights, MAX_AB_STEPS);
    const double h = 1 / (double)count;
    for (size_t i = 0; i < steps; i++)
        slopes[i] = growth * exponential(-(double)i * h);
    double y = exponential(0);
    for (size_t n = 1; n <= count; n++) {
        double slope = 0;
        for (size_t i = steps; i--;) {
            slope += weights[i] * slopes[i];
            slopes[i] = i ? slopes[i - 1] : growth * exponential((double)n / (double)count);
        }
        y += h * slope;
    }
    return (measured){fabs(y / exponential(1) - 1), summing_error(count)};
}

static measured integrate_tableau(const evs_scheme *tableau, size_t count) {
    enum { MOST_STAGES = 8 };
    double a[MOST_STAGES * MOST_STAGES], b[MOST_STAGES], c[MOST_STAGES], k[MOST_STAGES];
    const size_t stages = evs_scheme_values(tableau, "b", b, MOST_STAGES);
    if (stages > MOST_STAGES)
        return (measured){NAN, NAN};
    evs_scheme_values(tableau, "A", a, COUNT_OF(a));
    evs_scheme_values(tableau, "c", c, MOST_STAGES);
    const double h = 1 / (double)count;
    double y = 1;
    for (size_t n = 0; n < count; n++) {
        double slope = 0;
        for (size_t i = 0; i < stages; i++) {
            double rise = 0;
            for (size_t j = 0; j < i; j++)
                rise += a[i * stages + j] * k[j];
            k[i] = 1 - ((double)n + c[i]) * h + 4 * (y + h * rise);
            slope += b[i] * k[i];
        }
        y += h * slope;
    }
    const double exact = 1.0 / 4 - 3.0 / 16 + 19.0 / 16 * exp(4);
    return (measured){fabs(y / exact - 1), summing_error(count)};
}

/* log error = level + slope log h + drift h. The last term takes up the next order's share, which would
 * otherwise tilt a one-sided stencil's slope by as much as 1. */
typedef struct line {
    double level, slope, drift;
} line;

static line fit(const double *step, const double *error) {
    enum { COLUMNS = 4 };
    double r[COLUMNS * COLUMNS] = {0}, x[COLUMNS - 1];
    for (size_t i = 0; i < FIT_POINTS; i++)
        least_squares_add_row(r, (double[COLUMNS]){1, log(step[i]), step[i], log(error[i])}, COLUMNS);
    least_squares_solve(r, COLUMNS, x);
    return (line){.level = x[0], .slope = x[1], .drift = x[2]};
}

curve curve_measure(const evs_scheme *scheme) {
    curve c = {0};
    double rounding[CURVE_POINTS];
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        const size_t count = (size_t)round(8 * pow(2, (double)i / 2));
        c.step[i] = 1 / (double)count;
        const measured m = scheme->family == &stencil_family ? differentiate(scheme, c.step[i])
                           : scheme->family == &adams_family ? integrate_weights(scheme, count)
                                                             : integrate_tableau(scheme, count);
        c.error[i] = m.error;
        rounding[i] = m.rounding;
    }
    const size_t from = scheme->family == &tableau_family ? FIT_FROM_TABLEAU : FIT_FROM_WEIGHTS;
    const line fitted = fit(c.step + from, c.error + from);
    c.slope = fitted.slope;
    for (size_t i = from + FIT_POINTS; i < CURVE_POINTS && c.cause == BEND_NONE; i++)
        if (fabs(log(c.error[i]) - fitted.level - fitted.slope * log(c.step[i]) - fitted.drift * c.step[i]) >
            log(2)) {
            /* Where two errors cancel the line dips, so the cause is judged by the next points too. */
            double excess = 0;
            for (size_t j = i; j < CURVE_POINTS && j < i + 4; j++)
                excess = fmax(excess, c.error[j] / rounding[j]);
            c.cause = excess > 20 ? BEND_BIAS : BEND_ROUNDING;
            c.bend = i;
        }
    return c;
}

bool curve_has_order(const curve *c, size_t order) {
    return fabs(c->slope - (double)order) <= 0.3;
}
