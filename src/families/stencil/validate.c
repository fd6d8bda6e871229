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
                            "'derivative: 1'");
    if (!numbers_resize(&stencil->array[FD_DERIVATIVE], 1))
        return OUT_OF_MEMORY(d->from->error);
    mpq_set_ui(stencil->array[FD_DERIVATIVE].at->value, derivative, 1);
    return EVS_OK;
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
    if (derivative < 1 || derivative >= points)
        return REFUSE_ARRAY(d, "weights",
                            "derivative %zu is out of reach: it must be at least 1, and less than the "
                            "number of offsets, %zu",
                            derivative, points);
    return EVS_OK;
}
