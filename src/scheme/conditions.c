#include "scheme/conditions.h"

#include <math.h>
#include <stdlib.h>

bool conditions_start(conditions *c, const numbers *a, size_t stages, mpfr_prec_t precision) {
    *c = (conditions){.stages = stages, .precision = precision};
    c->a = reals_from_numbers(a, precision);
    c->product = reals_new(1, precision);
    return c->a && c->product && forest_grow(&c->forest, 1);
}

static mpfr_ptr vector_of(const conditions *c, mpfr_ptr const *by_order, size_t t) {
    const size_t order = c->forest.trees[t].order;
    return by_order[order] + (t - c->forest.up_to[order - 1]) * c->stages;
}

static void stage_entry(const conditions *c, size_t t, size_t stage, mpfr_ptr entry) {
    const tree *grafted = &c->forest.trees[t];
    if (t == 0)
        mpfr_set_ui(entry, 1, MPFR_RNDN);
    else
        mpfr_mul(entry, vector_of(c, c->stage_vectors, grafted->left) + stage,
                 vector_of(c, c->images, grafted->right) + stage, MPFR_RNDN);
}

static bool store_order(conditions *c, size_t order) {
    const size_t first = c->forest.up_to[order - 1];
    const size_t end = c->forest.up_to[order];
    c->stage_vectors[order] = reals_new((end - first) * c->stages, c->precision);
    c->images[order] = reals_new((end - first) * c->stages, c->precision);
    if (!c->stage_vectors[order] || !c->images[order])
        return false;
    for (size_t t = first; t < end; t++) {
        if (stop_asked(c->stop))
            return false;
        mpfr_ptr g = vector_of(c, c->stage_vectors, t);
        mpfr_ptr image = vector_of(c, c->images, t);
        for (size_t j = c->forest.trees[t].depth; j < c->stages; j++) {
            stage_entry(c, t, j, &g[j]);
            for (size_t i = j + 1; i < c->stages; i++)
                if (!mpfr_zero_p(&c->a[i * c->stages + j])) {
                    mpfr_mul(c->product, &c->a[i * c->stages + j], &g[j], MPFR_RNDN);
                    mpfr_add(&image[i], &image[i], c->product, MPFR_RNDN);
                }
        }
    }
    return true;
}

bool conditions_grow(conditions *c, size_t order) {
    while (c->forest.order < order)
        if (!store_order(c, c->forest.order) || !forest_grow(&c->forest, c->forest.order + 1))
            return false;
    return true;
}

void conditions_free(conditions *c) {
    for (size_t order = 0; order <= MAX_TREE_ORDER; order++) {
        free(c->stage_vectors[order]);
        free(c->images[order]);
    }
    free(c->a);
    free(c->product);
    forest_free(&c->forest);
}

void conditions_weight(conditions *c, size_t tree_index, mpfr_srcptr row, mpfr_ptr weight) {
    mpfr_set_zero(weight, 1);
    for (size_t i = c->forest.trees[tree_index].depth; i < c->stages; i++) {
        if (mpfr_zero_p(&row[i]))
            continue;
        stage_entry(c, tree_index, i, c->product);
        mpfr_mul(c->product, c->product, &row[i], MPFR_RNDN);
        mpfr_add(weight, weight, c->product, MPFR_RNDN);
    }
}

void conditions_miss(conditions *c, size_t tree_index, mpfr_srcptr row, mpfr_ptr miss) {
    conditions_weight(c, tree_index, row, miss);
    mpfr_set_ui(c->product, 1, MPFR_RNDN);
    mpfr_div_d(c->product, c->product, (double)c->forest.trees[tree_index].density, MPFR_RNDN);
    mpfr_sub(miss, miss, c->product, MPFR_RNDN);
}

double conditions_residual(const numbers *a, const numbers *weights, size_t order) {
    enum { BITS = 1152 }; /* enough for any miss that a double can show */
    conditions c;
    mpfr_ptr b = reals_from_numbers(weights, BITS);
    const bool ready = conditions_start(&c, a, weights->count, BITS) && conditions_grow(&c, order) && b;
    MPFR_DECL_INIT(miss, BITS);
    double sum = ready ? 0 : NAN;
    for (size_t t = 0; ready && t < c.forest.up_to[order]; t++) {
        conditions_miss(&c, t, b, miss);
        sum += fabs(real_to_double(miss));
    }
    conditions_free(&c);
    free(b);
    return sum;
}
