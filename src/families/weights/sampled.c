/* Training tables from a built-in function. */
#include "families/weights/training.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/settings.h"

#include <math.h>
#include <stdlib.h>

enum { POINTS_BETWEEN_POLLS = 256, LARGEST_DECIMAL_EXPONENT = 290 };

/* The function on the grid. Positions are in steps from the first point. */
typedef struct grid {
    const sampling *where;
    session *session;
    mpfr_ptr memory;
    mpfr_ptr spacing; /* of the points on the function's own axis */
    mpfr_ptr x;
    mpfr_ptr value;
    mpfr_ptr spare; /* `spares` of them, for the caller */
    mpfr_ptr work;
} grid;

static evs_status grid_start(grid *g, size_t derivative, size_t spares, evs_error *error) {
    const sampling *where = g->where;
    TRY(settings_check("points", where->points, 1, MAX_POINTS, error));
    if (!isfinite(where->step) || where->step < 0)
        return REFUSE(error, "the step must be a positive number");
    if (fabs(log10(sampling_step(where))) * (double)derivative > LARGEST_DECIMAL_EXPONENT)
        return REFUSE(error, "a step of %g to the power %zu is beyond double precision", sampling_step(where),
                      derivative);
    /* The recurrences for high derivatives lose a few bits at each step. */
    g->memory = reals_new(3 + spares + TARGET_WORK, (mpfr_prec_t)(124 + 4 * derivative));
    if (!g->memory)
        return OUT_OF_MEMORY(error);
    g->spacing = g->memory;
    g->x = g->memory + 1;
    g->value = g->memory + 2;
    g->spare = g->memory + 3;
    g->work = g->spare + spares;
    mpfr_set_d(g->spacing, where->unstretched ? sampling_step(where) : 8, MPFR_RNDN);
    mpfr_div_ui(g->spacing, g->spacing, where->unstretched ? 1 : where->points, MPFR_RNDN);
    return EVS_OK;
}

/* h^M times the M-th derivative, `shift` steps from a point. Stretching the axis does not change this. */
static mpfr_ptr grid_sample(const grid *g, size_t point, mpq_srcptr shift, size_t derivative) {
    const sampling *where = g->where;
    mpfr_set_d(g->x, (double)point - (double)where->points / 2, MPFR_RNDN);
    if (shift)
        mpfr_add_q(g->x, g->x, shift, MPFR_RNDN);
    mpfr_mul(g->x, g->x, g->spacing, MPFR_RNDN);
    where->function->evaluate(where->function, g->x, derivative, g->work, g->value);
    mpfr_pow_ui(g->x, g->spacing, derivative, MPFR_RNDN);
    mpfr_mul(g->value, g->value, g->x, MPFR_RNDN);
    if (where->amplitude != 0)
        mpfr_mul_d(g->value, g->value, where->amplitude, MPFR_RNDN);
    return g->value;
}

static bool grid_interrupted(const grid *g, size_t point) {
    return point % POINTS_BETWEEN_POLLS == POINTS_BETWEEN_POLLS - 1 && session_poll(g->session);
}

/* Finds the earlier column that is the fewest whole steps away, and so holds most of column j's samples. */
static bool find_twin_column(const numbers *offsets, size_t j, size_t *twin, long *shift) {
    mpq_t gap;
    mpq_init(gap);
    *shift = MAX_POINTS;
    for (size_t k = 0; k < j; k++) {
        mpq_sub(gap, offsets->at[j].value, offsets->at[k].value);
        if (mpz_cmp_ui(mpq_denref(gap), 1) == 0 &&
            mpz_cmpabs_ui(mpq_numref(gap), (unsigned long)labs(*shift)) < 0) {
            *shift = mpz_get_si(mpq_numref(gap));
            *twin = k;
        }
    }
    mpq_clear(gap);
    return *shift != MAX_POINTS;
}

static void fill_stencil(const training *t, const grid *g, const numbers *offsets, size_t derivative) {
    const size_t points = g->where->points;
    mpfr_ptr scale = g->spare; /* h^-M */
    mpfr_set_d(scale, g->where->step, MPFR_RNDN);
    mpfr_pow_si(scale, g->where->step > 0 ? scale : g->spacing, -(long)derivative, MPFR_RNDN);
    for (size_t j = 0; j <= offsets->count; j++) {
        const bool is_target = j == offsets->count;
        size_t twin = 0;
        long shift = 0;
        const bool has_twin = !is_target && find_twin_column(offsets, j, &twin, &shift);
        for (size_t n = 0; n < points; n++) {
            const size_t source = n + (size_t)shift; /* wraps past `points` when negative */
            if (has_twin && source < points) {
                training_row(t, n)[j] = training_row(t, source)[twin];
                continue;
            }
            if (grid_interrupted(g, n))
                return;
            mpfr_ptr value =
                is_target ? grid_sample(g, n, NULL, derivative) : grid_sample(g, n, offsets->at[j].value, 0);
            mpfr_mul(value, value, scale, MPFR_RNDN);
            training_row(t, n)[j] = is_target ? -real_to_double(value) : real_to_double(value);
        }
    }
}

evs_status training_for_stencil(training *t, session *s, const sampling *where, const numbers *offsets,
                                size_t derivative, evs_error *error) {
    grid g = {.where = where, .session = s};
    TRY(grid_start(&g, derivative, 1, error));
    evs_status status = training_start(t, where->points, offsets->count, error);
    if (status == EVS_OK)
        fill_stencil(t, &g, offsets, derivative);
    free(g.memory);
    return status == EVS_OK ? session_status(s, error) : status;
}

/* Because f' does not depend on y, a Runge-Kutta step is its quadrature rule: equally spaced nodes with these
 * weights. They belong to the methods of Euler, Heun, Kutta (orders 3 and 4) and Butcher (order 5). */
static const struct starter {
    size_t nodes;
    unsigned long denominator;
    unsigned long weights[5];
} starters[] = {
    {1, 1, {1}}, {2, 2, {1, 1}}, {3, 6, {1, 4, 1}}, {3, 6, {1, 4, 1}}, {5, 90, {7, 32, 12, 32, 7}}};

static void starting_step(const grid *g, size_t order, size_t from, mpfr_ptr y) {
    const struct starter *rule = &starters[(order < COUNT_OF(starters) ? order : COUNT_OF(starters)) - 1];
    mpq_t node;
    mpq_init(node);
    for (size_t i = 0; i < rule->nodes; i++) {
        mpq_set_ui(node, i, i ? rule->nodes - 1 : 1);
        mpq_canonicalize(node);
        mpfr_ptr slope = grid_sample(g, from, node, 1);
        mpfr_mul_ui(slope, slope, rule->weights[i], MPFR_RNDN);
        mpfr_div_ui(slope, slope, rule->denominator, MPFR_RNDN);
        mpfr_add(y, y, slope, MPFR_RNDN);
    }
    mpq_clear(node);
}

/* y(n) = y(k-1) + sum over i of weight(i) times the sum of h f'(m - i) for m = k ... n. */
static void fill_adams(const training *t, const grid *g, size_t steps) {
    mpfr_ptr start = g->spare;
    mpfr_ptr sums = g->spare + 1;
    mpfr_ptr recent = sums + steps; /* h f' at point n is entry n mod steps */
    mpfr_set(start, grid_sample(g, 0, NULL, 0), MPFR_RNDN);
    for (size_t n = 0; n < g->where->points && !grid_interrupted(g, n); n++) {
        double *row = training_row(t, n);
        if (n > 0 && n < steps)
            starting_step(g, steps, n - 1, start);
        for (size_t i = 0; n >= steps && i < steps; i++) {
            mpfr_add(&sums[i], &sums[i], &recent[(n - 1 - i) % steps], MPFR_RNDN);
            row[i] = real_to_double(&sums[i]);
        }
        mpfr_sub(g->value, start, grid_sample(g, n, NULL, 0), MPFR_RNDN);
        row[steps] = real_to_double(g->value);
        mpfr_set(&recent[n % steps], grid_sample(g, n, NULL, 1), MPFR_RNDN);
    }
}

evs_status training_for_adams(training *t, session *s, const sampling *where, size_t steps,
                              evs_error *error) {
    TRY(settings_check("steps", steps, 1, MAX_AB_STEPS, error));
    if (where->points <= steps)
        return REFUSE(error, "%zu steps need at least %zu points, not %zu", steps, steps + 1, where->points);
    grid g = {.where = where, .session = s};
    TRY(grid_start(&g, 1, 1 + 2 * steps, error));
    evs_status status = training_start(t, where->points, steps, error);
    if (status == EVS_OK)
        fill_adams(t, &g, steps);
    free(g.memory);
    return status == EVS_OK ? session_status(s, error) : status;
}
