#include "families/runge_kutta/sight.h"

#include "families/runge_kutta/tableau.h"

#include <assert.h>
#include <complex.h>
#include <math.h>

enum { MOST_TERMS = MAX_CHECK_STAGES + 2, EXTRA_TERMS = 12, RAYS = 24, HALVINGS = 12 };

/* The shortfalls that a design may have. Most published pairs have 1 to 3 in their worst trial. A
 * quadrature's estimate is one number, which passes through 0 along the way, so it needs a margin. */
static const double sound_shortfall[SIGHT_TRIALS] = {[SIGHT_STAGE] = 2,
                                                     [SIGHT_QUADRATURE] = 0.5,
                                                     [SIGHT_LINEAR] = 2,
                                                     [SIGHT_BOUNDARY] = 2,
                                                     [SIGHT_REAL_AXIS] = 2};

/* |h lambda| in a step that is far too long. */
static const double wild_step = 30;

/* Estimates are compared with errors of these sizes: a loose tolerance's, and a tight one's. */
static const double error_levels[] = {1e-3, 1e-9};

/* On the real axis a smaller error than this does no harm, if a chance zero of the estimate hides it. */
static const double harmful_error = 0.1;

/* A ray is searched for the edge of the stability region in steps of this ratio, from the nearest point. */
static const double ray_ratio = 1.08, nearest_edge = 0.25, farthest_edge = 1e5;

/* Step control cannot keep to a narrower range of steps than this, so a zero counts by its neighbourhood. */
static const double real_ratio = 1.05;

/* A step that grows into instability seldom lands beyond this many times the stable interval. */
static const double overshoot = 3;

static double shortfall_of(double error, double estimate) {
    return error == 0 ? 0 : error / estimate;
}

static const double *weights_of(const plain_pair *p) {
    return p->rows + tableau_index(p->stages, 0);
}

/* A change in stage j changes weights . k by sum over n of z^n (weights A^n)[j]. This gives the sum of the
 * terms' sizes at a wild step, and their plain sums over j, which are the coefficients of z^(n+1) for
 * y' = lambda y. */
static void trace_back(const plain_pair *p, const double *weights, double *reach, double *series) {
    double row[MAX_CHECK_STAGES];
    for (size_t j = 0; j < p->stages; j++) {
        row[j] = weights[j];
        reach[j] = 0;
    }
    for (size_t n = 0; n < p->stages; n++) {
        const double power = pow(wild_step, (double)n);
        for (size_t j = 0; j < p->stages - n; j++) {
            reach[j] += power * fabs(row[j]);
            series[n + 1] += row[j];
            row[j] = 0;
            for (size_t i = j + 1; i < p->stages - n; i++)
                row[j] += row[i] * p->rows[tableau_index(i, j)];
        }
    }
}

/* Two stages at one node, neither of which ends a longer chain of stages, stand for the same slope. */
static bool has_seen_twin(const plain_pair *p, const double *c, size_t stage) {
    size_t depth[MAX_CHECK_STAGES] = {0};
    for (size_t i = 1; i < p->stages; i++)
        for (size_t j = 0; j < i; j++)
            if (p->rows[tableau_index(i, j)] != 0 && depth[j] >= depth[i])
                depth[i] = depth[j] + 1;
    for (size_t i = 0; i < p->stages; i++)
        if (i != stage && depth[i] >= depth[stage] && fabs(c[i] - c[stage]) < 1e-6 &&
            fabs(p->e[i]) * sound_shortfall[SIGHT_STAGE] >= fabs(weights_of(p)[stage]))
            return true;
    return false;
}

/* The sum of |series[k]| h^k from k = first: a bound that no chance cancellation lowers. */
static double majorant(const double *series, size_t first, size_t end, double h) {
    double sum = 0;
    for (size_t k = end; k-- > first;)
        sum = sum * h + fabs(series[k]);
    return sum * pow(h, (double)first);
}

/* Both are power series in the step. The terms that the orders cancel are left out, with their rounding. */
static double compare_series(const plain_pair *p, const double *error, const double *estimate, size_t end) {
    double worst = 0;
    for (size_t level = 0; level < sizeof error_levels / sizeof *error_levels; level++) {
        double h = 16;
        while (h > 1e-6 && majorant(error, p->order + 1, end, h) > error_levels[level])
            h /= 1.25;
        worst = fmax(worst, shortfall_of(majorant(error, p->order + 1, end, h),
                                         majorant(estimate, p->estimator_order + 1, end, h)));
    }
    return worst;
}

/* For f(t) = exp(t), about the middle of the step: the term in h^(k+1) is sum of b (c - 1/2)^k / k!. */
static double quadrature_shortfall(const plain_pair *p, const double *c) {
    const size_t end = p->order + EXTRA_TERMS;
    double error[MOST_TERMS] = {0}, estimate[MOST_TERMS] = {0}, exact = 1;
    for (size_t i = 0; i < p->stages; i++) {
        double term = 1;
        for (size_t k = 1; k < end; k++) {
            error[k] += weights_of(p)[i] * term;
            estimate[k] += p->e[i] * term;
            term *= (c[i] - 0.5) / (double)k;
        }
    }
    for (size_t k = 1; k < end; k += 2) {
        error[k] -= exact;
        exact /= (double)(4 * (k + 1) * (k + 2));
    }
    return compare_series(p, error, estimate, end);
}

typedef struct linear_step {
    double complex z, growth, estimate;
} linear_step;

/* Through the stages, since the polynomials lose all their digits on a long interval. */
static linear_step take_step(const plain_pair *p, double complex z) {
    double complex slope[MAX_CHECK_STAGES];
    linear_step step = {.z = z};
    for (size_t i = 0; i <= p->stages; i++) {
        const double *row = p->rows + tableau_index(i, 0);
        step.growth = 1;
        for (size_t j = 0; j < i; j++)
            step.growth += row[j] * slope[j];
        if (i < p->stages) {
            slope[i] = z * step.growth;
            step.estimate += p->e[i] * slope[i];
        }
    }
    return step;
}

static double error_of(const linear_step *step) {
    return cabs(step->growth - cexp(step->z));
}

static bool is_stable(const linear_step *step) {
    return creal(step->growth) * creal(step->growth) + cimag(step->growth) * cimag(step->growth) <= 1;
}

static linear_step find_edge(const plain_pair *p, double complex direction) {
    double inside = 0, outside = nearest_edge;
    linear_step step = take_step(p, outside * direction);
    while (is_stable(&step) && outside < farthest_edge) {
        inside = outside;
        step = take_step(p, (outside *= ray_ratio) * direction);
    }
    for (size_t k = 0; k < HALVINGS; k++) {
        const double middle = (inside + outside) / 2;
        step = take_step(p, middle * direction);
        *(is_stable(&step) ? &inside : &outside) = middle;
    }
    return step;
}

/* A solver keeps to this edge on a mildly stiff problem, and only the estimate tells it where that is. */
static double boundary_shortfall(const plain_pair *p) {
    double worst = 0;
    for (size_t ray = 0; ray < RAYS; ray++) {
        const linear_step edge = find_edge(p, -cexp(I * (M_PI / 2 * (double)ray / RAYS)));
        worst = fmax(worst, shortfall_of(error_of(&edge), cabs(edge.estimate)));
    }
    return worst;
}

static void scan_real_axis(const plain_pair *p, pair_sight *sight) {
    const double edge = sight->real_edge = creal(find_edge(p, -1).z);
    double *worst = &sight->shortfall[SIGHT_REAL_AXIS];
    for (linear_step outer = take_step(p, overshoot * edge); creal(outer.z) < -nearest_edge;) {
        const linear_step step = take_step(p, outer.z / real_ratio);
        const double error = fmin(error_of(&step), error_of(&outer));
        if (error > harmful_error)
            *worst = fmax(*worst, fmin(shortfall_of(error_of(&step), cabs(step.estimate)),
                                       shortfall_of(error_of(&outer), cabs(outer.estimate))));
        if (!is_stable(&step) && !is_stable(&outer) && creal(step.estimate) * creal(outer.estimate) < 0)
            sight->unstable_zero = creal(step.z + outer.z) / 2;
        outer = step;
    }
}

static void find_nodes(const plain_pair *p, double *c) {
    for (size_t i = 1; i < p->stages; i++)
        for (size_t j = 0; j < i; j++)
            c[i] += p->rows[tableau_index(i, j)];
}

/* The pulse is 1 / (1 + x^2), for x the distance from its middle in half widths. */
double pair_pulse_shortfall(const plain_pair *p) {
    enum { PLACES = 30 };
    const double half_width = 0.25;
    double c[MAX_CHECK_STAGES] = {0}, errors = 0, estimates = 0;
    find_nodes(p, c);
    for (size_t place = 0; place <= PLACES; place++) {
        const double middle = (1 + 2 * half_width) * (double)place / PLACES - half_width;
        double error = -half_width * (atan((1 - middle) / half_width) + atan(middle / half_width));
        double estimate = 0;
        for (size_t i = 0; i < p->stages; i++) {
            const double x = (c[i] - middle) / half_width;
            error += weights_of(p)[i] / (1 + x * x);
            estimate += p->e[i] / (1 + x * x);
        }
        errors += error * error;
        estimates += estimate * estimate;
    }
    return sqrt(shortfall_of(errors, estimates));
}

pair_sight pair_sight_of(const plain_pair *p) {
    assert(p->stages <= MAX_CHECK_STAGES && p->order + EXTRA_TERMS <= MOST_TERMS);
    double c[MAX_CHECK_STAGES] = {0};
    find_nodes(p, c);
    double in_solution[MAX_CHECK_STAGES], in_estimate[MAX_CHECK_STAGES];
    double error[MOST_TERMS] = {0}, estimate[MOST_TERMS] = {0}, exact = 1;
    trace_back(p, weights_of(p), in_solution, error);
    trace_back(p, p->e, in_estimate, estimate);
    pair_sight sight = {0};
    for (size_t j = 0; j < p->stages; j++) {
        const double shortfall = shortfall_of(in_solution[j], in_estimate[j]);
        if (shortfall >= sight.shortfall[SIGHT_STAGE]) {
            sight.shortfall[SIGHT_STAGE] = shortfall;
            sight.stage = j;
        }
    }
    sight.stage_has_twin = has_seen_twin(p, c, sight.stage);
    const size_t terms = p->stages + 1 > p->order + EXTRA_TERMS ? p->stages + 1 : p->order + EXTRA_TERMS;
    for (size_t k = 1; k < terms; k++)
        error[k] -= exact /= (double)k;
    sight.shortfall[SIGHT_LINEAR] = compare_series(p, error, estimate, terms);
    sight.shortfall[SIGHT_QUADRATURE] = quadrature_shortfall(p, c);
    sight.shortfall[SIGHT_BOUNDARY] = boundary_shortfall(p);
    scan_real_axis(p, &sight);
    return sight;
}

double pair_sight_needed_scale(const pair_sight *sight) {
    double scale = sight->unstable_zero < 0 ? INFINITY : 0;
    for (size_t trial = 0; trial < SIGHT_TRIALS; trial++)
        scale = fmax(scale, sight->shortfall[trial] / sound_shortfall[trial]);
    return scale;
}

bool pair_is_sound(const plain_pair *pair) {
    const pair_sight sight = pair_sight_of(pair);
    return pair_sight_needed_scale(&sight) <= 1;
}
