#include "families/runge_kutta/dense/derive.h"

#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/dense/nodes.h"
#include "families/runge_kutta/export/closed.h"
#include "families/runge_kutta/rounded_row.h"

#include <math.h>

/* Nodes are chosen in the most bits for which MPFR has its fast paths. The normal equations take twice the
 * digits of the noise, and some to spare. */
enum { SEARCH_BITS = 127, SEARCH_DIGITS = 13, SPARE_DIGITS = 40 };

/* Enough for quadruple precision. */
enum { USUAL_DIGITS = 40 };

/* The work of the choice: a third of a second or so. */
enum { SEARCH_PRODUCTS = 7000000 };

enum { MOST_SPARE = 2 };

/* Order L takes L - 3 slopes beside those at the ends, if no stage of the method helps. */
static size_t most_extra_stages(size_t own, size_t order, size_t spare) {
    const size_t plain = spare + (order > 3 ? (order - 3) * (order - 2) / 2 : 0);
    return own + plain < MAX_CHECK_STAGES ? plain : MAX_CHECK_STAGES - own;
}

static void round_extra_stage(const bootstrap *b, size_t k, size_t digits, evs_scheme *tableau) {
    number *node = &tableau->array[RK_C_DENSE].at[k];
    tableau_round_entry(node, &b->nodes[k], digits);
    if (!b->extra[k].special)
        number_as_decimal(node, digits);
    tableau_round_row(numbers_row(&tableau->array[RK_A_DENSE], k), stage_set_row(&b->stages, b->own + k),
                      b->own + k, node, digits);
}

/* NULL for a weight that lies below the last place of 1, where only the penalty's slack is left. */
static mpfr_srcptr weight_at(const bootstrap *b, size_t stage, size_t power, size_t digits) {
    mpfr_srcptr weight = &b->b_theta[power * b->stages.capacity + stage];
    return mpfr_zero_p(weight) || mpfr_get_exp(weight) < -reals_bits(digits) ? NULL : weight;
}

/* The highest power is often of no use. */
static size_t degree_in_use(const bootstrap *b, size_t digits) {
    for (size_t i = 0; i < b->stages.count; i++)
        if (weight_at(b, i, b->degree, digits))
            return b->degree;
    return b->degree - 1;
}

static completed print_digits(const bootstrap *b, size_t digits, evs_scheme *tableau) {
    const size_t stages = b->stages.count, extra = bootstrap_extra(b), degree = degree_in_use(b, digits);
    if (!numbers_make_matrix(&tableau->array[RK_B_THETA], stages, degree) ||
        (extra && !numbers_make_matrix(&tableau->array[RK_A_DENSE], extra, stages)) ||
        !numbers_resize(&tableau->array[RK_C_DENSE], extra))
        return false;
    for (size_t k = 0; k < extra; k++)
        round_extra_stage(b, k, digits, tableau);
    for (size_t i = 0; i < stages; i++)
        for (size_t power = 1; power <= degree; power++)
            if (weight_at(b, i, power, digits))
                tableau_round_entry(&numbers_row(&tableau->array[RK_B_THETA], i)[power - 1],
                                    weight_at(b, i, power, digits), digits);
    return dense_spell_out(tableau);
}

/* Takes the interpolant away again unless the judge confirms the order. No entry is trusted beyond the share
 * by which the method itself misses its conditions. */
static completed certify(evs_scheme *tableau, const dense_goal *goal, size_t order, double noise) {
    rounding r = rounding_of(
        tableau, &(analysis_rules){.certified_digits = goal->certified_digits, .stop = goal->stop});
    r.floor = fmax(r.floor, noise);
    judge *j = judge_new(tableau, tableau_pose, &r);
    order_verdict v = {0};
    const completed done =
        j && judge_order(
                 j, (verdict_request){.solution = DENSE_SOLUTION, .highest = order, .order_only = true}, &v);
    judge_free(j);
    if (!done || v.order < order)
        dense_remove(tableau);
    return done;
}

typedef struct derivation {
    evs_scheme *tableau;
    const evs_scheme *closed;
    const dense_goal *goal;
    bootstrap_settings settings;
    node_wishes wishes;
    double error;
} derivation;

static completed choose_nodes(derivation *d, bool no_extra) {
    d->settings.most_extra =
        no_extra ? 0 : most_extra_stages(tableau_stages(d->closed), d->settings.order, d->settings.spare);
    bootstrap b;
    const completed started = bootstrap_start(&b, d->closed, &d->settings);
    if (started)
        d->error = dense_choose_nodes(&b, SEARCH_PRODUCTS, d->goal->stop, &d->wishes);
    bootstrap_free(&b);
    return started;
}

static completed work_out(const derivation *d) {
    bootstrap_settings settings = d->settings;
    settings.digits = d->goal->certified_digits ? d->goal->certified_digits : USUAL_DIGITS;
    settings.precision = reals_bits(2 * settings.digits + SPARE_DIGITS);
    settings.is_final = true;
    /* In more digits a close decision may go the other way, and take a stage more. */
    settings.most_extra = d->wishes.used < settings.most_extra ? d->wishes.used + 1 : settings.most_extra;
    bootstrap b;
    completed done = bootstrap_start(&b, d->closed, &settings);
    if (done && bootstrap_build(&b, &d->wishes, settings.most_extra, d->goal->stop) &&
        isfinite(bootstrap_finish(&b)))
        done = print_digits(&b, settings.digits, d->tableau) &&
               certify(d->tableau, d->goal, settings.order, real_to_double(b.noise));
    bootstrap_free(&b);
    return done;
}

/* A spare stage must halve the error. */
static completed add_spare_stages(derivation *d) {
    while (d->goal->tolerable_error > 0 && d->error > d->goal->tolerable_error &&
           d->settings.spare < MOST_SPARE) {
        derivation more = *d;
        more.settings.spare++;
        if (!choose_nodes(&more, false))
            return false;
        if (!(more.error < d->error / 2))
            break;
        *d = more;
    }
    return true;
}

static completed try_order(derivation d, size_t order, bool no_extra) {
    d.settings = (bootstrap_settings){.order = order, .digits = SEARCH_DIGITS, .precision = SEARCH_BITS};
    return choose_nodes(&d, no_extra) &&
           (!isfinite(d.error) || ((no_extra || add_spare_stages(&d)) && work_out(&d)));
}

completed dense_derive(evs_scheme *tableau, const dense_goal *goal, size_t *order) {
    assert(tableau_is_explicit(tableau) && goal->order <= goal->method_order);
    dense_remove(tableau);
    evs_scheme *closed = closed_tableau(tableau);
    const derivation d = {.tableau = tableau, .closed = closed, .goal = goal};
    const size_t wanted = goal->order ? goal->order : dense_usual_order(goal->method_order);
    *order = goal->order ? goal->order : goal->method_order;
    *order = *order < MOST_DERIVED_ORDER ? *order : MOST_DERIVED_ORDER;
    *order = closed && tableau_stages(closed) <= MAX_CHECK_STAGES ? *order : 0;
    completed done = closed;
    for (; done && *order && !stop_happened(goal->stop); --*order) {
        done = try_order(d, *order, goal->no_extra || *order > wanted);
        if (tableau_has_interpolant(tableau))
            break;
    }
    evs_scheme_free(closed);
    return done && !stop_happened(goal->stop);
}
