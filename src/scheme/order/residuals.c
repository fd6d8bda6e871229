#include "scheme/order/residuals.h"

#include <stdlib.h>

completed residuals_start(residuals *r, const tree_system *system, mpfr_prec_t precision, stop_hook *stop) {
    *r = (residuals){.system = system,
                     .forest = {.colouring = system->colouring},
                     .coefficients = reals_from_numbers(&system->coefficients, precision),
                     .value = reals_new(2, precision),
                     .stop = stop};
    return r->coefficients && r->value && forest_grow(&r->forest, 1);
}

static mpfr_ptr vector_of(const residuals *r, mpfr_ptr const *by_order, size_t t) {
    const size_t order = r->forest.trees[t].order;
    return by_order[order] + (t - r->forest.up_to[order - 1]) * r->system->stages;
}

/* g(left o right) = g(left) * A g(right), stage by stage. */
static void stage_entry(const residuals *r, const tree *t, size_t stage, mpfr_ptr entry) {
    if (t->order == 1)
        mpfr_set_ui(entry, 1, MPFR_RNDN);
    else
        mpfr_mul(entry, vector_of(r, r->stage_vectors, t->left) + stage,
                 vector_of(r, r->images, t->right) + stage, MPFR_RNDN);
}

static completed store_order(residuals *r, size_t order) {
    const size_t first = r->forest.up_to[order - 1], end = r->forest.up_to[order], stages = r->system->stages;
    r->stage_vectors[order] = reals_new((end - first) * stages, mpfr_get_prec(r->value));
    r->images[order] = reals_new((end - first) * stages, mpfr_get_prec(r->value));
    if (!r->stage_vectors[order] || !r->images[order])
        return false;
    mpfr_ptr product = r->value + 1;
    for (size_t t = first; t < end; t++) {
        if (stop_asked(r->stop))
            return false;
        mpfr_ptr g = vector_of(r, r->stage_vectors, t), image = vector_of(r, r->images, t);
        mpfr_srcptr a = r->coefficients + system_matrix(r->system, r->forest.trees[t].colour, 0);
        for (size_t j = 0; j < stages; j++) {
            stage_entry(r, &r->forest.trees[t], j, &g[j]);
            for (size_t i = 0; i < stages && !mpfr_zero_p(&g[j]); i++)
                if (!mpfr_zero_p(&a[i * stages + j])) {
                    mpfr_mul(product, &a[i * stages + j], &g[j], MPFR_RNDN);
                    mpfr_add(&image[i], &image[i], product, MPFR_RNDN);
                }
        }
    }
    return true;
}

completed residuals_grow(residuals *r, size_t order) {
    while (r->forest.order < order)
        if (!store_order(r, r->forest.order) || !forest_grow(&r->forest, r->forest.order + 1))
            return false;
    return true;
}

void residuals_free(residuals *r) {
    for (size_t order = 0; order <= MAX_TREE_ORDER; order++) {
        free(r->stage_vectors[order]);
        free(r->images[order]);
    }
    free(r->coefficients);
    free(r->value);
    forest_free(&r->forest);
}

mpfr_srcptr residuals_of(residuals *r, condition c) {
    const tree_system *s = r->system;
    if (c.row == IDENTITY_ROW)
        return &r->coefficients[system_gap(s, c.index)];
    const tree *t = &r->forest.trees[c.index];
    mpfr_srcptr weights = r->coefficients + system_weights(s, c.row, t->colour);
    mpfr_ptr sum = r->value, product = r->value + 1;
    mpfr_set_si(sum, condition_has_target(s, &r->forest, c) ? -1 : 0, MPFR_RNDN);
    mpfr_div_d(sum, sum, condition_density(s, &r->forest, c), MPFR_RNDN);
    for (size_t i = 0; i < s->stages; i++) {
        if (mpfr_zero_p(&weights[i]))
            continue;
        stage_entry(r, t, i, product);
        mpfr_mul(product, product, &weights[i], MPFR_RNDN);
        mpfr_add(sum, sum, product, MPFR_RNDN);
    }
    return sum;
}
