/* From the arrays of a file to a stencil. */
#include "families/stencil/stencil.h"
#include "formats/read/moments.h"

#include <math.h>

/* Weights of a derivative sum to 0, and a time stepper's to 1. This leaves room for a typo. */
static const double NEAR_ZERO = 0.05;

static bool sums_to_zero(const numbers *weights) {
    return weights->count && fabs(numbers_sum(weights->at, weights->count)) < NEAR_ZERO;
}

recognition stencil_recognise(const draft *d) {
    return draft_list(d, "offsets")->count || draft_list(d, "derivative")->count ||
                   sums_to_zero(draft_list(d, "weights"))
               ? LIKELY
               : NOT_RECOGNISED;
}

static evs_status check_side(const draft *d, const char *offsets, const char *weights) {
    TRY(draft_check_lengths(d, weights, offsets));
    const numbers *list = draft_list(d, offsets);
    if (offsets_repeated(list))
        return REFUSE_ARRAY(d, offsets, "%s has %g twice", offsets, number_to_double(offsets_repeated(list)));
    if (list->count && numbers_all_zero(draft_list(d, weights)))
        return REFUSE_ARRAY(d, weights, "the %s are all zero", weights);
    return EVS_OK;
}

static evs_status infer_derivative(const draft *d, evs_scheme *stencil) {
    size_t derivative = 0;
    if (!moments_derivative(&stencil->array[FD_OFFSETS], &stencil->array[FD_WEIGHTS],
                            &stencil->array[FD_LHS_WEIGHTS], &derivative))
        return REFUSE_ARRAY(d, "weights",
                            "the weights do not show which derivative they are for: state it, as in "
                            "'derivative: 1', or 'derivative: 0' for interpolation or a filter");
    if (!numbers_resize(&stencil->array[FD_DERIVATIVE], 1))
        return OUT_OF_MEMORY(d->from->error);
    mpq_set_ui(stencil->array[FD_DERIVATIVE].at->value, derivative, 1);
    return EVS_OK;
}

/* Whether both sides have the same weight at every offset. */
static bool is_identity(const evs_scheme *stencil) {
    const relation r = stencil_kind.relate(stencil);
    for (size_t i = 0; i < r.count; i++) {
        double difference = 0;
        for (size_t j = 0; j < r.count; j++)
            if (term_offset(&r.terms[j]) == term_offset(&r.terms[i]))
                difference += (j < r.right ? 1 : -1) * term_weight(&r.terms[j]);
        if (difference != 0)
            return false;
    }
    return true;
}

evs_status stencil_validate(const draft *d, evs_scheme *stencil) {
    const size_t points = stencil_size(stencil);
    if (!points)
        return REFUSE_ARRAY(d, "offsets", "the weights are missing");
    if (!stencil->array[FD_OFFSETS].count && sums_to_zero(&stencil->array[FD_WEIGHTS]))
        return REFUSE_ARRAY(d, "weights",
                            "weights that sum to 0 are a stencil's, and its offsets are missing");
    TRY(check_side(d, "offsets", "weights"));
    TRY(check_side(d, "lhs_offsets", "lhs_weights"));
    if (!stencil->array[FD_DERIVATIVE].count)
        TRY(infer_derivative(d, stencil));
    const size_t derivative = stencil_derivative(stencil);
    if (derivative >= points)
        return REFUSE_ARRAY(d, "weights",
                            "derivative %zu is out of reach: it must be less than the number of offsets, %zu",
                            derivative, points);
    if (!derivative && !scheme_illegible_entries(stencil) && is_identity(stencil))
        return REFUSE_ARRAY(d, "weights", "this filter leaves every function as it is, so it has no order");
    return EVS_OK;
}
