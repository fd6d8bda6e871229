#include "families/runge_kutta/response.h"

#include "families/runge_kutta/storage/storage.h"
#include "numerics/polynomial.h"

#include <float.h>
#include <stdlib.h>

enum { MOST_VECTOR = MAX_CHECK_STAGES * (MAX_CHECK_STAGES + 1) / 2 };

/* Of one operation in complex doubles, with room to spare. */
static const double arithmetic = 4 * DBL_EPSILON;

/* Without the tests for infinities that C's own product makes. */
static double complex times(double complex a, double complex b) {
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b), creal(a) * cimag(b) + cimag(a) * creal(b));
}

static void run_stages(explicit_rows k, double complex z, size_t first, double start, double complex *y) {
    y[first] = 1;
    for (size_t i = first + 1; i <= k.stages; i++) {
        const double *row = explicit_row(k, i);
        double complex sum = 0;
        for (size_t j = first; j < i; j++)
            sum += row[j] * y[j];
        y[i] = start + times(z, sum);
    }
}

void response_stages(explicit_rows k, double complex z, double complex *y) {
    run_stages(k, z, 0, 1, y);
}

void response_to_error(explicit_rows k, double complex z, size_t first, double complex *y) {
    for (size_t j = 0; j < first; j++)
        y[j] = 0;
    run_stages(k, z, first, 0, y);
}

void response_internal(explicit_rows k, double complex z, double complex *q) {
    q[k.stages] = 1;
    for (size_t j = 0; j < k.stages; j++)
        q[j] = k.b[j];
    for (size_t i = k.stages; i--;) {
        q[i] = times(z, q[i]);
        for (size_t j = 0; j < i; j++)
            q[j] += k.a[tableau_index(i, j)] * q[i];
    }
}

static explicit_rows rows_of(const double *vector, size_t stages) {
    return (explicit_rows){.stages = stages, .a = vector, .b = vector + tableau_index(stages, 0)};
}

typedef struct explicit_stepper {
    size_t stages;
    double vector[MOST_VECTOR], uncertainty[MOST_VECTOR];
} explicit_stepper;

static double explicit_factor(void *state, double complex z) {
    const explicit_stepper *s = state;
    double complex y[MAX_CHECK_STAGES + 1];
    response_stages(rows_of(s->vector, s->stages), z, y);
    return sqrt(squared_modulus(y[s->stages]));
}

/* The first stage is the solution itself, and so has no error of its own. */
static double explicit_internal(void *state, double complex z) {
    const explicit_stepper *s = state;
    double complex q[MAX_CHECK_STAGES + 1];
    double largest = 0;
    response_internal(rows_of(s->vector, s->stages), z, q);
    for (size_t j = 1; j <= s->stages; j++)
        largest = fmax(largest, squared_modulus(q[j]));
    return sqrt(largest);
}

static double explicit_uncertainty(void *state, double complex z) {
    const explicit_stepper *s = state;
    double complex y[MAX_CHECK_STAGES + 1], q[MAX_CHECK_STAGES + 1];
    double size[MAX_CHECK_STAGES + 1], sum = 0;
    response_stages(rows_of(s->vector, s->stages), z, y);
    response_internal(rows_of(s->vector, s->stages), z, q);
    for (size_t i = 0; i <= s->stages; i++) {
        double of_row = 0;
        size[i] = cabs(y[i]);
        for (size_t j = 0; j < i; j++)
            of_row += s->uncertainty[tableau_index(i, j)] * size[j];
        sum += cabs(q[i]) * (cabs(z) * of_row + arithmetic * size[i]);
    }
    return sum;
}

/* A certificate takes the digits as they stand. */
static explicit_stepper *explicit_stepper_new(const evs_scheme *tableau, const rounding *r) {
    const size_t stages = tableau_stages(tableau);
    const bool exact = r->rules.certified_digits;
    double *of_form = tableau->form && !exact ? storage_tableau_uncertainties(tableau, r) : NULL;
    explicit_stepper *s = of_form || !tableau->form || exact ? malloc(sizeof *s) : NULL;
    if (s) {
        s->stages = stages;
        tableau_to_vector(tableau, s->vector);
    }
    for (size_t i = 1; s && i <= stages; i++)
        for (size_t j = 0; j < i; j++) {
            const number *entry = i < stages ? tableau_entry(tableau, i, j) : &tableau->array[RK_B].at[j];
            const size_t k = tableau_index(i, j);
            s->uncertainty[k] =
                arithmetic * fabs(s->vector[k]) + (exact     ? 0
                                                   : of_form ? of_form[i * stages + j]
                                                             : rounding_uncertainty(r, entry));
        }
    free(of_form);
    return s;
}

/* R = P / Q. */
typedef struct stability_function {
    size_t degree;
    double p[MAX_CHECK_STAGES + 1], q[MAX_CHECK_STAGES + 1];
    double slack; /* the relative uncertainty of the coefficients */
} stability_function;

static stability_function function_of(const analysis *found, bool is_explicit) {
    const json_t *p =
        json_object_get(found->properties, is_explicit ? "stability_polynomial" : "stability_numerator");
    const json_t *q = json_object_get(found->properties, "stability_denominator");
    stability_function f = {.q = {1}};
    for (size_t k = 0; k < json_array_size(p) || k < json_array_size(q); f.degree = k++) {
        f.p[k] = json_number_value(json_array_get(p, k));
        f.q[k] = k ? json_number_value(json_array_get(q, k)) : 1;
    }
    return f;
}

static long double modulus_at(const double *c, size_t degree, double complex z) {
    long double complex value = 0;
    for (size_t k = degree + 1; k--;)
        value = value * z + c[k];
    return cabsl(value);
}

static double implicit_factor(void *state, double complex z) {
    const stability_function *f = state;
    return (double)(modulus_at(f->p, f->degree, z) / modulus_at(f->q, f->degree, z));
}

static double implicit_uncertainty(void *state, double complex z) {
    const stability_function *f = state;
    long double size = 0;
    for (size_t k = f->degree; k; k--)
        size = (size + fabs(f->p[k]) + fabs(f->q[k])) * cabs(z);
    return arithmetic + (double)(f->slack * size / modulus_at(f->q, f->degree, z));
}

/* Half the leading term of |P(iy)|^2 - |Q(iy)|^2, whose terms up to the order vanish. */
static axis_term growth_on_axis(const stability_function *f, size_t order) {
    static const double least_share = 1e-9;
    for (size_t m = order / 2 + 1; m <= f->degree; m++) {
        double sum = 0, size = 0;
        for (size_t j = 2 * m > f->degree ? 2 * m - f->degree : 0; j <= f->degree && j <= 2 * m; j++) {
            const double own = f->p[j] * f->p[2 * m - j], other = f->q[j] * f->q[2 * m - j];
            sum += (j + m) % 2 ? other - own : own - other;
            size += fabs(own) + fabs(other);
        }
        if (fabs(sum) > least_share * size)
            return (axis_term){.factor = sum / 2, .power = 2 * m};
    }
    return (axis_term){0};
}

completed tableau_amplify(const evs_scheme *tableau, const rounding *r, const analysis *found,
                          amplification *out) {
    const bool is_explicit = tableau_is_explicit(tableau);
    const rounding observed = rounding_observed(r, &found->main);
    stability_function f = function_of(found, is_explicit);
    f.slack = fmax(rounding_slack(&observed), arithmetic);
    *out = (amplification){.degree = f.degree};
    if (analysis_number(found, "imaginary_stability") == 0)
        out->growth = growth_on_axis(&f, found->main.order);
    if (is_explicit) {
        out->at = explicit_factor;
        out->uncertainty = explicit_uncertainty;
        out->internal = explicit_internal;
        out->evaluations = tableau_stages(tableau) - (analysis_number(found, "fsal") == 1);
        out->state = explicit_stepper_new(tableau, &observed);
    } else {
        out->at = implicit_factor;
        out->uncertainty = implicit_uncertainty;
        out->state = malloc(sizeof f);
        if (out->state)
            *(stability_function *)out->state = f;
    }
    return out->state;
}
