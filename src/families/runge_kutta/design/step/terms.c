#include "families/runge_kutta/design/step/terms.h"

#include "families/runge_kutta/design/axes.h"
#include "families/runge_kutta/design/coefficients.h"
#include "families/runge_kutta/design/step/optimum.h"
#include "families/runge_kutta/design/step/scaled.h"
#include "families/runge_kutta/response.h"
#include "numerics/polynomial.h"

enum { SAMPLES_PER_STAGE = 8, LEAST_SAMPLES = 16 };

/* Of a coefficient's relative residual, beside the order conditions. */
static const double coefficient_weight = 0.1;

/* Entries beyond `small_entry`, and internal amplification beyond `calm` times what s Euler steps would have,
 * count as error: one unit of either as this share of the error's scale. So they settle ties, and cost the
 * error little unless they grow tenfold. While the step grows, the second share of its penalty weight does
 * the same. */
static const double small_entry = 1, calm = 2, excess_share = 0.05, growing_share = 1e-3;

/* The same for a storage form's own coefficients, of which the best methods have some of 2 or 3. */
static const double small_parameter = 3;

/* A peak this far under 1 cannot be reached in one step of the solver. */
static const double out_of_play = 0.5;

static explicit_rows rows_of(const rk_system *s) {
    return (explicit_rows){.stages = rk_main_stages(&s->task->goal), .a = s->tableau, .b = s->tableau + s->b};
}

/* The gradient of Re(factor * result), where the result moves by q_i z y_j along a_ij. That along the
 * logarithm of the radius follows, since z only ever multiplies an entry. */
static double add_gradient(rk_system *s, double complex factor, double complex z, const double complex *q,
                           const double complex *y) {
    double along_radius = 0;
    for (size_t i = 1; i <= rk_main_stages(&s->task->goal); i++) {
        const double complex of_row = factor * q[i] * z;
        const size_t row = rk_row(s, i);
        for (size_t j = 0; j < i; j++) {
            s->gradient[row + j] = creal(of_row) * creal(y[j]) - cimag(of_row) * cimag(y[j]);
            along_radius += s->gradient[row + j] * s->tableau[row + j];
        }
    }
    return along_radius;
}

static void match_coefficients(rk_system *s) {
    const double *wanted = s->task->goal.optimum->coefficients;
    rk_coefficients r;
    rk_coefficients_find(s, &r);
    for (size_t k = r.order + 1; k <= r.degree; k++) {
        /* One that is nearly 0 takes its size from its neighbours. */
        const double size =
            fmax(fabs(wanted[k]), k < r.degree ? sqrt(fabs(wanted[k - 1] * wanted[k + 1]))
                                               : fabs(wanted[k - 1]) / (100 * s->task->goal.optimum->reach));
        if (s->out->jacobian)
            rk_coefficients_add_gradient(s, &r, k, coefficient_weight / size);
        rk_add_equation(s, coefficient_weight * (r.at[k] - wanted[k]) / size);
    }
}

static void match_values(rk_system *s) {
    const explicit_rows k = rows_of(s);
    /* Their gradients, and their rounding, grow with the length. */
    const double weight = STABILITY_WEIGHT / fmax(1, step_length(&s->task->goal));
    for (size_t m = 0; m < step_equation_count(s); m++) {
        const step_probe *probe = &s->task->goal.optimum->probes[m];
        const double complex part = probe->is_imaginary ? -I : 1;
        double complex y[MAX_SEARCH_STAGES + 1], q[MAX_SEARCH_STAGES + 1];
        response_stages(k, probe->z, y);
        if (s->out->jacobian) {
            response_internal(k, probe->z, q);
            add_gradient(s, weight * part, probe->z, q, y);
        }
        rk_add_equation(s, weight * (creal(part * y[k.stages]) - probe->value));
    }
}

void step_add_equations(rk_system *s) {
    if (s->floors.match == MATCH_COEFFICIENTS)
        match_coefficients(s);
    if (s->floors.match == MATCH_VALUES)
        match_values(s);
}

typedef struct rim_scan {
    rk_system *system;
    double reach;
    bool reach_is_free;
    rk_coefficients r; /* for points near 0, where the stages would cancel */
} rim_scan;

static double complex value_at(const rim_scan *a, double complex z) {
    if (!scaling_is_needed(z, a->r.order)) {
        double complex y[MAX_SEARCH_STAGES + 1];
        response_stages(rows_of(a->system), z, y);
        return y[a->r.degree];
    }
    const scaling scale = scaling_at(z, a->r.order);
    double complex beyond = 0;
    for (size_t k = a->r.degree; k; k--)
        beyond = z * (beyond + (k > a->r.order ? a->r.at[k] : 0));
    return scale.base + scaled_change(&scale, beyond);
}

static double complex point_at(const rim_scan *a, double t) {
    return a->reach * rim_at(&a->system->task->goal.optimum->rim, t);
}

static double square_at(const void *state, double t) {
    return squared_modulus(value_at(state, point_at(state, t)));
}

/* Of Re(factor * value). */
static void add_value_gradient(const rim_scan *a, double complex z, double complex factor) {
    static const double difference = 1e-6;
    rk_system *s = a->system;
    double along_radius;
    if (scaling_is_needed(z, a->r.order)) {
        const scaling scale = scaling_at(z, a->r.order);
        double complex power = z;
        for (size_t k = 1; k <= a->r.degree; k++, power *= z)
            if (k > a->r.order)
                rk_coefficients_add_gradient(s, &a->r, k, creal(factor * scaled_change(&scale, power)));
        along_radius = creal(factor * (value_at(a, z) - value_at(a, z * (1 - difference)))) / difference;
    } else {
        double complex y[MAX_SEARCH_STAGES + 1], q[MAX_SEARCH_STAGES + 1];
        response_stages(rows_of(s), z, y);
        response_internal(rows_of(s), z, q);
        along_radius = add_gradient(s, factor, z, q, y);
    }
    s->gradient[s->radius] = a->reach_is_free ? along_radius : 0;
}

/* Fewer peaks touch 1 than R has free coefficients, so a model that takes the unit circle for straight
 * crawls. */
static void add_peak(const rim_scan *a, double complex z) {
    rk_system *s = a->system;
    const double complex value = value_at(a, z);
    const double modulus = cabs(value), excess = modulus - 1 + step_margin(&s->task->goal);
    if (s->out->jacobian)
        add_value_gradient(a, z, STABILITY_WEIGHT * conj(value) / modulus);
    rk_add_inequality(s, DEMAND_STEP, STABILITY_WEIGHT * excess);
    if (s->out->jacobian && excess > 0 && cimag(z) != 0 && s->radius_weight + s->error_weight > 0) {
        add_value_gradient(a, z, STABILITY_WEIGHT * sqrt(excess / modulus) * I * conj(value) / modulus);
        rk_add_curvature(s);
    }
}

static void add_rim(rk_system *s, double reach, bool reach_is_free) {
    rim_scan a; /* not cleared, since it is large */
    a.system = s;
    a.reach = reach;
    a.reach_is_free = reach_is_free;
    rk_coefficients_find(s, &a.r);
    scan peaks = {.f = {.at = square_at, .state = &a},
                  .end = 1,
                  .intervals = LEAST_SAMPLES + SAMPLES_PER_STAGE * a.r.degree,
                  .crowded = true,
                  .tolerance = 1e-6};
    graph_point peak;
    size_t count = 0;
    while (count < STEP_PEAKS_PER_STAGE * a.r.degree &&
           scan_next_peak(&peaks, out_of_play * out_of_play, &peak))
        if (peak.value > out_of_play * out_of_play) {
            add_peak(&a, point_at(&a, peak.x));
            count++;
        }
    /* A scan finds no peak among values that have overflowed. */
    if (!isfinite(peaks.now.value))
        rk_add_inequality(s, DEMAND_STEP, INFINITY);
}

static void calm_entries(rk_system *s, double weight) {
    for (size_t k = 0; k < s->e; k++)
        if (fabs(s->tableau[k]) > small_entry) {
            s->gradient[k] = s->out->jacobian ? copysign(weight, s->tableau[k]) : 0;
            rk_add_inequality(s, DEMAND_COEFFICIENTS, weight * (fabs(s->tableau[k]) - small_entry));
        }
    for (size_t k = 0; s->task->form->chain && k < s->e; k++)
        if (fabs(s->x[k]) > small_parameter)
            rk_add_bound(s, DEMAND_COEFFICIENTS, weight * (fabs(s->x[k]) - small_parameter), k,
                         copysign(weight, s->x[k]));
}

static void calm_stages(rk_system *s, double reach, double weight) {
    const explicit_rows k = rows_of(s);
    const double unit = calm * fmax(1, reach / (double)k.stages),
                 share = weight / (unit * sqrt((double)k.stages));
    for (size_t m = 0; m < k.stages; m++) {
        const double complex z = reach * rim_sample(&s->task->goal.optimum->rim, m, k.stages);
        double complex y[MAX_SEARCH_STAGES + 1], q[MAX_SEARCH_STAGES + 1];
        response_internal(k, z, q);
        for (size_t j = 1; j < k.stages; j++) {
            const double modulus = sqrt(squared_modulus(q[j]));
            if (!(modulus > unit))
                continue;
            if (s->out->jacobian) {
                response_to_error(k, z, j, y);
                const double along_radius = add_gradient(s, share * conj(q[j]) / modulus, z, q, y);
                s->gradient[s->radius] = s->floors.reach > 0 ? 0 : along_radius;
            }
            rk_add_inequality(s, DEMAND_STEP, share * (modulus - unit));
        }
    }
}

/* The error coefficient of the tallest tree is the polynomial's. */
double step_error_scale(const rk_goal *goal) {
    static const double least_share = 0.02;
    const double *r = goal->optimum->coefficients, exact = r[goal->order] / (double)(goal->order + 1);
    return fmax(fabs(r[goal->order + 1] - exact), least_share * exact);
}

void step_add_inequalities(rk_system *s) {
    const rk_goal *goal = &s->task->goal;
    const bool grows = s->floors.reach == 0;
    const double reach = grows ? exp(s->x[s->radius]) : s->floors.reach;
    if (grows && s->radius_cap > 0)
        rk_add_bound(s, DEMAND_STEP, s->x[s->radius] - log(s->radius_cap), s->radius, 1);
    if (s->floors.match == MATCH_NONE)
        add_rim(s, reach, grows);
    const double weight =
        (goal->objective == OBJECTIVE_STEP ? excess_share * step_error_scale(goal) * s->error_weight : 0) +
        (grows ? growing_share * s->radius_weight / goal->optimum->reach : 0);
    if (weight > 0)
        calm_entries(s, weight);
    if (weight > 0 && s->floors.match != MATCH_COEFFICIENTS)
        calm_stages(s, reach, weight);
}
