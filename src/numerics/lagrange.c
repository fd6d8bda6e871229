#include "numerics/lagrange.h"

void lagrange_product(const numbers *nodes, size_t skipped, numbers *product, stop_hook *stop) {
    number *c = product->at;
    for (size_t k = 0; k < product->count; k++)
        mpq_set_ui(c[k].value, k == 0, 1);
    for (size_t m = 0; m < nodes->count && !stop_asked(stop); m++)
        for (size_t k = product->count; m != skipped && k--;) {
            mpq_mul(c[k].value, c[k].value, nodes->at[m].value);
            if (k)
                mpq_sub(c[k].value, c[k].value, c[k - 1].value);
        }
}

completed lagrange_weights(const numbers *nodes, const numbers *on_powers, numbers *weights,
                           stop_hook *stop) {
    numbers product = {0};
    const completed ready =
        numbers_resize(&product, on_powers->count) && numbers_resize(weights, nodes->count);
    for (size_t j = 0; ready && j < nodes->count && !stop_asked(stop); j++) {
        mpq_ptr weight = weights->at[j].value, term = product.at->value;
        lagrange_product(nodes, j, &product, stop);
        for (size_t k = 0; k < product.count; k++) {
            mpq_mul(term, product.at[k].value, on_powers->at[k].value);
            mpq_add(weight, weight, term);
        }
        for (size_t m = 0; m < nodes->count && !stop_asked(stop); m++) {
            mpq_sub(term, nodes->at[m].value, nodes->at[j].value);
            if (m != j)
                mpq_div(weight, weight, term);
        }
    }
    numbers_free(&product);
    return ready && !stop_happened(stop);
}
