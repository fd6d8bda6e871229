#include "families/runge_kutta/dense/stage_set.h"

#include <assert.h>
#include <stdlib.h>

/* The reals of `work`. A vector of stages follows them. */
enum { PRODUCT, SUM, TERM, MISFIT, POWERS, VECTOR = POWERS + MAX_TREE_ORDER + 1 };

static size_t tree_count(const stage_set *s) {
    return s->forest.up_to[s->forest.order];
}

static mpfr_ptr gram_row(const stage_set *s, size_t order, size_t stage) {
    return s->gram + (order * s->capacity + stage) * s->capacity;
}

static void add_dot(stage_set *s, mpfr_ptr sum, mpfr_srcptr first, mpfr_srcptr second, size_t count) {
    for (size_t k = 0; k < count; k++)
        reals_add_product(sum, &first[k], &second[k], &s->work[PRODUCT]);
    s->products += count;
}

static void set_dot(stage_set *s, mpfr_ptr sum, mpfr_srcptr first, mpfr_srcptr second, size_t count) {
    mpfr_set_zero(sum, 1);
    add_dot(s, sum, first, second, count);
}

static void scale_order(stage_set *s, size_t order, double factor) {
    const size_t first = s->forest.up_to[order - 1], end = s->forest.up_to[order];
    for (size_t t = first; t < end; t++) {
        mpfr_set_ui(&s->shares[t], 1, MPFR_RNDN);
        mpfr_div_d(&s->shares[t], &s->shares[t], (double)s->forest.trees[t].symmetry, MPFR_RNDN);
        mpfr_div_d(&s->targets[t], &s->shares[t], (double)s->forest.trees[t].density, MPFR_RNDN);
    }
    mpfr_ptr norm = &s->work[SUM];
    set_dot(s, norm, s->targets + first, s->targets + first, end - first);
    mpfr_sqrt(norm, norm, MPFR_RNDN);
    mpfr_div_d(norm, norm, factor, MPFR_RNDN);
    mpfr_set_d(&s->sizes[order], factor, MPFR_RNDN);
    mpfr_sqr(&s->sizes[order], &s->sizes[order], MPFR_RNDN);
    for (size_t t = first; t < end; t++) {
        mpfr_div(&s->shares[t], &s->shares[t], norm, MPFR_RNDN);
        mpfr_div(&s->targets[t], &s->targets[t], norm, MPFR_RNDN);
    }
}

completed stage_set_start(stage_set *s, size_t highest_order, size_t capacity, mpfr_prec_t precision) {
    assert(highest_order < MAX_TREE_ORDER && capacity <= MAX_CHECK_STAGES);
    *s = (stage_set){.capacity = capacity};
    if (!forest_grow(&s->forest, highest_order + 1))
        return false;
    const size_t trees = tree_count(s), orders = highest_order + 2, square = capacity * capacity;
    const struct {
        mpfr_ptr *array;
        size_t count;
    } parts[] = {{&s->rows, square},
                 {&s->vectors, capacity * trees},
                 {&s->scaled, capacity * trees},
                 {&s->shares, trees},
                 {&s->targets, trees},
                 {&s->images, trees},
                 {&s->gram, orders * square},
                 {&s->moments, orders * capacity},
                 {&s->sizes, orders},
                 {&s->penalty, 1},
                 {&s->ridge, 1},
                 {&s->work, VECTOR + capacity}};
    size_t total = highest_order * (square + orders * capacity);
    for (size_t k = 0; k < COUNT_OF(parts); k++)
        total += parts[k].count;
    mpfr_ptr next = reals_new(total, precision);
    if (!next)
        return false;
    for (size_t k = 0; k < COUNT_OF(parts); next += parts[k++].count)
        *parts[k].array = next;
    for (size_t order = 1; order <= highest_order; order++, next += square + orders * capacity)
        s->fits[order] = (stage_fit){.factor = next, .reduced = next + square};
    for (size_t order = 1; order <= s->forest.order; order++)
        scale_order(s, order, 1);
    return true;
}

void stage_set_free(stage_set *s) {
    free(s->rows);
    forest_free(&s->forest);
}

void stage_set_weigh(stage_set *s, mpfr_srcptr penalty, double ridge) {
    mpfr_sqr(s->penalty, penalty, MPFR_RNDN);
    mpfr_set_d(s->ridge, ridge * ridge, MPFR_RNDN);
    for (size_t order = 1; order < s->forest.order; order++)
        s->fits[order].factored = 0;
}

double stage_set_norm(const stage_set *s, size_t order) {
    const size_t t = s->forest.up_to[order - 1];
    return 1 / (real_to_double(&s->shares[t]) * (double)s->forest.trees[t].symmetry);
}

/* g(left o right) = g(left) * A g(right) */
static void find_vector(stage_set *s, size_t stage) {
    const size_t trees = tree_count(s), inner = s->forest.up_to[s->forest.order - 1];
    mpfr_srcptr row = stage_set_row(s, stage);
    for (size_t t = 0; t < inner; t++) {
        mpfr_set_zero(&s->images[t], 1);
        for (size_t j = 0; j < stage; j++)
            reals_add_product(&s->images[t], &row[j], &s->vectors[j * trees + t], &s->work[PRODUCT]);
    }
    mpfr_ptr g = s->vectors + stage * trees;
    mpfr_set_ui(g, 1, MPFR_RNDN);
    for (size_t t = 0; t < trees; t++) {
        if (t)
            mpfr_mul(&g[t], &g[s->forest.trees[t].left], &s->images[s->forest.trees[t].right], MPFR_RNDN);
        mpfr_mul(&s->scaled[stage * trees + t], &g[t], &s->shares[t], MPFR_RNDN);
    }
    s->products += inner * stage + trees;
}

void stage_set_add(stage_set *s) {
    assert(s->count < s->capacity);
    const size_t stage = s->count++, trees = tree_count(s);
    find_vector(s, stage);
    for (size_t order = 1; order <= s->forest.order; order++) {
        const size_t first = s->forest.up_to[order - 1], count = s->forest.up_to[order] - first;
        mpfr_srcptr own = s->scaled + stage * trees + first;
        set_dot(s, &s->moments[order * s->capacity + stage], own, s->targets + first, count);
        for (size_t j = 0; j <= stage; j++) {
            mpfr_ptr sum = gram_row(s, order, stage) + j;
            mpfr_set(sum, gram_row(s, order - 1, stage) + j, MPFR_RNDN);
            add_dot(s, sum, own, s->scaled + j * trees + first, count);
        }
    }
}

void stage_set_truncate(stage_set *s, size_t count) {
    assert(count <= s->count);
    s->count = count;
    for (size_t order = 1; order < s->forest.order; order++)
        s->fits[order].factored = s->fits[order].factored < count ? s->fits[order].factored : count;
}

void stage_set_stress(stage_set *s, const double *factors) {
    for (size_t order = 1; order <= s->forest.order; order++)
        scale_order(s, order, factors[order]);
    const size_t count = s->count;
    for (stage_set_truncate(s, 0); s->count < count;)
        stage_set_add(s);
}

void stage_set_bar(stage_set *s, size_t order, const bool *unused) {
    s->fits[order].factored = 0;
    for (size_t i = 0; i < s->capacity; i++)
        s->fits[order].unused[i] = unused && i < s->count && unused[i];
}

/* One step of a forward substitution: entry i becomes (its value - row . the entries before it) / diagonal.
 */
static void substitute(stage_set *s, mpfr_ptr entries, mpfr_srcptr row, size_t i) {
    set_dot(s, &s->work[SUM], row, entries, i);
    mpfr_sub(&entries[i], &entries[i], &s->work[SUM], MPFR_RNDN);
    mpfr_mul(&entries[i], &entries[i], &row[i], MPFR_RNDN);
}

/* A stage that is barred gets 0 for the reciprocal of its diagonal, as if its ridge were infinite. */
static void factor_row(stage_set *s, size_t order, size_t i) {
    stage_fit *fit = &s->fits[order];
    mpfr_ptr row = fit->factor + i * s->capacity;
    for (size_t j = 0; j <= i; j++) {
        mpfr_sub(&row[j], gram_row(s, order + 1, i) + j, gram_row(s, order, i) + j, MPFR_RNDN);
        reals_add_product(&row[j], s->penalty, gram_row(s, order, i) + j, &s->work[PRODUCT]);
        if (j < i)
            substitute(s, row, fit->factor + j * s->capacity, j);
    }
    set_dot(s, &s->work[SUM], row, row, i);
    mpfr_dim(&row[i], &row[i], &s->work[SUM], MPFR_RNDN);
    mpfr_add(&row[i], &row[i], s->ridge, MPFR_RNDN);
    mpfr_rec_sqrt(&row[i], &row[i], MPFR_RNDN);
    if (fit->unused[i])
        mpfr_set_zero(&row[i], 1);
    for (size_t power = 1; power <= order + 1; power++) {
        mpfr_ptr side = fit->reduced + power * s->capacity;
        mpfr_set(&side[i], &s->moments[power * s->capacity + i], MPFR_RNDN);
        if (power <= order)
            mpfr_mul(&side[i], &side[i], s->penalty, MPFR_RNDN);
        substitute(s, side, row, i);
    }
}

static const stage_fit *factored(stage_set *s, size_t order) {
    assert(order && order < s->forest.order);
    for (stage_fit *fit = &s->fits[order]; fit->factored < s->count; fit->factored++)
        factor_row(s, order, fit->factored);
    return &s->fits[order];
}

static void substitute_back(stage_set *s, const stage_fit *fit, mpfr_ptr weights) {
    for (size_t i = s->count; i--;) {
        mpfr_srcptr row = fit->factor + i * s->capacity;
        mpfr_mul(&weights[i], &weights[i], &row[i], MPFR_RNDN);
        mpfr_neg(&s->work[TERM], &weights[i], MPFR_RNDN);
        for (size_t j = 0; j < i; j++)
            reals_add_product(&weights[j], &s->work[TERM], &row[j], &s->work[PRODUCT]);
        s->products += i;
    }
}

/* theta^n, or its derivative, for each n. */
static mpfr_srcptr find_powers(stage_set *s, dense_target target, mpfr_srcptr theta) {
    mpfr_ptr powers = &s->work[POWERS];
    mpfr_set_ui(powers, 1, MPFR_RNDN);
    for (size_t n = 1; n <= s->forest.order; n++)
        mpfr_mul(&powers[n], &powers[n - 1], theta, MPFR_RNDN);
    for (size_t n = s->forest.order; target == TARGET_SLOPE && n; n--)
        mpfr_mul_ui(&powers[n], &powers[n - 1], n, MPFR_RNDN);
    return powers;
}

/* The sum of powers[n] by_power[n], for n from 1 to `last`. */
static void combine(stage_set *s, mpfr_ptr sum, mpfr_srcptr by_power, mpfr_srcptr powers, size_t last) {
    for (size_t i = 0; i < s->count; i++) {
        mpfr_set_zero(&sum[i], 1);
        for (size_t n = 1; n <= last; n++)
            reals_add_product(&sum[i], &powers[n], &by_power[n * s->capacity + i], &s->work[PRODUCT]);
    }
    s->products += s->count * last;
}

void stage_set_fit(stage_set *s, size_t order, dense_target target, mpfr_srcptr theta, mpfr_ptr weights) {
    const stage_fit *fit = factored(s, order);
    combine(s, weights, fit->reduced, find_powers(s, target, theta), order + 1);
    substitute_back(s, fit, weights);
}

void stage_set_fit_power(stage_set *s, size_t order, size_t power, mpfr_ptr weights) {
    const stage_fit *fit = factored(s, order);
    reals_copy(weights, fit->reduced + power * s->capacity, s->count);
    substitute_back(s, fit, weights);
}

void stage_set_fit_change(stage_set *s, size_t order, mpfr_srcptr change, mpfr_ptr weights) {
    const stage_fit *fit = factored(s, order);
    for (size_t i = 0; i < s->count; i++) {
        set_dot(s, &weights[i], gram_row(s, order, i), change, i);
        for (size_t j = i; j < s->count; j++)
            reals_add_product(&weights[i], gram_row(s, order, j) + i, &change[j], &s->work[PRODUCT]);
        mpfr_mul(&weights[i], &weights[i], s->penalty, MPFR_RNDN);
        substitute(s, weights, fit->factor + i * s->capacity, i);
    }
    substitute_back(s, fit, weights);
}

void stage_set_cost(stage_set *s, size_t order, mpfr_ptr polynomial) {
    const stage_fit *fit = factored(s, order);
    for (size_t k = 0; k < 2 * order + 2; k++)
        mpfr_set_zero(&polynomial[k], 1);
    mpfr_set(&polynomial[2 * order + 2], &s->sizes[order + 1], MPFR_RNDN);
    for (size_t m = 1; m <= order + 1; m++) {
        if (m <= order)
            reals_add_product(&polynomial[2 * m], s->penalty, &s->sizes[m], &s->work[PRODUCT]);
        for (size_t n = 1; n <= m; n++) {
            mpfr_ptr sum = &s->work[SUM];
            set_dot(s, sum, fit->reduced + m * s->capacity, fit->reduced + n * s->capacity, s->count);
            mpfr_mul_2ui(sum, sum, n < m, MPFR_RNDN);
            mpfr_sub(&polynomial[m + n], &polynomial[m + n], sum, MPFR_RNDN);
        }
    }
}

/* first' G second, for the Gram matrix of the trees up to an order. */
static void set_form(stage_set *s, mpfr_ptr form, size_t order, mpfr_srcptr first, mpfr_srcptr second) {
    mpfr_ptr sum = &s->work[SUM];
    mpfr_set_zero(form, 1);
    for (size_t i = 0; i < s->count; i++) {
        set_dot(s, sum, gram_row(s, order, i), second, i + 1);
        reals_add_product(form, sum, &first[i], &s->work[PRODUCT]);
        set_dot(s, sum, gram_row(s, order, i), first, i);
        reals_add_product(form, sum, &second[i], &s->work[PRODUCT]);
    }
}

double stage_set_cost_of_changes(stage_set *s, size_t order, mpfr_srcptr first, mpfr_srcptr second) {
    mpfr_ptr lower = &s->work[TERM], cost = &s->work[MISFIT];
    set_form(s, lower, order, first, second);
    set_form(s, cost, order + 1, first, second);
    mpfr_sub(cost, cost, lower, MPFR_RNDN);
    reals_add_product(cost, s->penalty, lower, &s->work[PRODUCT]);
    set_dot(s, lower, first, second, s->count);
    reals_add_product(cost, s->ridge, lower, &s->work[PRODUCT]);
    return real_to_double(cost);
}

mpfr_srcptr stage_set_misfit(stage_set *s, size_t order, dense_target target, mpfr_srcptr theta,
                             mpfr_srcptr weights) {
    mpfr_srcptr powers = find_powers(s, target, theta);
    mpfr_ptr misfit = &s->work[MISFIT], side = &s->work[VECTOR], cross = &s->work[TERM];
    set_form(s, misfit, order, weights, weights);
    for (size_t n = 1; n <= order; n++) {
        mpfr_sqr(cross, &powers[n], MPFR_RNDN);
        reals_add_product(misfit, cross, &s->sizes[n], &s->work[PRODUCT]);
    }
    combine(s, side, s->moments, powers, order);
    set_dot(s, cross, side, weights, s->count);
    mpfr_mul_2ui(cross, cross, 1, MPFR_RNDN);
    mpfr_dim(misfit, misfit, cross, MPFR_RNDN);
    return misfit;
}
