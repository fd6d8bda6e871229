/* evolve ab: the training table, from a built-in function or from a user's samples. */
#include "families/weights/evolve.h"
#include "base/host.h"
#include "base/settings.h"
#include "families/multistep/adams.h"

#include <stdlib.h>

/* Because f' does not depend on y, a Runge-Kutta step is its quadrature rule: equally spaced nodes with these
 * weights. They belong to the methods of Euler, Heun, Kutta (orders 3 and 4) and Butcher (order 5). */
static const struct starter {
    size_t nodes;
    unsigned long denominator;
    unsigned long weights[5];
} starters[] = {
    {1, 1, {1}}, {2, 2, {1, 1}}, {3, 6, {1, 4, 1}}, {3, 6, {1, 4, 1}}, {5, 90, {7, 32, 12, 32, 7}}};

static void starting_step(const sample_grid *g, size_t order, size_t from, mpfr_ptr y) {
    const struct starter *rule = &starters[(order < COUNT_OF(starters) ? order : COUNT_OF(starters)) - 1];
    mpq_t node;
    mpq_init(node);
    for (size_t i = 0; i < rule->nodes; i++) {
        mpq_set_ui(node, i, i ? rule->nodes - 1 : 1);
        mpq_canonicalize(node);
        mpfr_ptr slope = sample_grid_at(g, from, node, 1);
        mpfr_mul_ui(slope, slope, rule->weights[i], MPFR_RNDN);
        mpfr_div_ui(slope, slope, rule->denominator, MPFR_RNDN);
        mpfr_add(y, y, slope, MPFR_RNDN);
    }
    mpq_clear(node);
}

/* y(n) = y(k-1) + sum over i of weight(i) times the sum of h f'(m - i) for m = k ... n. */
static void fill_adams(const training *t, const sample_grid *g, size_t steps) {
    mpfr_ptr start = g->spare;
    mpfr_ptr sums = g->spare + 1;
    mpfr_ptr recent = sums + steps; /* h f' at point n is entry n mod steps */
    mpfr_set(start, sample_grid_at(g, 0, NULL, 0), MPFR_RNDN);
    for (size_t n = 0; n < g->where->points && !sample_grid_interrupted(g, n); n++) {
        double *row = training_row(t, n);
        if (n > 0 && n < steps)
            starting_step(g, steps, n - 1, start);
        for (size_t i = 0; n >= steps && i < steps; i++) {
            mpfr_add(&sums[i], &sums[i], &recent[(n - 1 - i) % steps], MPFR_RNDN);
            row[i] = real_to_double(&sums[i]);
        }
        mpfr_sub(g->value, start, sample_grid_at(g, n, NULL, 0), MPFR_RNDN);
        row[steps] = real_to_double(g->value);
        mpfr_set(&recent[n % steps], sample_grid_at(g, n, NULL, 1), MPFR_RNDN);
    }
}

evs_status training_for_adams(training *t, session *s, const sampling *where, size_t steps,
                              evs_error *error) {
    TRY(settings_check("steps", steps, 1, MAX_AB_STEPS, error));
    if (where->points <= steps)
        return REFUSE(error, "%zu steps need at least %zu points, not %zu", steps, steps + 1, where->points);
    sample_grid g = {.where = where, .session = s};
    TRY(sample_grid_start(&g, 1, 1 + 2 * steps, error));
    evs_status status = training_start(t, where->points, steps, error);
    if (status == EVS_OK)
        fill_adams(t, &g, steps);
    free(g.spacing);
    return status == EVS_OK ? session_status(s, error) : status;
}

/* The first `steps` values of f start the method, and each later row is a point. */
evs_status measured_adams(training *t, const samples *s, size_t steps) {
    if (s->count < 2 * steps)
        return REFUSE_AT(&s->from, 0, "%zu steps need at least %zu rows to fix their weights, not %zu", steps,
                         2 * steps, s->count);
    TRY(training_start(t, s->count - steps, steps, s->from.error));
    MPFR_DECL_INIT(sum, MEASURED_BITS);
    for (size_t i = 0; i < steps; i++) {
        mpfr_set_zero(sum, 1);
        for (size_t n = steps; n < s->count; n++) {
            mpfr_add_d(sum, sum, s->at[n - 1 - i].derivative, MPFR_RNDN);
            training_row(t, n - steps)[i] = s->step * real_to_double(sum);
        }
    }
    for (size_t n = steps; n < s->count; n++)
        training_row(t, n - steps)[steps] = s->at[steps - 1].f - s->at[n].f;
    return training_check_finite(t, s);
}

static evs_status pose_adams(weights_fit *f, const evs_ab_problem *asked, evs_error *error) {
    TRY(settings_check("steps", asked->steps, 1, MAX_AB_STEPS, error));
    TRY(weights_fit_plan(f, asked->steps, error));
    TRY(asked->samples ? measured_adams(&f->training, &f->samples, asked->steps)
                       : training_for_adams(&f->training, &f->session, &f->sampling, asked->steps, error));
    f->classical = classical_adams_bashforth(asked->steps);
    return EVS_OK;
}

evs_status evs_evolve_ab(const evs_ab_problem *problem, const evs_evolution *evolution,
                         const evs_search *search, evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_ab_problem asked = EVS_AB_PROBLEM_DEFAULTS;
    TRY(settings_read(&asked, problem, error));
    weights_fit f = {.kind = &adams_kind,
                     .asked = evolution,
                     .function = asked.function,
                     .samples_path = asked.samples,
                     .sampling = {.points = asked.points, .step = asked.step}};
    TRY(weights_fit_start(&f, search, ADAMS_POINTS, error));
    return weights_fit_finish(&f, pose_adams(&f, &asked, error), result, error);
}
