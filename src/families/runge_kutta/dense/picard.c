#include "families/runge_kutta/dense/picard.h"

#include "families/runge_kutta/dense/conditions.h"
#include "numerics/reals.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SWEEPS = 2, NODE_GRID = 100, TRIAL_BITS = 127, THETAS = 8 };

/* Of the error within a trial step to that at its end. Most published pairs have 0.5 to 4.5. */
static const double most_ratio = 8;

/* The trial steps are those at which the estimate passes these. */
static const double tolerances[] = {1e-10, 1e-7, 1e-4};
static const double shortest_step = 1e-3, longest_step = 4, step_ratio = 1.25;

/* An error under this is lost in a solver's rounding. */
static const double rounding_error = 1e-15;

/* One step from y = 1 on y' = -y^power / 2, for the power 1 or 3. These solutions decay, so no earlier error
 * hides the interpolant's. */
typedef struct trial {
    const evs_scheme *pair;
    unsigned long power;
    double h;
    mpfr_ptr increments; /* h f, for each stage */
} trial;

static void advance(const trial *t, const number *weights, size_t count, mpfr_ptr y) {
    MPFR_DECL_INIT(term, TRIAL_BITS);
    mpfr_set_ui(y, 1, MPFR_RNDN);
    for (size_t j = 0; j < count; j++) {
        mpfr_mul_q(term, &t->increments[j], weights[j].value, MPFR_RNDN);
        mpfr_add(y, y, term, MPFR_RNDN);
    }
}

static void take_stages(const trial *t, size_t first, size_t end) {
    MPFR_DECL_INIT(y, TRIAL_BITS);
    for (size_t i = first, length = 0; i < end; i++) {
        advance(t, dense_row(t->pair, i, &length), i, y);
        mpfr_pow_ui(y, y, t->power, MPFR_RNDN);
        mpfr_mul_d(&t->increments[i], y, -t->h / 2, MPFR_RNDN);
    }
}

static double estimate_of(const trial *t) {
    MPFR_DECL_INIT(y, TRIAL_BITS);
    MPFR_DECL_INIT(other, TRIAL_BITS);
    advance(t, t->pair->array[RK_B].at, tableau_stages(t->pair), y);
    advance(t, t->pair->array[RK_BHAT].at, tableau_stages(t->pair), other);
    mpfr_sub(y, y, other, MPFR_RNDN);
    return fabs(real_to_double(y));
}

static double error_at(const trial *t, double theta) {
    MPFR_DECL_INIT(error, TRIAL_BITS);
    MPFR_DECL_INIT(weight, TRIAL_BITS);
    mpfr_set_d(error, theta, MPFR_RNDN);
    mpfr_mul_d(error, error, t->power == 1 ? -t->h / 2 : t->h, MPFR_RNDN);
    if (t->power == 1) {
        mpfr_exp(error, error, MPFR_RNDN);
    } else {
        mpfr_add_ui(error, error, 1, MPFR_RNDN);
        mpfr_rec_sqrt(error, error, MPFR_RNDN);
    }
    mpfr_ui_sub(error, 1, error, MPFR_RNDN);
    for (size_t i = 0; i < dense_stages(t->pair); i++) {
        mpfr_set_zero(weight, 1);
        for (size_t k = dense_degree(t->pair); k--;) {
            mpfr_add_q(weight, weight, numbers_row(&t->pair->array[RK_B_THETA], i)[k].value, MPFR_RNDN);
            mpfr_mul_d(weight, weight, theta, MPFR_RNDN);
        }
        mpfr_fma(error, weight, &t->increments[i], error, MPFR_RNDN);
    }
    return fmax(fabs(real_to_double(error)), rounding_error);
}

/* A geometric mean over the tolerances, since the error at the end may pass through 0 near one of them. */
static double error_ratio(trial t) {
    double product = 1;
    size_t passed = 0;
    for (int rung = 0; passed < COUNT_OF(tolerances); rung++) {
        t.h = shortest_step * pow(step_ratio, rung);
        take_stages(&t, 0, tableau_stages(t.pair));
        if (estimate_of(&t) < tolerances[passed] && t.h < longest_step)
            continue;
        take_stages(&t, tableau_stages(t.pair), dense_stages(t.pair));
        double within = 0;
        for (size_t k = 1; k < THETAS; k++)
            within = fmax(within, error_at(&t, (double)k / THETAS));
        product *= within / error_at(&t, 1);
        passed++;
    }
    return pow(product, 1 / (double)passed);
}

/* Chebyshev's extreme points on [0, 1], in whole hundredths. */
static void set_node(mpq_ptr node, size_t j, size_t last) {
    mpq_set_si(node, lround(NODE_GRID * (1 - cos(M_PI * (double)j / (double)last)) / 2), NODE_GRID);
    mpq_canonicalize(node);
}

/* The integral from 0 of the Lagrange polynomial of node j, into last + 1 zeros, from the first power. */
static void integrate_lagrange(number *to, size_t j, size_t last) {
    mpq_t node, gap;
    mpq_inits(node, gap, NULL);
    mpq_set_ui(to->value, 1, 1);
    for (size_t other = 0; other <= last; other++) {
        set_node(node, other, last);
        set_node(gap, j, last);
        mpq_sub(gap, gap, node);
        mpq_neg(node, node);
        for (size_t k = last + 1; other != j && k--;) {
            mpq_mul(to[k].value, to[k].value, node);
            if (k)
                mpq_add(to[k].value, to[k].value, to[k - 1].value);
            mpq_div(to[k].value, to[k].value, gap);
        }
    }
    for (size_t k = 0; k <= last; k++) {
        mpq_set_ui(gap, 1, k + 1);
        mpq_mul(to[k].value, to[k].value, gap);
    }
    mpq_clears(node, gap, NULL);
}

/* Adds the multiple of 3 theta^2 - 2 theta^3 that makes a weight `end` at 1. That changes no slope at an end.
 */
static void join_to_end(number *weight, size_t degree, const number *end) {
    mpq_t gap;
    mpq_init(gap);
    if (end)
        mpq_set(gap, end->value);
    for (size_t k = 0; k < degree; k++)
        mpq_sub(gap, gap, weight[k].value);
    mpq_add(weight[1].value, weight[1].value, gap);
    mpq_mul_2exp(gap, gap, 1);
    mpq_add(weight[1].value, weight[1].value, gap);
    mpq_sub(weight[2].value, weight[2].value, gap);
    mpq_clear(gap);
}

static void evaluate_weights(const evs_scheme *pair, mpq_srcptr theta, number *row) {
    for (size_t i = 0; i < dense_stages(pair); i++)
        for (size_t k = dense_degree(pair); k--;) {
            mpq_add(row[i].value, row[i].value, numbers_row(&pair->array[RK_B_THETA], i)[k].value);
            mpq_mul(row[i].value, row[i].value, theta);
        }
}

/* Takes slopes at the present interpolant, and integrates the polynomial through them. All is exact, so the
 * conditions hold as well as before. */
static completed sweep(evs_scheme *pair, size_t added) {
    const size_t before = dense_stages(pair), stages = before + added, own = dense_first_extra(pair);
    const size_t last = added + 1, end_stage = dense_slope_stage(pair, SLOPE_AT_END);
    numbers rows = {0}, weights = {0}, *nodes = &pair->array[RK_C_DENSE];
    if (!numbers_make_matrix(&rows, stages - own, stages) ||
        !numbers_make_matrix(&weights, stages, last + 1) || !numbers_resize(nodes, stages - own)) {
        numbers_free(&rows);
        numbers_free(&weights);
        return false;
    }
    for (size_t i = own; i < before; i++)
        for (size_t j = 0; j < i; j++)
            number_set(&numbers_row(&rows, i - own)[j], &numbers_row(&pair->array[RK_A_DENSE], i - own)[j]);
    for (size_t j = 0; j <= last; j++) {
        const size_t stage = !j ? 0 : j == last ? end_stage : before + j - 1;
        integrate_lagrange(numbers_row(&weights, stage), j, last);
        if (stage >= before) {
            set_node(nodes->at[stage - own].value, j, last);
            evaluate_weights(pair, nodes->at[stage - own].value, numbers_row(&rows, stage - own));
        }
    }
    for (size_t i = 0; i < stages; i++)
        join_to_end(numbers_row(&weights, i), last + 1, i < own ? &pair->array[RK_B].at[i] : NULL);
    numbers_free(&pair->array[RK_A_DENSE]);
    numbers_free(&pair->array[RK_B_THETA]);
    pair->array[RK_A_DENSE] = rows;
    pair->array[RK_B_THETA] = weights;
    return true;
}

static bool needs_sweep(trial t) {
    for (t.power = 1; t.power <= 3; t.power += 2)
        if (error_ratio(t) > most_ratio)
            return true;
    return false;
}

completed dense_sweep_as_needed(evs_scheme *pair, size_t order) {
    const trial t = {.pair = pair, .increments = reals_new(MAX_CHECK_STAGES, TRIAL_BITS)};
    completed done = t.increments;
    for (size_t sweeps = 0;
         done && sweeps < MOST_SWEEPS && dense_stages(pair) + order - 1 <= MAX_CHECK_STAGES && needs_sweep(t);
         sweeps++)
        done = sweep(pair, order - 1);
    free(t.increments);
    return done;
}
