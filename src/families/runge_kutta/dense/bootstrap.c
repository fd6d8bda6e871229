#include "families/runge_kutta/dense/bootstrap.h"

#include "numerics/elimination.h"
#include "numerics/polynomial.h"

#include <math.h>
#include <stdlib.h>

/* The penalty is 4 over the noise to this power. Above 1/2, the misfit that it admits stays under the noise;
 * well below 1, the noise does not swamp the error. */
static const double penalty_exponent = 0.6;

/* Weights have an order if they miss it by no more than this many times what b does. A miss that wants
 * another stage can be as small as the last figure, so noise near that is given less room. */
static const double wide_spread = 30, narrow_spread = 3, least_true_misfit = 1e-7;

/* A weight of 1 costs as much as this share of the next order's conditions. Large weights magnify rounding
 * and the errors of still higher orders. */
static const double ridge = 1e-6;

/* Weights that are this many times larger than 1, and than any of b, do not count as having an order. */
enum { WEIGHT_SPREAD = 1000 };

/* Noise grows by no more than this from one order to the next, unless the lower is met by luck. */
enum { NOISE_GROWTH = 10 };

/* A weight under this many times the noise is noise itself, unless it is above the second figure. */
static const double pruned_spread = 1e4, largest_pruned = 1e-6;

/* The misfit is a polynomial in theta, and no method is likely to have roots at all of these. */
static const double probes[] = {0.2137, 0.5719, 0.8311};

/* Special nodes are sought between these hundredths, and settle in far fewer Newton steps than this. */
enum { FIRST_SPECIAL = 2, LAST_SPECIAL = 98, SPECIAL_STRIDE = 2, NEWTON_STEPS = 40 };

/* The cubic through the values and slopes at both ends has this order. */
enum { HERMITE_ORDER = 3 };

enum { THETA, VALUE, SLOPE, CURVATURE, WORK_REALS };

static void pose_cardinals(elimination *e, size_t degree) {
    for (size_t row = 0; row < degree + DENSE_JOINTS; row++) {
        for (size_t n = 1; n <= degree; n++)
            if (row < degree)
                mpq_set_ui(e->equation[n - 1].value, 1, row + n + 2);
            else
                mpq_set_ui(e->equation[n - 1].value, dense_joint_factor((dense_joint)(row - degree), n), 1);
        for (dense_joint joint = VALUE_AT_END; row < degree && joint < DENSE_JOINTS; joint++)
            mpq_set_si(e->equation[degree + joint].value, -(long)dense_joint_factor(joint, row + 1), 1);
        if (row >= degree)
            mpq_set_si(e->equation[row + DENSE_JOINTS].value, -1, 1);
        elimination_add(e, 0, degree + DENSE_JOINTS);
    }
}

/* Minimises x' H x, with H Hilbert's matrix, subject to C x = e: H x = C' m. The unknowns are x, m and e, and
 * the product of two solutions is m . e. */
static completed find_cardinals(bootstrap *b) {
    const size_t degree = b->degree, unknowns = degree + 2 * (size_t)DENSE_JOINTS;
    elimination e;
    numbers solved = {0};
    const completed done = elimination_start(&e, unknowns, NULL) && numbers_resize(&solved, unknowns);
    if (done)
        pose_cardinals(&e, degree);
    for (size_t joint = 0; done && joint < DENSE_JOINTS; joint++) {
        elimination_vector(&e, degree + DENSE_JOINTS + joint, solved.at);
        for (size_t n = 0; n < degree; n++)
            mpfr_set_q(&b->cardinals[joint * degree + n], solved.at[n].value, MPFR_RNDN);
        for (size_t other = 0; other < DENSE_JOINTS; other++)
            b->cardinal_products[joint][other] = number_to_double(&solved.at[degree + other]);
    }
    numbers_free(&solved);
    elimination_free(&e);
    return done;
}

static double in_noises(const bootstrap *b, mpfr_srcptr value) {
    MPFR_DECL_INIT(ratio, 64);
    mpfr_div(ratio, value, b->noise, MPFR_RNDN);
    return fabs(real_to_double(ratio));
}

/* How far the tableau's weights miss an order, but no less than 10^-digits. */
static void find_noise(bootstrap *b, size_t order, size_t digits, mpfr_ptr noise) {
    mpfr_ptr work = &b->work[THETA];
    mpfr_set_ui(work, 1, MPFR_RNDN);
    mpfr_sqrt(noise,
              stage_set_misfit(&b->stages, order, TARGET_VALUE, work, stage_set_row(&b->stages, b->own - 1)),
              MPFR_RNDN);
    mpfr_ui_pow_ui(work, 10, digits, MPFR_RNDN);
    mpfr_ui_div(work, 1, work, MPFR_RNDN);
    mpfr_max(noise, noise, work, MPFR_RNDN);
}

/* Rounding spoils the high orders most. The low ones matter more, and are held to their own noise. */
static void measure_noise(bootstrap *b, size_t digits) {
    mpfr_ptr work = &b->work[VALUE];
    find_noise(b, b->order, digits, b->noise);
    double factors[MAX_TREE_ORDER + 1] = {0};
    factors[b->order] = factors[b->order + 1] = 1;
    for (size_t order = b->order - 1; order; order--) {
        find_noise(b, order, digits, work);
        factors[order] = fmin(1 / in_noises(b, work), NOISE_GROWTH * factors[order + 1]);
    }
    if (factors[1] > 1)
        stage_set_stress(&b->stages, factors);
    mpfr_set_ui_2exp(work, 4, (mpfr_exp_t)(-penalty_exponent * (double)mpfr_get_exp(b->noise)), MPFR_RNDN);
    stage_set_weigh(&b->stages, work, ridge);
}

completed bootstrap_start(bootstrap *b, const evs_scheme *closed, const bootstrap_settings *settings) {
    const size_t own = tableau_stages(closed), capacity = own + settings->most_extra, order = settings->order;
    const mpfr_prec_t precision = settings->precision;
    const size_t degree = order < HERMITE_ORDER ? HERMITE_ORDER : order + 1;
    *b = (bootstrap){.settings = *settings,
                     .own = own,
                     .order = order,
                     .degree = degree,
                     .largest_weight = WEIGHT_SPREAD * fmax(1, numbers_largest(&closed->array[RK_B])),
                     .nodes = reals_new(settings->most_extra + 1, precision),
                     .noise = reals_new(1, precision),
                     .b_theta = reals_new((degree + 1) * capacity, precision),
                     .cardinals = reals_new(DENSE_JOINTS * degree, precision),
                     .gaps = reals_new(DENSE_JOINTS * capacity, precision),
                     .weights = reals_new(capacity, precision),
                     .cost = reals_new(2 * order + 3, precision),
                     .work = reals_new(WORK_REALS, precision)};
    if (!stage_set_start(&b->stages, order, capacity, precision) || !b->nodes || !b->noise || !b->b_theta ||
        !b->cardinals || !b->gaps || !b->weights || !b->cost || !b->work || !find_cardinals(b))
        return false;
    for (size_t i = 0; i < own; i++) {
        const number *row = i + 1 < own ? tableau_entry(closed, i, 0) : closed->array[RK_B].at;
        for (size_t j = 0; j < i; j++)
            mpfr_set_q(stage_set_row(&b->stages, i) + j, row[j].value, MPFR_RNDN);
        stage_set_add(&b->stages);
    }
    measure_noise(b, settings->digits);
    return true;
}

void bootstrap_free(bootstrap *b) {
    stage_set_free(&b->stages);
    mpfr_ptr arrays[] = {b->nodes, b->noise, b->b_theta, b->cardinals, b->gaps, b->weights, b->cost, b->work};
    for (size_t k = 0; k < COUNT_OF(arrays); k++)
        free(arrays[k]);
}

static bool has_order_at(bootstrap *b, size_t order, dense_target target, mpfr_srcptr theta) {
    stage_set_fit(&b->stages, order, target, theta, b->weights);
    const double slack = target == TARGET_SLOPE ? (double)order : 1;
    for (size_t i = 0; i < b->stages.count; i++)
        if (!(fabs(real_to_double(&b->weights[i])) <= slack * b->largest_weight))
            return false;
    MPFR_DECL_INIT(misfit, 64);
    mpfr_sqrt(misfit, stage_set_misfit(&b->stages, order, target, theta, b->weights), MPFR_RNDN);
    return in_noises(b, misfit) <=
           slack * fmax(narrow_spread, fmin(wide_spread, least_true_misfit / real_to_double(b->noise)));
}

/* How many extra stages were evaluated at an approximation of at least that order. */
static size_t stages_from_order(const bootstrap *b, size_t order) {
    size_t count = 0;
    for (size_t k = 0; k < bootstrap_extra(b); k++)
        count += b->extra[k].order_before + b->extra[k].special >= order;
    return count;
}

/* Enough good slopes give the order whatever the noise. Should their nodes be singular, the cost shows it. */
static bool has_order(bootstrap *b, size_t order) {
    if (order <= HERMITE_ORDER + stages_from_order(b, order - 1))
        return true;
    for (size_t k = 0; k < COUNT_OF(probes); k++) {
        mpfr_set_d(&b->work[THETA], probes[k], MPFR_RNDN);
        if (!has_order_at(b, order, TARGET_VALUE, &b->work[THETA]))
            return false;
    }
    return true;
}

/* Newton's method for a minimum of the cost, from work[THETA]. Says whether it converged to one nearby. */
static bool settle(bootstrap *b, size_t degree) {
    mpfr_ptr theta = &b->work[THETA], value = &b->work[VALUE], slope = &b->work[SLOPE];
    mpfr_ptr half_curvature = &b->work[CURVATURE];
    const double start = real_to_double(theta);
    for (int steps = 0; steps < NEWTON_STEPS; steps++) {
        for (size_t k = VALUE; k <= CURVATURE; k++)
            mpfr_set_zero(&b->work[k], 1);
        for (size_t n = degree + 1; n--;) {
            mpfr_fma(half_curvature, half_curvature, theta, slope, MPFR_RNDN);
            mpfr_fma(slope, slope, theta, value, MPFR_RNDN);
            mpfr_fma(value, value, theta, &b->cost[n], MPFR_RNDN);
        }
        mpfr_div(slope, slope, half_curvature, MPFR_RNDN);
        mpfr_div_2ui(slope, slope, 1, MPFR_RNDN);
        mpfr_sub(theta, theta, slope, MPFR_RNDN);
        if (!(fabs(real_to_double(theta) - start) * NODE_GRID < SPECIAL_STRIDE))
            return false;
        if (in_noises(b, slope) < 1)
            return true;
    }
    return false;
}

/* The node nearest the wish at which the value has that order, and the slope does not have it yet. */
static bool find_special_node(bootstrap *b, size_t order, int wish, mpfr_ptr node) {
    const size_t degree = 2 * order + 2;
    stage_set_cost(&b->stages, order, b->cost);
    double before = -INFINITY, here = -INFINITY;
    int nearest = NODE_GRID;
    for (int next = FIRST_SPECIAL; next <= LAST_SPECIAL; next += SPECIAL_STRIDE) {
        const double after = polynomial_at(b->cost, degree, (double)next / NODE_GRID, &b->work[VALUE]);
        const int at = next - SPECIAL_STRIDE;
        mpfr_ptr theta = &b->work[THETA];
        mpfr_set_d(theta, (double)at / NODE_GRID, MPFR_RNDN);
        if (here < before && here <= after && abs(at - wish) < nearest && settle(b, degree) &&
            has_order_at(b, order, TARGET_VALUE, theta) && !has_order_at(b, order, TARGET_SLOPE, theta)) {
            nearest = abs(at - wish);
            mpfr_set(node, theta, MPFR_RNDN);
        }
        before = here;
        here = after;
        b->stages.products += degree;
    }
    return nearest < NODE_GRID;
}

/* Bars the stages that have no real weight in any of these vectors. */
static void bar_noise(bootstrap *b, size_t order, mpfr_srcptr vectors, size_t count) {
    bool unused[MAX_CHECK_STAGES];
    for (size_t i = 0; i < b->stages.count; i++) {
        unused[i] = true;
        for (size_t k = 0; k < count; k++) {
            mpfr_srcptr weight = &vectors[k * b->stages.capacity + i];
            unused[i] &=
                in_noises(b, weight) < pruned_spread && fabs(real_to_double(weight)) < largest_pruned;
        }
    }
    stage_set_bar(&b->stages, order, unused);
}

static void add_stage(bootstrap *b, size_t order_before) {
    const size_t k = bootstrap_extra(b);
    mpfr_ptr node = &b->nodes[k], row = stage_set_row(&b->stages, b->stages.count);
    const bool special =
        order_before + 1 < b->order && find_special_node(b, order_before + 1, b->wishes.at[k], node);
    if (!special) {
        mpfr_set_si(node, b->wishes.at[k], MPFR_RNDN);
        mpfr_div_ui(node, node, NODE_GRID, MPFR_RNDN);
    }
    b->extra[k] = (struct extra_stage){.order_before = order_before, .special = special};
    const size_t order = order_before + special;
    stage_set_fit(&b->stages, order, TARGET_VALUE, node, row);
    if (b->settings.is_final) {
        bar_noise(b, order, row, 1);
        stage_set_fit(&b->stages, order, TARGET_VALUE, node, row);
        stage_set_bar(&b->stages, order, NULL);
    }
    stage_set_add(&b->stages);
}

bool bootstrap_build(bootstrap *b, const node_wishes *wishes, size_t most_extra, stop_hook *stop) {
    assert(b->own + most_extra <= b->stages.capacity);
    size_t kept = 0;
    while (kept < bootstrap_extra(b) && kept < most_extra && b->wishes.at[kept] == wishes->at[kept])
        kept++;
    size_t order = kept < bootstrap_extra(b) ? b->extra[kept].order_before
                   : kept                    ? b->extra[kept - 1].order_before
                                             : 0;
    stage_set_truncate(&b->stages, b->own + kept);
    b->wishes = *wishes;
    while (!stop_asked(stop)) {
        while (order < b->order && has_order(b, order + 1))
            order++;
        if (order == b->order && stages_from_order(b, order) >= b->settings.spare)
            return true;
        if (bootstrap_extra(b) == most_extra)
            break;
        add_stage(b, order);
    }
    return false;
}

static mpfr_ptr power_of(const bootstrap *b, size_t power) {
    return b->b_theta + power * b->stages.capacity;
}

static void fit_powers(bootstrap *b) {
    for (size_t power = 1; power <= b->degree; power++)
        if (power <= b->order + 1)
            stage_set_fit_power(&b->stages, b->order, power, power_of(b, power));
        else
            reals_copy(power_of(b, power), power_of(b, 0), b->stages.count);
}

/* What the weights lack at a joint. */
static mpfr_srcptr find_gap(bootstrap *b, dense_joint joint) {
    mpfr_ptr gap = b->gaps + joint * b->stages.capacity, term = &b->work[VALUE];
    for (size_t i = 0; i < b->stages.count; i++) {
        if (joint == VALUE_AT_END)
            mpfr_set(&gap[i], stage_set_row(&b->stages, b->own - 1) + i, MPFR_RNDN);
        else
            mpfr_set_ui(&gap[i], i == (joint == SLOPE_AT_START ? 0 : b->own - 1), MPFR_RNDN);
        for (size_t power = 1; power <= b->degree; power++) {
            mpfr_mul_ui(term, power_of(b, power) + i, dense_joint_factor(joint, power), MPFR_RNDN);
            mpfr_sub(&gap[i], &gap[i], term, MPFR_RNDN);
        }
    }
    return gap;
}

/* A gap leaves the order conditions alone but for the tableau's noise. The large coefficients of the cardinal
 * polynomials would magnify that part, so it goes with Hermite's cubics instead. */
static void close_gap(bootstrap *b, dense_joint joint, mpfr_srcptr gap) {
    static const long cubics[DENSE_JOINTS][HERMITE_ORDER] = {
        [VALUE_AT_END] = {0, 3, -2}, [SLOPE_AT_START] = {1, -2, 1}, [SLOPE_AT_END] = {0, -1, 1}};
    mpfr_ptr noise = b->weights, part = &b->work[SLOPE];
    stage_set_fit_change(&b->stages, b->order, gap, noise);
    for (size_t i = 0; i < b->stages.count; i++)
        for (size_t power = 1; power <= b->degree; power++) {
            mpfr_ptr sum = power_of(b, power) + i;
            mpfr_sub(part, &gap[i], &noise[i], MPFR_RNDN);
            reals_add_product(sum, &b->cardinals[joint * b->degree + power - 1], part, &b->work[VALUE]);
            mpfr_mul_si(part, &noise[i], power <= HERMITE_ORDER ? cubics[joint][power - 1] : 0, MPFR_RNDN);
            mpfr_add(sum, sum, part, MPFR_RNDN);
        }
}

/* Any weights cost what the best at that theta do, plus a fixed quadratic form of the difference. So each
 * stage's polynomial is the nearest, in the mean square, that meets the joints. */
double bootstrap_finish(bootstrap *b) {
    fit_powers(b);
    if (b->settings.is_final) {
        bar_noise(b, b->order, power_of(b, 1), b->degree);
        fit_powers(b);
    }
    stage_set_cost(&b->stages, b->order, b->cost);
    mpfr_ptr mean = &b->work[SLOPE], term = &b->work[VALUE];
    mpfr_set_zero(mean, 1);
    for (size_t n = 0; n <= 2 * b->order + 2; n++) {
        mpfr_div_ui(term, &b->cost[n], n + 1, MPFR_RNDN);
        mpfr_add(mean, mean, term, MPFR_RNDN);
    }
    double cost = real_to_double(mean);
    mpfr_srcptr gaps[DENSE_JOINTS];
    for (dense_joint joint = VALUE_AT_END; joint < DENSE_JOINTS; joint++)
        gaps[joint] = find_gap(b, joint);
    for (size_t joint = 0; joint < DENSE_JOINTS; joint++) {
        for (size_t other = 0; other <= joint; other++)
            cost += (other < joint ? 2 : 1) * b->cardinal_products[joint][other] *
                    stage_set_cost_of_changes(&b->stages, b->order, gaps[joint], gaps[other]);
        if (b->settings.is_final)
            close_gap(b, (dense_joint)joint, gaps[joint]);
    }
    return sqrt(cost) * stage_set_norm(&b->stages, b->order + 1);
}
